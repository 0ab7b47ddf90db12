import { createInterface } from 'node:readline/promises';

export const canAsk = (): boolean => process.stdin.isTTY && process.stderr.isTTY;

/** Anything but a plain yes is no. Not in raw mode, so that Ctrl-C is a signal as ever. */
export async function confirm(question: string, signal: AbortSignal): Promise<boolean> {
  const editor = createInterface({ input: process.stdin, terminal: false, signal });
  process.stderr.write(`${question} [y/N] `);
  for await (const answer of editor) {
    editor.close();
    return /^y(es)?$/i.test(answer.trim());
  }
  process.stderr.write('\n');
  return false;
}
