// How sidecars are named for their photos.
import { basename, dirname, join } from 'node:path';
import { formatOfName, kindOf } from '../../metadata/formats.js';
import { groupedBy } from '../../system/collections.js';
import { nameKey, splitExtension } from '../../system/files/names.js';
import { type FileRecord, extensionOf, isSidecarName } from '../scan/records.js';
import { type FileGroup, isExtraClipName, stemKey } from './grouping.js';

const takeoutEnding = '.supplemental-metadata';
/** Takeout clips a name to 46 characters before it adds `.json`. */
const clippedAt = 46;

/** Apple keeps the edits of `IMG_1234` in `IMG_1234.AAE`, and the first version of them in `IMG_O1234.AAE`. */
const withoutAppleMark = (stem: string): string => stem.replace(/^(IMG_)O(?=\d)/i, '$1');

/** darktable keeps further versions of `a.cr2` in `a_01.cr2.xmp`. */
const withoutVersion = (name: string): string => name.replace(/_\d\d(?=\.\w+$)/, '');

/** Counters, versions and words such as "-edited", whole or cut short. */
const endings = /(?:\([\p{L}\d]*\)?|_\d\d?|[-_ ][\p{L}\p{M}]*)+$/u;

/** Equal for a photo, its companions and its edited copies, and for few other files. */
export function familyOf(name: string): string {
  const start = nameKey(name)
    .replace(/^(img_)[oe](?=\d)|^(g)[lxh](?=\w\w\d{4})/, '$1$2')
    .replace(/^\.+/, '');
  return (start.split('.')[0] ?? '').slice(0, clippedAt - 6).replace(endings, '');
}

/** `a.jpg.supplemental-me(1)` is for `a(1).jpg`. */
function takeoutOwnerName(base: string): { name: string; counter: string } {
  const [, rest = base, counter = ''] = /^(.*)(\(\d+\))$/s.exec(base) ?? [];
  const [before, ending] = splitExtension(rest);
  return { name: ending && takeoutEnding.startsWith(ending) ? before : rest, counter };
}

/** The stem, as a key, of the photo that a Takeout JSON file is named for. */
export function takeoutStemOf(json: string): string {
  const { name, counter } = takeoutOwnerName(splitExtension(json)[0]);
  return stemKey(name) + counter;
}

/** Sidecars that were saved this close together were saved as one, or copied. */
const atOnce = 1000;

/** darktable's further versions of a photo are not, and don't speak for it while there is another. */
export const isNamedFor = ({ lead, others }: FileGroup, sidecar: string): boolean =>
  [lead, ...others].some(({ name }) => [nameKey(name), stemKey(name)].includes(stemKey(sidecar)));

/** The newest first. Of those saved at once, one that names the whole file comes before one that names only the stem. */
function sortSidecars(group: FileGroup, sidecars: FileRecord[]): void {
  const { lead } = group;
  const savedAt = ({ name, sidecar }: FileRecord): number => (isNamedFor(group, name) && sidecar?.saved) || 0;
  const newest = Math.max(...sidecars.map(savedAt));
  const ageOf = (record: FileRecord): number => Math.max(newest - savedAt(record), atOnce);
  sidecars.sort((a, b) => ageOf(a) - ageOf(b) || rankFor(lead.name, a.name) - rankFor(lead.name, b.name));
}

/** Gives each photo its sidecars, the one that counts most first. */
export function sidecarsOf(
  groups: Map<string, FileGroup[]>,
  records: readonly FileRecord[],
): Map<FileGroup, FileRecord[]> {
  let paired: FileGroup[] | undefined;
  const withExtras = (): FileGroup[] =>
    (paired ??= [...groups.values()]
      .flat()
      .filter(({ lead, others }) => [lead, ...others].some(({ name }) => isExtraClipName(name))));
  const withFile = (name: string): FileGroup | undefined => {
    const among = isExtraClipName(name) ? withExtras() : (groups.get(stemKey(name)) ?? []);
    const holding = (same: (other: string) => boolean): FileGroup | undefined =>
      among.find(({ lead, others }) => same(lead.name) || others.some((other) => same(other.name)));
    return holding((other) => other === name) ?? holding((other) => nameKey(other) === nameKey(name));
  };
  const withStem = (stem: string): FileGroup | undefined => {
    const among = groups.get(nameKey(stem)) ?? [];
    // Adobe's programs write such sidecars only for RAW files.
    const raw = among.find(({ lead, others }) =>
      [lead, ...others].some(({ reading }) => reading && kindOf(reading.format) === 'raw'),
    );
    return raw ?? among.find(({ lead }) => splitExtension(lead.name)[0] === stem) ?? among[0];
  };
  const takeoutOwner = (base: string): FileGroup | undefined => {
    const { name, counter } = takeoutOwnerName(base);
    const [stem, extension] = splitExtension(name);
    const found = withFile(stem + counter + extension) ?? withStem(base) ?? withStem(name + counter);
    if (found ?? name.length < clippedAt - 1) return found;
    const [start, end] = [
      nameKey(name),
      new RegExp(counter ? `\\${counter.slice(0, -1)}\\)$` : '(?<!\\(\\d+\\))$'),
    ];
    // An edited copy's name begins alike, and is longer.
    const [shortest] = [...groups.keys()]
      .filter((key) => (key.startsWith(start) || key.startsWith(nameKey(stem))) && end.test(key))
      .sort((a, b) => a.length - b.length);
    const among = groups.get(shortest ?? '') ?? [];
    return among.find(({ lead }) => nameKey(lead.name).startsWith(start)) ?? among[0];
  };
  const ownerOf = ({ name, sidecar }: FileRecord): FileGroup | undefined => {
    const [base] = splitExtension(name);
    const ofClip =
      /\.(thm|moi)$/i.test(name) &&
      groups.get(nameKey(base))?.find(({ lead }) => kindOf(lead.reading.format) === 'clip');
    if (ofClip) return ofClip;
    // Of JSON that can't be read, only the name tells whose it is.
    const isTakeout = sidecar && (!sidecar.flaw || formatOfName(takeoutOwnerName(base).name));
    if (extensionOf(name) === '.json') return withFile(base) ?? (isTakeout && takeoutOwner(base));
    return (
      withFile(base) ?? withStem(base) ?? withStem(withoutAppleMark(base)) ?? withFile(withoutVersion(base))
    );
  };

  const attached = new Map<FileGroup, FileRecord[]>();
  for (const record of records) {
    const group = !record.reading && isSidecarName(record.name) ? ownerOf(record) : undefined;
    if (group) attached.set(group, [...(attached.get(group) ?? []), record]);
  }
  for (const [group, sidecars] of attached) if (sidecars.length > 1) sortSidecars(group, sidecars);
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
  if (isExtraClipName(name)) return stem + (/_hevc\.mov$/i.exec(name)?.[0] ?? splitExtension(name)[1]);
  if (nameKey(name).startsWith(nameKey(oldStem)) && !/\(\d+\)\.json$/i.test(name))
    return stem + name.slice(oldStem.length);
  // Takeout's clipped and numbered names, and Apple's marked one, take the form that names the whole file.
  return stem + extension + splitExtension(name)[1];
}
