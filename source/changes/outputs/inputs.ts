// Tells whether what went into an earlier output still exists elsewhere.
import { basename, dirname } from 'node:path';
import pMap from 'p-map';
import { subjectsByName } from '../../library/companions/sidecar-names.js';
import type { Photo } from '../../library/photo.js';
import { isSidecarName } from '../../library/scan/records.js';
import { withFile } from '../../metadata/containers/bytes.js';
import { groupedBy, remembering } from '../../system/collections.js';
import { isExplained } from '../../system/errors.js';
import { checksumOf, digest, entryAt, filesAt, unlessRefused } from '../../system/files/files.js';
import { Identities } from '../../system/files/identity.js';
import { originalsIn } from '../originals/kept.js';
import { trashedAmong } from '../trash/contents.js';
import { storesAbove } from '../trash/store.js';
import type { InputFile } from './list.js';
import { areVersionsOfOne } from './same-photo.js';

const samples = 32;

/** Tells one photo from another without reading it all. It is no proof of equality: originals go by their checksums. */
export const renderedFrom = (path: string): InputFile =>
  withFile(path, (file) => {
    const parts = Array.from({ length: samples }, (_, index) =>
      file.read(Math.floor((file.size * index) / samples), 2048),
    );
    return { path, bytes: file.size, content: digest(Buffer.concat(parts)) };
  });

export const guessedDateOf = (photo?: Photo): InputFile['guessedDate'] =>
  photo?.dateSource === 'file' ? photo.taken : undefined;

/** Fills in those that were left empty, as on a dry run, which reads the files only if it must. */
export const withChecksums = (inputs: readonly InputFile[]): Promise<InputFile[]> =>
  pMap(
    inputs,
    async (input) => (input.content ? input : { ...input, content: await checksumOf(input.path) }),
    {
      concurrency: 1,
    },
  );

const isChecksum = (content: string): boolean => content.length === 64;

async function hasContent(path: string, { content }: InputFile): Promise<boolean> {
  try {
    return content === (isChecksum(content) ? await checksumOf(path) : renderedFrom(path).content);
  } catch (error) {
    if (isExplained(error)) return false; // What can't be read is no copy to count on.
    throw error;
  }
}

export const isStillThere = (input: InputFile): Promise<boolean> => hasContent(input.path, input);

export interface TrashSearch {
  /** Whether the library keeps it as an earlier version of the file at `now`, from before a rotation, an edit or a label. */
  hasVersion: (input: InputFile, now: string) => Promise<boolean>;
  /** Whether the library keeps it at all, as a version or as something deleted. */
  has: (input: InputFile) => Promise<boolean>;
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
  const search = async (input: InputFile, now?: string): Promise<boolean> => {
    const keys = [keyOf(input.path, input.bytes), keyOf('', input.bytes)];
    for (const found of stores(dirname(input.path)).flatMap((store) =>
      keys.flatMap((key) => bySize(store).get(key) ?? []),
    )) {
      if ((now && !found.isVersion) || !(await hasContent(found.path, input))) continue;
      if (!now || (await leadsTo(now, found))) return true;
    }
    return false;
  };
  return { hasVersion: search, has: (input) => search(input) };
}

/** Two files count as the same if they share a mark. */
function withMarks(
  inputs: readonly InputFile[],
): { input: InputFile; subjects: string[]; marks: string[] }[] {
  const contents = groupedBy(inputs, ({ path }) => path);
  const subjectsOf = subjectsByName([...contents.keys()]);
  return inputs.map((input) => {
    const subjects = subjectsOf.get(input.path) ?? [];
    const beside = subjects.flatMap((path) => contents.get(path) ?? []).map(({ content }) => content);
    const contexts = subjects.length > 0 ? [input.path, ...beside] : [''];
    return { input, subjects, marks: contexts.map((context) => `${input.content} ${context}`) };
  });
}

/**
 * Those that `now` has neither as they were, nor in a later version whose forerunner the library keeps. Many photos
 * have sidecars with the same bytes, so one counts only beside its own photo.
 */
export async function missingFrom(
  now: readonly InputFile[],
  before: readonly InputFile[],
  trash: TrashSearch,
): Promise<InputFile[]> {
  const keyOf = ({ path, content }: InputFile): string => `${String(isChecksum(content))} ${path}`;
  const paths = new Set(now.map(keyOf));
  const marks = new Set(withMarks(now).flatMap((one) => one.marks));
  const described = withMarks(before);
  const twins = groupedBy(now, ({ content }) => content);
  const isRedated = ({ content, guessedDate }: InputFile): boolean =>
    guessedDate !== undefined &&
    twins.get(content)?.every((twin) => (twin.guessedDate ?? guessedDate) !== guessedDate) === true;
  const missing = new Set(before.filter(isRedated).map(({ path }) => path));
  for (const { input } of described.filter((one) => !one.marks.some((mark) => marks.has(mark)))) {
    if (!paths.has(keyOf(input)) || !(await trash.hasVersion(input, input.path))) missing.add(input.path);
  }
  return described.flatMap(({ input, subjects }) =>
    [input.path, ...subjects].some((path) => missing.has(path)) ? input : [],
  );
}
