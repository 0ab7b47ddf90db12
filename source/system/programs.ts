// The optional outside programs. None is ever run through a shell.
import { spawn } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { Failure, errorCode } from './errors.js';

/** Each program, the package that usually holds it, and what it is for. */
export const optionalPrograms = {
  ffmpeg: {
    package: 'ffmpeg',
    enables: 'Pictures of video clips, quicker HEIC, and converting clips for a gallery',
  },
  djxl: { package: 'libjxl-tools', enables: 'Showing JPEG XL pictures' },
  gphoto2: { package: 'gphoto2', enables: 'Importing from a camera' },
  scanimage: { package: 'sane-utils', enables: 'Importing from a scanner' },
  lp: { package: 'cups-client', enables: 'Printing on paper' },
  lpstat: { package: 'cups-client', enables: 'Listing the printers' },
  rsync: { package: 'rsync', enables: 'Uploading a gallery' },
  xorriso: { package: 'xorriso', enables: 'Making and burning discs' },
  tmux: { package: 'tmux', enables: 'Inside tmux, learning which terminal is around it' },
};

export type Program = keyof typeof optionalPrograms;
export const programNames = Object.keys(optionalPrograms) as Program[];

export function isInstalled(program: Program): boolean {
  const name = process.platform === 'win32' ? `${program}.exe` : program;
  return (process.env['PATH'] ?? '').split(delimiter).some((folder) => {
    try {
      accessSync(join(folder, name), constants.X_OK);
      return true;
    } catch {
      return false; // Not in this folder.
    }
  });
}

export const notInstalled = (program: Program): Failure =>
  new Failure({
    cause: `this needs ${program}, which is not installed`,
    remedy: `Install the ${optionalPrograms[program].package} package, then try again`,
  });

interface Options {
  cwd?: string;
  /** Bytes for standard input, or an open file to be it. */
  input?: string | Uint8Array | number;
  signal?: AbortSignal;
  timeoutSeconds?: number;
  /** Called with each piece of standard error, where programs report progress. */
  onMessage?: (text: string) => void;
  /** The same for standard output, where rsync reports it. */
  onOutput?: (text: string) => void;
  /** Takes standard output as it comes, so that none of it is kept. */
  onBytes?: (chunk: Buffer) => void;
}

/** Runs a program to its end and gives its standard output. It fails with the program's own last words. */
export function runProgram(
  program: Program,
  words: readonly string[],
  options: Options = {},
): Promise<Buffer> {
  const { cwd, input, signal, timeoutSeconds, onMessage, onOutput, onBytes } = options;
  return new Promise((resolve, reject) => {
    const child = spawn(program, words, {
      cwd,
      signal,
      timeout: timeoutSeconds && timeoutSeconds * 1000,
      stdio: [typeof input === 'number' ? input : 'pipe', 'pipe', 'pipe'],
    });
    const output: Buffer[] = [];
    let messages = '';
    child.stdout?.on('data', (chunk: Buffer) => {
      if (onBytes) onBytes(chunk);
      else output.push(chunk);
      onOutput?.(chunk.toString());
    });
    child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      messages = (messages + text).slice(-4000);
      onMessage?.(text);
    });
    // A program that stops reading early says why in its exit status.
    child.stdin?.on('error', () => undefined).end(typeof input === 'number' ? undefined : input);
    child.on('error', (error) => reject(errorCode(error) === 'ENOENT' ? notInstalled(program) : error));
    child.on('close', (status) => {
      const lastWords = messages
        .trim()
        .split(/\s*\n\s*/)
        .slice(-3)
        .map((line) => line.replace(`${program}: `, '').replace(/^\*+ | \*+$|\.$/g, ''))
        .join('; ');
      const why = child.killed ? 'it took too long' : lastWords || `exit status ${status ?? 'unknown'}`;
      if (status === 0) resolve(Buffer.concat(output));
      else reject(new Failure({ cause: `${program} failed: ${why}` }));
    });
  });
}
