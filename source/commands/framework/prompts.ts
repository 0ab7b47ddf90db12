// Questions for the person at the terminal.
import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { UsageError } from '../../system/errors.js';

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

/** Asks each question in turn. The line editor works as usual, but its echo goes nowhere. */
async function askHidden(questions: readonly string[], signal?: AbortSignal): Promise<string[]> {
  const nowhere = new Writable({ write: (_chunk, _encoding, next) => next() });
  const editor = createInterface({
    input: process.stdin,
    output: nowhere,
    terminal: true,
    historySize: 0,
    signal,
  });
  const lines = editor[Symbol.asyncIterator]();
  const answers: string[] = [];
  try {
    for (const question of questions) {
      process.stderr.write(`\r\x1b[K${question}`);
      const line = await lines.next();
      process.stderr.write('\n');
      if (line.done) {
        // In raw mode Ctrl-C arrives as a key, which closes the editor.
        process.emit('SIGINT', 'SIGINT');
        throw new DOMException('The prompt was cancelled', 'AbortError');
      }
      answers.push(line.value);
    }
  } finally {
    editor.close();
  }
  return answers;
}

/** From `TINTYPE_PASSPHRASE`, else from a hidden prompt. `confirm` asks twice, as for a new archive. */
export async function askPassphrase({
  confirm = false,
  signal,
}: { confirm?: boolean; signal?: AbortSignal } = {}): Promise<string> {
  const given = process.env['TINTYPE_PASSPHRASE'];
  if (given) return given;
  if (!canAsk()) {
    throw new UsageError({
      cause: 'a passphrase is needed, and there is no terminal to ask on',
      remedy: confirm ? 'Set TINTYPE_PASSPHRASE, or give --recipient KEY' : 'Set TINTYPE_PASSPHRASE',
    });
  }
  const questions = confirm ? ['Passphrase: ', 'Once more: '] : ['Passphrase: '];
  const [first = '', second = first] = await askHidden(questions, signal);
  if (first !== second) throw new UsageError({ cause: 'the two passphrases differ', remedy: 'Try again' });
  return first;
}
