// All that a command prints. Results go to standard output, and the rest to standard error.
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { type Problem, reasonOf } from '../../system/errors.js';
import { isWithin } from '../../system/files/files.js';
import { Identities, locate } from '../../system/files/identity.js';
import { hasStrayBytes, nameToBytes } from '../../system/files/names.js';
import { printable } from '../../system/text/text.js';
import { ProgressBar } from './progress.js';
import { styleFor } from './style.js';

/** JSON leaves these as they are, but a terminal would act on them. */
const steering = /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g;

export function jsonText(value: unknown): string {
  const hexadecimal = (letter: string): string => letter.charCodeAt(0).toString(16).padStart(4, '0');
  // A name's stray bytes become text, since strict readers refuse a lone surrogate.
  return JSON.stringify(value, undefined, process.stdout.isTTY ? 2 : undefined)
    .replace(/\\\\|\\udc([89a-f][\da-f])/g, (all, byte?: string) =>
      byte ? String.fromCharCode(parseInt(byte, 16)) : all,
    )
    .replace(steering, (letter) => `\\u${hexadecimal(letter)}`);
}

export class Output {
  readonly style = styleFor(process.stdout);
  /** What has failed so far, apart from what a report lists. */
  readonly failures: Problem[] = [];
  status = 0;
  quiet = false;
  readonly #bar = new ProgressBar();
  readonly #said = new Set<string>();
  readonly #typed = { absolute: new Set<string>(), relative: new Set<string>() };
  readonly #folders = new Map<string, string>();
  readonly #identities = new Identities();
  #here: string | undefined;

  /** The path that a word names. Paths near it are then printed as it was typed: absolute, or relative. */
  locate(word: string): string {
    const path = locate(word, this.#identities);
    this.#typed[isAbsolute(word) ? 'absolute' : 'relative'].add(dirname(path));
    this.#folders.clear();
    return path;
  }

  #folderAsTyped(folder: string): string {
    const here = (this.#here ??= locate('.', this.#identities));
    const depth = (roots: Set<string>): number =>
      [...roots].reduce(
        (deepest, root) => (isWithin(folder, root) ? Math.max(deepest, root.length) : deepest),
        0,
      );
    const [absolute, near] = [depth(this.#typed.absolute), depth(this.#typed.relative)];
    const keepWhole = absolute > near || (near === 0 && !isWithin(folder, here));
    return keepWhole ? folder : relative(here, folder);
  }

  /** A path that can be opened from the current folder. It may hold any character: see `printable`. */
  path(path: string): string {
    if (!isAbsolute(path)) return path; // A URL, or a name within an archive.
    const folder = dirname(path);
    const start = this.#folders.get(folder) ?? this.#folderAsTyped(folder);
    this.#folders.set(folder, start);
    if (start === folder) return path;
    const shown = start.endsWith('..')
      ? relative(this.#here ?? '', path) || '.'
      : (start && start + sep) + path.slice(folder.length).replace(sep, '');
    return shown.startsWith('-') ? `.${sep}${shown}` : shown;
  }

  /** `path`, and for a name that is not UTF-8 its exact bytes. */
  pathFields(path: string): { path: string; pathBase64?: string } {
    const shown = this.path(path);
    return hasStrayBytes(shown)
      ? { path: shown, pathBase64: nameToBytes(shown).toString('base64') }
      : { path: shown };
  }

  /** Users' text in it must already be printable. */
  text(text: string): void {
    this.#bar.clear();
    if (text) process.stdout.write(text);
  }

  lines(lines: readonly string[]): void {
    this.text(lines.length > 0 ? `${lines.join('\n')}\n` : '');
  }

  /** Exact bytes for a program to read; on a terminal, made harmless. */
  paths(paths: readonly string[], ending = '\n'): void {
    this.#bar.clear();
    const exact = (path: string): string => (process.stdout.isTTY ? printable(path) : path);
    process.stdout.write(nameToBytes(paths.map((path) => exact(this.path(path)) + ending).join('')));
  }

  json(value: unknown): void {
    this.lines([jsonText(value)]);
  }

  /** For a result too large to hold: `print` is given each page once the reader has taken the last. */
  async eachPage<Page>(
    pages: Iterable<Page>,
    signal: AbortSignal,
    print: (page: Page) => void,
  ): Promise<void> {
    for (const page of pages) {
      print(page);
      const error = await new Promise((taken) =>
        process.stdout.write('', (error) => setImmediate(taken, error)),
      );
      if (error) return; // Whoever listens for the stream's errors has dealt with it.
      signal.throwIfAborted();
    }
  }

  /** For the person, and not for a pipe: a hint, or that there was nothing to do. */
  note(text: string): void {
    if (!this.quiet) this.#say(text);
  }

  /** One that a question is about is `needed` even with --quiet. */
  warn(problem: Problem, needed = false): void {
    if (needed || !this.quiet) this.#complain(styleFor(process.stderr).yellow('warning:'), problem);
  }

  /** Says what failed, and sets the exit status. */
  error(problem: Problem): void {
    this.status = 1;
    this.#complain(styleFor(process.stderr).red('tintype:'), problem);
  }

  fail(problem: Problem): void {
    this.failures.push(problem);
    this.error(problem);
  }

  progress(activity: string, done: number, total?: number): void {
    if (!this.quiet && process.stderr.isTTY && process.env['TERM'] !== 'dumb')
      this.#bar.update(activity, done, total);
  }

  clearProgress(): void {
    this.#bar.clear();
  }

  #complain(label: string, problem: Problem): void {
    const text = `${label} ${printable((problem.path ? `${this.path(problem.path)}: ` : '') + reasonOf(problem))}`;
    if (!this.#said.has(text)) this.#say(text);
    this.#said.add(text);
  }

  #say(text: string): void {
    this.#bar.clear();
    process.stderr.write(`${text}\n`);
  }
}
