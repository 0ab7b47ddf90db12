// How sidecars are named for their photos.
import { basename, dirname, join } from 'node:path';
import { kindOf } from '../../metadata/formats.js';
import { groupedBy } from '../../system/collections.js';
import { nameKey, splitExtension } from '../../system/files/names.js';
import { type FileRecord, extensionOf, isSidecarName } from '../scan/records.js';
import { type FileGroup, stemKey } from './grouping.js';

const takeoutEnding = '.supplemental-metadata';
/** Takeout clips a name to 46 characters before it adds `.json`. */
const clippedAt = 46;

/** Apple keeps the edits of `IMG_1234` in `IMG_1234.AAE`, and the first version of them in `IMG_O1234.AAE`. */
const withoutAppleMark = (stem: string): string => stem.replace(/^(IMG_)O(?=\d)/i, '$1');

/** darktable keeps further versions of `a.cr2` in `a_01.cr2.xmp`. */
const withoutVersion = (name: string): string => name.replace(/_\d\d(?=\.\w+$)/, '');

/** Equal for a photo and all its companions, and for few other files. */
export function familyOf(name: string): string {
  const start = withoutAppleMark(nameKey(name)).replace(/^\.+/, '').split('.')[0] ?? '';
  return start
    .replace(/\(\d+\)$/, '')
    .replace(/_\d\d$/, '')
    .slice(0, clippedAt - 6);
}

/** `a.jpg.supplemental-me(1)` is for `a(1).jpg`. */
function takeoutOwnerName(base: string): { name: string; counter: string } {
  const [, rest = base, counter = ''] = /^(.*)(\(\d+\))$/s.exec(base) ?? [];
  const [before, ending] = splitExtension(rest);
  return { name: ending && takeoutEnding.startsWith(ending) ? before : rest, counter };
}

/** Gives each photo its sidecars. One that names the whole file comes before one that names only the stem. */
export function sidecarsOf(
  groups: Map<string, FileGroup[]>,
  records: readonly FileRecord[],
): Map<FileGroup, FileRecord[]> {
  const withFile = (name: string): FileGroup | undefined => {
    const among = groups.get(stemKey(name)) ?? [];
    const holding = (same: (other: string) => boolean): FileGroup | undefined =>
      among.find(({ lead, others }) => same(lead.name) || others.some((other) => same(other.name)));
    return holding((other) => other === name) ?? holding((other) => nameKey(other) === nameKey(name));
  };
  const withStem = (stem: string): FileGroup | undefined => {
    const among = groups.get(nameKey(stem)) ?? [];
    // Adobe's programs write such sidecars only for RAW files.
    const raw = among.find(({ lead }) => kindOf(lead.reading.format) === 'raw');
    return raw ?? among.find(({ lead }) => splitExtension(lead.name)[0] === stem) ?? among[0];
  };
  const takeoutOwner = (base: string): FileGroup | undefined => {
    const { name, counter } = takeoutOwnerName(base);
    const [stem, extension] = splitExtension(name);
    const found = withFile(stem + counter + extension) ?? withStem(base);
    if (found ?? name.length < clippedAt - 1) return found;
    const [start, end] = [
      nameKey(name),
      new RegExp(counter ? `\\${counter.slice(0, -1)}\\)$` : '(?<!\\(\\d+\\))$'),
    ];
    for (const [key, among] of groups) {
      if ((key.startsWith(start) || key.startsWith(nameKey(stem))) && end.test(key)) return among[0];
    }
    return undefined;
  };
  const ownerOf = ({ name, sidecar }: FileRecord): FileGroup | undefined => {
    const [base] = splitExtension(name);
    if (extensionOf(name) === '.json') return withFile(base) ?? (sidecar && takeoutOwner(base));
    return (
      withFile(base) ?? withStem(base) ?? withStem(withoutAppleMark(base)) ?? withFile(withoutVersion(base))
    );
  };

  const attached = new Map<FileGroup, FileRecord[]>();
  for (const record of records) {
    const group = isSidecarName(record.name) ? ownerOf(record) : undefined;
    if (group) attached.set(group, [...(attached.get(group) ?? []), record]);
  }
  for (const [{ lead }, sidecars] of attached)
    sidecars.sort((a, b) => rankFor(lead.name, a.name) - rankFor(lead.name, b.name));
  return attached;
}

/** For files that are not read: each sidecar among them, and those that it is named for. */
export function subjectsByName(paths: readonly string[]): Map<string, string[]> {
  const keyOf = (path: string, name: string): string => join(dirname(path), nameKey(name));
  const files = paths.filter((path) => !isSidecarName(path));
  const byName = groupedBy(files, (path) => keyOf(path, basename(path)));
  const byStem = groupedBy(files, (path) => keyOf(path, stemKey(basename(path))));
  const subjectsOf = (path: string): string[] => {
    const [base] = splitExtension(basename(path));
    const bases = [base, withoutVersion(base), withoutAppleMark(base), takeoutOwnerName(base).name];
    return (
      bases.map((one) => byName.get(keyOf(path, one)) ?? byStem.get(keyOf(path, one))).find(Boolean) ?? []
    );
  };
  return new Map(paths.filter(isSidecarName).map((path) => [path, subjectsOf(path)]));
}

function rankFor(photo: string, sidecar: string): number {
  const base = stemKey(sidecar);
  return base === nameKey(photo) ? 0 : base === stemKey(photo) ? 1 : stemKey(base) === stemKey(photo) ? 2 : 3;
}

/** The name that a companion takes when its photo's stem changes. */
export function renamedWith(companion: string, photo: string, stem: string): string {
  const [oldStem, extension] = splitExtension(photo.normalize());
  if (stem.normalize() === oldStem) return companion;
  const name = companion.normalize();
  if (nameKey(name).startsWith(nameKey(oldStem)) && !/\(\d+\)\.json$/i.test(name))
    return stem + name.slice(oldStem.length);
  // Takeout's clipped and numbered names, and Apple's marked one, take the form that names the whole file.
  return stem + extension + splitExtension(name)[1];
}
