// What each output was made from. Losing this list loses nothing: a picture still has its seal, and any other output
// then counts as someone else's, which takes --force to replace.
import { type Stats, readFileSync, statSync } from 'node:fs';
import { appendFile, mkdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { quickDigestOf } from '../../library/duplicates/find.js';
import { formatOfName } from '../../metadata/formats.js';
import { sealOn, type Seal } from '../../metadata/provenance/seal.js';
import { groupedBy, uniqueBy } from '../../system/collections.js';
import { writeAtomically } from '../../system/files/atomic-write.js';
import {
  digest,
  entryAt,
  realPath,
  stampOf,
  statOf,
  unlessMissing,
  unlessRefused,
} from '../../system/files/files.js';
import { ownFolder } from '../../system/files/folders.js';
import { asJsonLines, readJsonLines } from '../../system/files/json-lines.js';
import { nameKey, onDisk } from '../../system/files/names.js';

/** A file that went into an output. */
export interface InputFile {
  path: string;
  bytes: number;
  /** The checksum of an original, or the fingerprint of a photo that was rendered. */
  content: string;
  /** Its name in a zip file. */
  entry?: string;
  /** Where its only date is its file's time, which is no part of its content. */
  guessedDate?: string;
}

export type OutputKind = 'rendering' | 'original';

/** Version 1 has only `name`, `stamp` and `origin`. */
export interface OutputRecord {
  version: 1 | 2;
  name: string;
  /** Size, modification time and inode. */
  stamp: string;
  /** As `quickDigestOf` gives it. */
  glance?: string;
  kind?: OutputKind;
  /** For the output of one photo: as in a seal, which photo that is; its file as it was; and any edit. */
  origin?: string;
  photo?: InputFile;
  ending?: string;
  edit?: string;
  /** For an archive, a disc image or a PDF: its inputs. */
  holds?: InputFile[];
  /** Where it went when it was replaced. */
  trashedAt?: string;
}

const stampFor = ({ size, mtimeMs, ino }: Stats): string => `${size}:${Math.round(mtimeMs)}:${ino}`;

export const recordFor = (path: string): OutputRecord => ({
  version: 2,
  name: basename(path),
  stamp: stampFor(statSync(onDisk(path))),
  glance: quickDigestOf(path),
});

/** FAT numbers its files anew at each mount, and keeps times only to two seconds. */
export function describes({ stamp, glance }: OutputRecord, path: string): boolean {
  const stats = entryAt(path);
  if (!stats?.isFile()) return false;
  const [size, modified = 0, inode] = stamp.split(':').map(Number);
  if (stamp === stampFor(stats)) return true;
  return (
    size === stats.size &&
    inode !== stats.ino &&
    Math.abs(modified - stats.mtimeMs) <= 2000 &&
    glance === quickDigestOf(path)
  );
}

const listFor = (folder: string): string =>
  join(ownFolder('data'), 'outputs', `${digest(realPath(folder))}.jsonl`);

/** The list for one folder. A name has several lines, since undo may bring an earlier output back. */
export class OutputsList {
  readonly #folder: string;
  readonly #list: string;
  readonly #lines: Map<string, OutputRecord[]>;
  #hasOldLines = false;

  constructor(folder: string) {
    this.#folder = folder;
    this.#list = listFor(folder);
    this.#lines = this.#read();
  }

  #read(): Map<string, OutputRecord[]> {
    const lines = readJsonLines<OutputRecord>(unlessMissing(() => readFileSync(this.#list, 'utf8')) ?? '');
    return groupedBy(
      lines.filter(({ version }) => version <= 2),
      ({ name }) => nameKey(name),
    );
  }

  /** Oldest first. */
  linesFor(name: string): OutputRecord[] {
    return this.#lines.get(nameKey(name)) ?? [];
  }

  /** The line for the file that has this name now. */
  current(name: string): OutputRecord | undefined {
    return this.linesFor(name).findLast((line) => describes(line, join(this.#folder, name)));
  }

  async add(line: OutputRecord): Promise<void> {
    const earlier = this.linesFor(line.name);
    if (JSON.stringify(earlier.at(-1)) === JSON.stringify(line)) return;
    this.#hasOldLines ||= earlier.length > 0;
    this.#lines.set(nameKey(line.name), [...earlier, line]);
    try {
      await mkdir(dirname(this.#list), { recursive: true, mode: 0o700 });
      await appendFile(this.#list, asJsonLines([line]), { mode: 0o600 });
    } catch {
      // With a read-only home, the output is good all the same.
    }
  }

  /** Drops the lines of outputs that are gone, so that a nightly run doesn't make the list grow. */
  async tidy(): Promise<void> {
    if (!this.#hasOldLines) return;
    const isLive = (line: OutputRecord, index: number, all: OutputRecord[]): boolean =>
      index === all.length - 1 ||
      [join(this.#folder, line.name), line.trashedAt].some(
        (path) => path && unlessRefused(() => describes(line, path)),
      );
    const lines = [...this.#read().values()].flatMap((all) =>
      uniqueBy(all.filter(isLive).reverse(), ({ name, stamp }) => `${name}/${stamp}`).reverse(),
    );
    // A list that can't be written is only longer than it need be.
    await writeAtomically(this.#list, asJsonLines(lines), { private: true }).catch(() => undefined);
  }
}

/** No picture that tintype writes is larger. */
const largestSealed = 1_000_000_000;

export function sealAt(path: string): Seal | undefined {
  const stats = formatOfName(path) && entryAt(path);
  return stats?.isFile() && stats.size < largestSealed ? sealOn(readFileSync(onDisk(path))) : undefined;
}

let lastRead: { stamp: string; list: OutputsList } | undefined;

/** Whether tintype wrote a file, and nobody has changed it. A folder's list is read once for as long as it stays the same. */
export function isOwnOutput(path: string): boolean {
  const stats = statOf(listFor(dirname(path)));
  if (stats && lastRead?.stamp !== stampOf(stats))
    lastRead = { stamp: stampOf(stats), list: new OutputsList(dirname(path)) };
  return ((stats && lastRead?.list.current(basename(path))) ?? sealAt(path)) !== undefined;
}
