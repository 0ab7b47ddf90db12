import { withFile } from '../../metadata/containers/bytes.js';
import { groupedBy, uniqueBy } from '../../system/collections.js';
import { explain } from '../../system/errors.js';
import { checksumOf, digest, entryAt } from '../../system/files/files.js';
import { Identities } from '../../system/files/identity.js';
import { type Task, eachFile } from '../../system/task.js';
import type { Photo } from '../photo.js';
import { isSidecarName } from '../scan/records.js';

export interface Duplicates {
  /** The one to keep is first: no link, and with the most companions. Then oldest first, and by name. */
  photos: Photo[];
  /** The size of each. */
  bytes: number;
  /** What all but one of them take. Links to one file take no more than the file. */
  wasted: number;
}

const groupsBy = <T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] =>
  [...groupedBy(items, keyOf).values()].filter((group) => group.length > 1);

/** Tells most files of one size apart, for two small reads. */
export const quickDigestOf = (path: string): string =>
  withFile(path, (bytes) =>
    digest(Buffer.concat([bytes.read(0, 4096), bytes.read(Math.floor(bytes.size / 2), 4096)])),
  );

/** A photo that is reached by two ways, as through a linked album, is no copy of itself. */
function keeperFirst(group: readonly Photo[], identities: Identities): Photo[] {
  const isLink = ({ path }: Photo): number => Number(entryAt(path)?.isSymbolicLink());
  const pictures = ({ companions }: Photo): number =>
    companions.filter((path) => !isSidecarName(path)).length;
  return uniqueBy(group, ({ path }) => identities.entry(path)).sort(
    (a, b) => isLink(a) - isLink(b) || pictures(b) - pictures(a) || b.companions.length - a.companions.length,
  );
}

/** Groups of photos with the same bytes, the most wasteful first. A photo whose size is unique is never opened. */
export async function findDuplicates(photos: readonly Photo[], task: Task): Promise<Duplicates[]> {
  const narrowed = async (
    activity: string,
    candidates: Photo[],
    keyOf: (path: string) => Promise<string> | string,
  ): Promise<Photo[][]> => {
    const keys = new Map<Photo, string>();
    await eachFile(task, activity, candidates, async (photo) => {
      try {
        keys.set(photo, `${photo.bytes}/${await keyOf(photo.path)}`);
      } catch (error) {
        task.fail(explain(error, photo.path));
      }
    });
    task.signal.throwIfAborted();
    return groupsBy(candidates, (photo) => keys.get(photo) ?? photo);
  };
  const alike = await narrowed('Looking', groupsBy(photos, ({ bytes }) => bytes).flat(), quickDigestOf);
  const same = await narrowed('Comparing', alike.flat(), checksumOf);
  const identities = new Identities();
  return same
    .map((group) => keeperFirst(group, identities))
    .filter((group) => group.length > 1)
    .map((group) => {
      const bytes = group[0]?.bytes ?? 0;
      const files = new Set(group.map(({ path }) => identities.file(path)));
      return { photos: group, bytes, wasted: bytes * (files.size - 1) };
    })
    .sort((a, b) => b.wasted - a.wasted);
}
