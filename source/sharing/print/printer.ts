// Printing through CUPS.
import { Failure, UsageError } from '../../system/errors.js';
import { runProgram } from '../../system/programs.js';
import { nearest } from '../../system/text/nearest.js';
import type { Setup } from './sizes.js';

/** `lpstat -e` prints bare names, the same in every language. */
export async function listPrinters(): Promise<string[]> {
  const names = await runProgram('lpstat', ['-e'], { timeoutSeconds: 30 });
  return names.toString().split('\n').filter(Boolean);
}

/** Refuses an unknown printer before any photo is rendered. CUPS ignores case in names. */
export async function checkPrinter(name: string): Promise<void> {
  const known = await listPrinters();
  if (known.some((other) => other.toLowerCase() === name.toLowerCase())) return;
  if (known.length === 0) {
    throw new Failure({
      cause: 'no printer was found',
      remedy: 'Check that CUPS is running and has one set up, or make a PDF with --out',
    });
  }
  const guess = nearest(name, known);
  throw new UsageError({
    cause: `there is no printer called "${name}"`,
    remedy: guess ? `The nearest is ${guess}` : `Choose one of ${known.join(', ')}`,
  });
}

/** Gives the job's id. The PDF is whole by now: lp would print as much of a stream as it was given. */
export async function sendToPrinter(
  pdf: string,
  job: { printer: string; title: string; paper: Setup['paper']; signal: AbortSignal },
): Promise<string | undefined> {
  const options = [`media=${job.paper}`, 'print-scaling=none', 'sides=one-sided'];
  // A job's name may take 255 bytes at most.
  const title = Array.from(job.title).slice(0, 60).join('');
  const words = ['-d', job.printer, '-t', title, ...options.flatMap((option) => ['-o', option]), '--', pdf];
  const answer = await runProgram('lp', words, { signal: job.signal });
  return /\S+-\d+/.exec(answer.toString())?.[0];
}
