// Tells whether what went into an earlier output still exists elsewhere.
import { basename, dirname } from 'node:path';
import pMap from 'p-map';
import type { Photo } from '../../library/photo.js';
import { isSidecarName } from '../../library/records.js';
import { subjectsByName } from '../../library/sidecar-names.js';
import { withFile } from '../../metadata/bytes.js';
import { isExplained } from '../../system/errors.js';
import { checksumOf, digest, entryAt, filesAt, unlessRefused } from '../../system/files.js';
import { groupedBy } from '../../system/grouping.js';
import { Identities } from '../../system/identity.js';
import { remembering } from '../../system/remembering.js';
import { originalsIn } from '../originals.js';
import { trashedAmong } from '../trash/contents.js';
import { storesAbove } from '../trash/store.js';
import { areVersionsOfOne } from './descent.js';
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

export const guessedDateOf = (photo?: Photo): Held['guessedDate'] =>
  photo?.dateSource === 'file' ? photo.taken : undefined;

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

export interface TrashSearch {
  /** Whether the library keeps it as an earlier version of the file at `now`, from before a rotation, an edit or a label. */
  hasVersion: (held: Held, now: string) => Promise<boolean>;
  /** Whether the library keeps it at all, as a version or as something deleted. */
  has: (held: Held) => Promise<boolean>;
}

/** Looks in the stores above where a file was. Each is read once, and only when it is needed. */
export function trashSearch(): TrashSearch {
  const stores = remembering(storesAbove);
  // A kept original has lost its name.
  const keyOf = (path: string, bytes = 0): string =>
    `${bytes} ${isChecksum(basename(path)) ? '' : basename(path)}`;
  const bySize = remembering((store: string) => {
    const trashed = trashedAmong([store], [], { warn: () => undefined }).flatMap(
      ({ path: from, files, kind }) =>
        files.flatMap(({ at }) => filesAt(at)).map((path) => ({ path, from, isVersion: kind !== 'deleted' })),
    );
    const kept = (unlessRefused(() => originalsIn(store)) ?? []).map((path) => ({
      path,
      from: path,
      isVersion: true,
    }));
    return groupedBy([...trashed, ...kept], ({ path }) => keyOf(path, entryAt(path)?.size));
  });
  const identities = new Identities();
  const leadsTo = (
    now: string,
    { path, from }: { path: string; from: string },
  ): Promise<boolean> | boolean =>
    isSidecarName(now) ? identities.areSame(dirname(from), dirname(now)) : areVersionsOfOne(path, now);
  const search = async (held: Held, now?: string): Promise<boolean> => {
    const keys = [keyOf(held.path, held.bytes), keyOf('', held.bytes)];
    for (const found of stores(dirname(held.path)).flatMap((store) =>
      keys.flatMap((key) => bySize(store).get(key) ?? []),
    )) {
      if ((now && !found.isVersion) || !(await hasContent(found.path, held))) continue;
      if (!now || (await leadsTo(now, found))) return true;
    }
    return false;
  };
  return { hasVersion: search, has: (held) => search(held) };
}

/** Two files count as the same if they share a mark. */
function withMarks(holds: readonly Held[]): { held: Held; subjects: string[]; marks: string[] }[] {
  const contents = groupedBy(holds, ({ path }) => path);
  const subjectsOf = subjectsByName([...contents.keys()]);
  return holds.map((held) => {
    const subjects = subjectsOf.get(held.path) ?? [];
    const beside = subjects.flatMap((path) => contents.get(path) ?? []).map(({ content }) => content);
    const places = subjects.length > 0 ? [held.path, ...beside] : [''];
    return { held, subjects, marks: places.map((place) => `${held.content} ${place}`) };
  });
}

/**
 * Those that `now` has neither as they were, nor in a later version whose forerunner the library keeps. Many photos
 * have sidecars with the same bytes, so one counts only beside its own photo.
 */
export async function lackedBy(
  now: readonly Held[],
  before: readonly Held[],
  trash: TrashSearch,
): Promise<Held[]> {
  const keyOf = ({ path, content }: Held): string => `${String(isChecksum(content))} ${path}`;
  const paths = new Set(now.map(keyOf));
  const marks = new Set(withMarks(now).flatMap((one) => one.marks));
  const described = withMarks(before);
  const twins = groupedBy(now, ({ content }) => content);
  const isRedated = ({ content, guessedDate }: Held): boolean =>
    guessedDate !== undefined &&
    twins.get(content)?.every((twin) => (twin.guessedDate ?? guessedDate) !== guessedDate) === true;
  const lacked = new Set(before.filter(isRedated).map(({ path }) => path));
  for (const { held } of described.filter((one) => !one.marks.some((mark) => marks.has(mark)))) {
    if (!paths.has(keyOf(held)) || !(await trash.hasVersion(held, held.path))) lacked.add(held.path);
  }
  return described.flatMap(({ held, subjects }) =>
    [held.path, ...subjects].some((path) => lacked.has(path)) ? held : [],
  );
}
