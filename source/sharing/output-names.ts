// The names of outputs. No two are alike, even to a file system that ignores case, and they are the same at every run.
import { basename, dirname, posix, relative, sep } from 'node:path';
import { clashSuffix, compareNames, nameKey, splitExtension } from '../system/files/names.js';

export interface Naming<Item> {
  base: string;
  flat?: boolean;
  /** The names that a photo's outputs would have if nothing were in the way. The first is the photo's own. */
  namesOf: (photo: Item) => string[];
  /** Mends a path for a place that can't hold every name. */
  mend?: (path: string) => string;
  /** Whether an earlier run's output is to keep that name. */
  isTaken?: (name: string, photo: Item) => Promise<boolean>;
}

/** `a/b/c.jpg` gives `a/b` and `a`. */
export const foldersAbove = (name: string): string[] =>
  name.includes('/') ? [posix.dirname(name), ...foldersAbove(posix.dirname(name))] : [];

/** The suffix follows the stem that companions share: `a.CR2.xmp` becomes `a-2.CR2.xmp`. */
function withSuffix(name: string, stem: string, suffix: string): string {
  const shares = nameKey(name.slice(0, stem.length)) === nameKey(stem);
  const at = shares ? stem.length : splitExtension(name)[0].length;
  return name.slice(0, at) + suffix + name.slice(at);
}

/** Each photo's outputs, as paths below the destination with `/` between their parts. */
export async function planNames<Item extends { path: string }>(
  photos: readonly Item[],
  naming: Naming<Item>,
): Promise<Map<Item, string[]>> {
  const { base, flat, namesOf, isTaken, mend = (path: string) => path } = naming;
  const requests = photos.map((photo) => {
    const folder = flat ? '' : relative(base, dirname(photo.path)).replaceAll(sep, '/');
    const names = namesOf(photo);
    const [stem] = splitExtension(names[0] ?? '');
    const renamed = nameKey(names[0] ?? '') !== nameKey(basename(photo.path));
    const pathFor = (name: string): string => mend(folder ? `${folder}/${name}` : name);
    const paths = (suffix: string): string[] => names.map((name) => pathFor(withSuffix(name, stem, suffix)));
    return { photo, renamed, paths, stemKey: (suffix: string) => nameKey(pathFor(stem + suffix)) };
  });
  requests.sort((a, b) => Number(a.renamed) - Number(b.renamed) || compareNames(a.photo.path, b.photo.path));

  const taken = new Set(requests.flatMap(({ paths }) => foldersAbove(paths('')[0] ?? '').map(nameKey)));
  // Files from two folders that came to share a stem would pass for companions.
  const stems = new Map<string, string>();
  const plan = new Map<Item, string[]>();
  const claim = async (
    { photo, paths, stemKey }: (typeof requests)[number],
    attempt: number,
  ): Promise<boolean> => {
    const suffix = clashSuffix(attempt);
    const [wanted, source] = [paths(suffix), dirname(photo.path)];
    if (wanted.some((path) => taken.has(nameKey(path))) || (stems.get(stemKey(suffix)) ?? source) !== source)
      return false;
    for (const path of wanted) if (await isTaken?.(path, photo)) return false;
    for (const path of wanted) taken.add(nameKey(path));
    stems.set(stemKey(suffix), source);
    plan.set(photo, wanted);
    return true;
  };
  // Those that can have their own names get them first, so that a real `a-2.jpg` stays one.
  const clashing: typeof requests = [];
  for (const request of requests) if (!(await claim(request, 1))) clashing.push(request);
  for (const request of clashing) {
    for (let attempt = 2; !(await claim(request, attempt));) attempt++;
  }
  return plan;
}
