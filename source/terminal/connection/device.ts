import { openSync } from 'node:fs';
import { ReadStream, WriteStream, isatty } from 'node:tty';

/** The two ends of the terminal that a person sits at. */
export interface Device {
  input: ReadStream;
  output: WriteStream;
  descriptor: number;
}

/** The standard streams, or the controlling terminal for any that is redirected. Undefined where there is none. */
export function openDevice(): Device | undefined {
  try {
    const input = isatty(0) ? process.stdin : new ReadStream(openSync('/dev/tty', 'r'));
    if (isatty(1)) return { input, output: process.stdout, descriptor: 1 };
    const descriptor = openSync('/dev/tty', 'w');
    return { input, output: new WriteStream(descriptor), descriptor };
  } catch {
    return undefined; // Run by cron, say.
  }
}

/** Asks the system: a stream knows only the size that it last saw, and some terminals report none. */
export function sizeOfDevice({ output }: Device): { columns: number; rows: number } {
  (output as { _refreshSize?: () => void })._refreshSize?.();
  return { columns: output.columns || 80, rows: output.rows || 24 };
}

/** Until the function that it gives is called, keys are not echoed, and all but Ctrl-C are dropped. */
export function muteKeys({ input }: Device): () => void {
  const hear = (typed: Buffer | string): void => {
    if (typed.includes('\x03')) process.kill(process.pid, 'SIGINT');
  };
  input.setRawMode(true).on('data', hear).resume();
  return () => void input.off('data', hear).setRawMode(false).pause();
}
