// What `PATH...` means on the command line.
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import type { Selection, select } from '../../library/selection.js';
import { UsageError, explain } from '../../system/errors.js';
import { exists } from '../../system/files/files.js';
import { Identities, locate } from '../../system/files/identity.js';
import { nameFromBytes, onDisk } from '../../system/files/names.js';
import { asUtf8, decodeLoosely } from '../../system/text/text.js';
import { type Call, misuse } from './command.js';
import type { selectingFlags } from './flags.js';
import { doubtExclusions } from './typos.js';

/** Where a command that only reads looks when it is given no path. */
export const defaultFolder = ({ task, output }: Call): string => {
  const library = task.library ?? task.settings.library;
  return library === null ? output.locate('.') : task.library ? library : output.locate(library);
};

/** A line as it stands where that names something, and else as an editor or a spreadsheet may have left it. */
function pathOnLine(line: string, bytes: Buffer, identities: Identities): string {
  const tidy = (text: string): string =>
    text.trim().replace(/^"(.*)"$/s, (_, inner: string) => inner.replaceAll('""', '"'));
  const spellings = [line, tidy(line), tidy(decodeLoosely(bytes)), tidy(line).replaceAll('\\', '/')];
  return new Set(spellings).size === 1
    ? line
    : (spellings.find((path) => path && exists(locate(path, identities))) ?? tidy(line));
}

export function pathsInList(file: Buffer): string[] {
  const text = asUtf8(file).toString('latin1');
  const identities = new Identities();
  const exact = text.includes('\0');
  return text
    .split(exact ? '\0' : /\r\n?|\n/)
    .map((line) => Buffer.from(line, 'latin1'))
    .map((bytes) =>
      exact || bytes.length === 0
        ? nameFromBytes(bytes)
        : pathOnLine(nameFromBytes(bytes), bytes, identities),
    )
    .filter(Boolean);
}

async function listedIn(file: string): Promise<string[]> {
  try {
    return pathsInList(await (file === '-' ? buffer(process.stdin) : readFile(onDisk(file))));
  } catch (error) {
    throw new UsageError(explain(error, file));
  }
}

type Selecting = Call<typeof selectingFlags>;

/** The operands and the lines of `--files-from`, as typed. `undefined` where neither was given. */
export async function wordsNamed({ name, flags, operands }: Selecting): Promise<string[] | undefined> {
  // An unset variable in a script must not stand for the current folder.
  if (operands.includes('')) throw misuse(name, 'a path is empty');
  if (flags.filesFrom === undefined) return operands.length > 0 ? operands : undefined;
  return operands.concat(await listedIn(flags.filesFrom));
}

/** A command that `reads` falls back on the library; one that `changes` needs a path. */
export async function pathsNamed(call: Selecting, need: 'reads' | 'changes'): Promise<string[]> {
  const words = await wordsNamed(call);
  if (words) return words.map((word) => call.output.locate(word));
  if (need === 'changes') throw misuse(call.name, `${call.name} needs the path of a photo or an album`);
  return [defaultFolder(call)];
}

export function sayIfEmpty({ flags, output }: Selecting, { photos }: { photos: { length: number } }): void {
  if (photos.length > 0 || output.failures.length > 0) return;
  output.note(flags.where === undefined ? 'No photos found.' : 'No photos match.');
}

/** The photos that a call names. An empty selection is said to be so. */
export async function selectionFor(call: Selecting, need: 'reads' | 'changes'): ReturnType<typeof select> {
  const paths = await pathsNamed(call, need);
  const selection = await (
    await import('../../library/selection.js')
  ).select(paths, call.task, call.flags.where);
  sayIfEmpty(call, selection);
  await doubtExclusions(call, selection);
  return selection;
}

/** For moving, copying and deleting: albums whole and files as they are, unless a query picks photos from them. */
export async function wholeSelectionFor(call: Selecting): Promise<Selection> {
  if (call.flags.where !== undefined) return selectionFor(call, 'changes');
  const paths = await pathsNamed(call, 'changes');
  if (paths.length === 0) call.output.note('No photos found.');
  return (await import('../../library/selection.js')).selectWhole(paths, call.task);
}
