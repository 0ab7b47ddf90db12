// Tells whether what went into an earlier output still exists elsewhere.
import { basename, dirname, join } from 'node:path';
import pMap from 'p-map';
import { withFile } from '../../metadata/bytes.js';
import { isExplained } from '../../system/errors.js';
import { checksumOf, digest, entryAt, listNames, unlessRefused } from '../../system/files.js';
import { groupedBy } from '../../system/grouping.js';
import { remembering } from '../../system/remembering.js';
import { originalsIn } from '../originals.js';
import { trashedAmong } from '../trash/contents.js';
import { storesAbove } from '../trash/store.js';
import type { Held } from './ledger.js';

const samples = 32;

/** Tells one photo from another without reading it all. It is no proof of equality: originals go by their checksums. */
export const renderedFrom = (path: string): Held =>
  withFile(path, (file) => {
    const parts = Array.from({ length: samples }, (_, index) =>
      file.read(Math.floor((file.size * index) / samples), 2048),
    );
    return { path, bytes: file.size, content: digest(Buffer.concat(parts)) };
  });

/** Fills in those that were left empty, as on a dry run, which reads the files only if it must. */
export const withChecksums = (holds: readonly Held[]): Promise<Held[]> =>
  pMap(holds, async (held) => (held.content ? held : { ...held, content: await checksumOf(held.path) }), {
    concurrency: 1,
  });

const isChecksum = (content: string): boolean => content.length === 64;

async function hasContent(path: string, { content }: Held): Promise<boolean> {
  try {
    return content === (isChecksum(content) ? await checksumOf(path) : renderedFrom(path).content);
  } catch (error) {
    if (isExplained(error)) return false; // What can't be read is no copy to count on.
    throw error;
  }
}

export const isStillThere = (held: Held): Promise<boolean> => hasContent(held.path, held);

const filesAt = (path: string): string[] =>
  entryAt(path)?.isDirectory()
    ? (unlessRefused(() => listNames(path)) ?? []).flatMap((name) => filesAt(join(path, name)))
    : [path];

export interface TrashSearch {
  /** Whether it is a version that a rotation, an edit or a label has replaced, and that the library still keeps. */
  hasVersion: (held: Held) => Promise<boolean>;
  /** The same, or else something deleted. */
  has: (held: Held) => Promise<boolean>;
}

/** Looks in the stores above where a file was. Each is read once, and only when it is needed. */
export function trashSearch(): TrashSearch {
  const stores = remembering(storesAbove);
  // A kept original has lost its name.
  const keyOf = (path: string, bytes = 0): string =>
    `${bytes} ${isChecksum(basename(path)) ? '' : basename(path)}`;
  const bySize = remembering((store: string) => {
    const trashed = trashedAmong([store], [], { warn: () => undefined }).flatMap(({ files, kind }) =>
      files.flatMap(({ at }) => filesAt(at)).map((path) => ({ path, isVersion: kind !== 'deleted' })),
    );
    const kept = (unlessRefused(() => originalsIn(store)) ?? []).map((path) => ({ path, isVersion: true }));
    return groupedBy([...trashed, ...kept], ({ path }) => keyOf(path, entryAt(path)?.size));
  });
  const search = async (held: Held, onlyVersions: boolean): Promise<boolean> => {
    const keys = [keyOf(held.path, held.bytes), keyOf('', held.bytes)];
    for (const { path, isVersion } of stores(dirname(held.path)).flatMap((store) =>
      keys.flatMap((key) => bySize(store).get(key) ?? []),
    )) {
      if ((isVersion || !onlyVersions) && (await hasContent(path, held))) return true;
    }
    return false;
  };
  return { hasVersion: (held) => search(held, true), has: (held) => search(held, false) };
}

/** Those that `now` has neither as they were, nor in a later version whose forerunner the library keeps. */
export async function lackedBy(
  now: readonly Held[],
  before: readonly Held[],
  trash: TrashSearch,
): Promise<Held[]> {
  const contents = new Set(now.map(({ content }) => content));
  const keyOf = ({ path, content }: Held): string => `${String(isChecksum(content))} ${path}`;
  const paths = new Set(now.map(keyOf));
  const lacked: Held[] = [];
  for (const held of before.filter(({ content }) => !contents.has(content))) {
    if (!paths.has(keyOf(held)) || !(await trash.hasVersion(held))) lacked.push(held);
  }
  return lacked;
}
