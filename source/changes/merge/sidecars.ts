// Gives a photo the sidecars and labels of its identical copies, for `duplicates --merge` and `import`.
import { writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { stemKey } from '../../library/companions/grouping.js';
import { renamedWith } from '../../library/companions/sidecar-names.js';
import { type Photo, filesOf } from '../../library/photo.js';
import { extensionOf, isSidecarName, isXmpName } from '../../library/scan/records.js';
import { formatOfName, kindOf } from '../../metadata/formats.js';
import { readXmpSidecar, sidecarText } from '../../metadata/sidecars.js';
import { holdsMoreThanLabels } from '../../metadata/xmp/sidecar-text.js';
import type { Properties } from '../../metadata/xmp/write.js';
import { Failure, explain } from '../../system/errors.js';
import { realPath, unlessRefused } from '../../system/files/files.js';
import { nameKey, onDisk, splitExtension } from '../../system/files/names.js';
import type { Task } from '../../system/task.js';
import { type Copying, haveSameContent } from '../mechanism/checked-copy.js';
import type { FreeNames } from '../mechanism/free-names.js';
import { moveOrCopy } from '../mechanism/plan-helpers.js';
import type { FileAction } from '../mechanism/plan.js';
import { sidecarTargets, textOfSidecar } from '../mechanism/sidecar-actions.js';
import { asEachSidecarHas, changeToSay, gainsOf, merged, withWhatIsTold } from './labels.js';

/** The photo that stays. While an import is being planned, its files may still be on their way. */
export interface Keeper {
  photo: Photo;
  /** Where each of its files will be, the photo's own first, and where to read it meanwhile. */
  files: Map<string, string>;
  /** The photo as its own files would show it, where `photo` says more. */
  bare?: Photo;
  /** What a sidecar must say for it to keep its date. */
  properties?: Properties;
}

export const keeperAt = (photo: Photo): Keeper => ({
  photo,
  files: new Map(filesOf(photo).map((path) => [path, path])),
});

export interface Copy {
  photo: Photo;
  /** Whether its files are taken from where they are. If not, a sidecar whose name is taken is left unmerged. */
  leaves: boolean;
  /** Where an export from the cloud tells of it, which counts whether it leaves or not: the photo without that. */
  bare?: Photo;
  /** Whether a sidecar is what the keeper's at `path` was before a later change, which it must not take back. */
  isEarlierVersion?: (file: string, path: string) => Promise<boolean>;
}

/** What becomes of one sidecar of a copy. `path` is the keeper's that it is the same as, becomes, or was merged into. */
export interface SidecarFate<Of extends Copy = Copy> {
  copy: Of;
  file: string;
  path: string;
  fate: 'same' | 'outdated' | 'brought' | 'merged' | 'left';
}

/** XMP, and Takeout's JSON. */
export const holdsLabels = (path: string): boolean => isXmpName(path) || extensionOf(path) === '.json';

const pathOf = ({ files }: Keeper): string => [...files.keys()][0] ?? '';

/** Where a copy's companion belongs. A sidecar that is named for the whole file follows its extension too. */
export function pathBeside(keeper: Keeper, copy: Photo, companion: string): string {
  const [lead, own] = [pathOf(keeper), basename(copy.path)];
  const name = renamedWith(basename(companion), own, splitExtension(basename(lead))[0]);
  const isForLead = stemKey(basename(companion)) === nameKey(own) && copy.format === keeper.photo.format;
  return isForLead ? lead + splitExtension(name)[1] : join(dirname(lead), name);
}

/** darktable keeps further versions of `a.cr2` in `a_01.cr2.xmp`, so both sets of settings can stay with the photo. */
function versionPath(keeper: Keeper, taken: string, names: FreeNames): string {
  const pictures = [...keeper.files.keys()].filter((path) => !isSidecarName(path));
  const subject = pictures.find((path) => nameKey(taken) === nameKey(`${path}.xmp`)) ?? pathOf(keeper);
  const [stem, extension] = splitExtension(basename(subject));
  for (let number = 1; ; number++) {
    const name = `${stem}_${String(number).padStart(2, '0')}${extension}`;
    if (![name, `${name}.xmp`].some((one) => names.has(dirname(subject), one)))
      return join(dirname(subject), `${name}.xmp`);
  }
}

/** One that can't be read may hold anything. */
const holdsOnlyLabels = (file: string): boolean =>
  unlessRefused(() => !holdsMoreThanLabels(sidecarText(file))) ?? false;

async function fateOf(
  keeper: Keeper,
  { photo, leaves, bare, isEarlierVersion }: Copy,
  file: string,
  names: FreeNames,
): Promise<Omit<SidecarFate, 'copy'>> {
  const wanted = pathBeside(keeper, photo, file);
  const bring = (path: string): Omit<SidecarFate, 'copy'> => {
    names.take(dirname(path), [basename(path)]);
    keeper.files.set(path, file);
    return { file, path, fate: 'brought' };
  };
  const isFree = !names.has(dirname(wanted), basename(wanted));
  if (isFree && isXmpName(file)) return bring(wanted);
  for (const [path, at] of keeper.files) {
    if (holdsLabels(path) && (await haveSameContent(realPath(file), realPath(at))))
      return { file, path, fate: 'same' };
  }
  if (isFree) return bring(wanted);
  if (await isEarlierVersion?.(file, wanted)) return { file, path: wanted, fate: 'outdated' };
  if (!leaves) return { file, path: wanted, fate: bare && !isXmpName(file) ? 'merged' : 'left' };
  if (isXmpName(file) && !holdsOnlyLabels(file)) return bring(versionPath(keeper, wanted, names));
  return { file, path: wanted, fate: 'merged' };
}

/** The new text of each sidecar that must change, by where it will be. */
function textsFor(
  { files, bare, properties }: Keeper,
  photos: readonly [Photo, ...Photo[]],
  names: FreeNames,
  task: Pick<Task, 'settings' | 'warn'>,
): Map<string, string> {
  const [path = '', ...companions] = files.keys();
  const whole = merged(photos);
  const before: [Photo, ...Photo[]] = [bare ?? photos[0], ...photos.slice(1)];
  const texts = new Map<string, string>();
  // What else has its stem is not known here. A sidecar of that name goes to a RAW file first, and so is safe with one.
  const hasRaw = [...files.keys()].some((file) => kindOf(formatOfName(file) ?? 'jpeg') === 'raw');
  const sharesStem =
    whole.sharesStem ?? (!hasRaw || names.has(dirname(path), `${splitExtension(basename(path))[0]}.xmp`));
  for (const target of sidecarTargets({ ...whole, path, companions, sharesStem }, task)) {
    const [from, subject = ''] = [target.from, target.subject].map((file) => file && files.get(file));
    let sidecar;
    try {
      sidecar = from ? readXmpSidecar(from) : undefined;
    } catch (error) {
      throw new Failure(explain(error, from));
    }
    const change = changeToSay(whole, before, sidecar);
    const kept = whole.taken === photos[0].taken ? properties : undefined;
    if (!change && !kept) continue;
    names.take(dirname(target.path), [basename(target.path)]);
    const both = { ...change, properties: { ...kept, ...change?.properties } };
    texts.set(target.path, textOfSidecar(whole, { path: target.path, from, subject }, both, task));
  }
  return texts;
}

/** `arrives` is for copies from outside the library. */
export async function mergeSidecars<Of extends Copy>(
  keeper: Keeper,
  copies: readonly Of[],
  names: FreeNames,
  { arrives, settings, ...copying }: Copying & Pick<Task, 'settings' | 'warn'> & { arrives?: boolean },
): Promise<{ fates: SidecarFate<Of>[]; actions: FileAction[]; gains: string[] }> {
  const lead = pathOf(keeper);
  const hadSidecar = [...keeper.files.keys()].some(isXmpName);
  const fates: SidecarFate<Of>[] = [];
  for (const copy of copies) {
    for (const file of copy.photo.companions.filter(holdsLabels))
      fates.push({ copy, ...(await fateOf(keeper, copy, file, names)) });
  }
  const counts = (copy: Of): boolean => {
    const own = fates.filter((one) => one.copy === copy);
    const isKnown = own.length > 0 && own.every(({ fate }) => fate === 'same' || fate === 'outdated');
    // What an earlier import took from the export, the user may have changed since.
    if (copy.bare) return keeper.bare !== undefined || !hadSidecar || (own.length > 0 && !isKnown);
    // A sidecar that is only copied in counts too, or it would hide what the photo's own says.
    if (!copy.leaves)
      return hadSidecar && own.some(({ fate, file }) => fate === 'brought' && isXmpName(file));
    return (
      !isKnown || (own.every(({ fate }) => fate === 'same') && gainsOf([keeper.photo, copy.photo]).length > 0)
    );
  };
  const others = copies.flatMap((copy): Photo[] => {
    const { photo, bare } = copy;
    const isWhole = !bare || keeper.bare !== undefined || photo.companions.some(isXmpName);
    if (counts(copy)) return [isWhole ? photo : withWhatIsTold(keeper.photo, photo, bare)];
    return bare ? [withWhatIsTold(keeper.photo, { ...bare, tags: photo.tags }, bare)] : [];
  });
  const hidden = others.length > 0 ? [keeper.photo, ...others].flatMap(asEachSidecarHas) : [];
  const photos: [Photo, ...Photo[]] = [keeper.photo, ...others, ...hidden];
  const isDue = others.length > 0 || (keeper.bare ?? keeper.properties);
  const texts = isDue
    ? textsFor(keeper, photos, names, { settings, warn: copying.warn })
    : new Map<string, string>();
  const actions = fates.flatMap(({ file, path, fate, copy: { leaves } }): FileAction[] => {
    if (fate === 'brought' && !texts.has(path))
      return [moveOrCopy(file, path, { ...copying, leaves, arrives })];
    // The keeper's own may be about to change, so only one that stays as it is can vouch for another.
    const twin = fate === 'same' && !texts.has(path) ? path : undefined;
    return leaves ? [{ kind: 'trash', path: file, twin, beside: arrives ? lead : file }] : [];
  });
  for (const [path, text] of texts) {
    const isNew = !keeper.files.has(path) || fates.some((one) => one.path === path && one.fate === 'brought');
    const content = (temporary: string): Promise<void> => writeFile(onDisk(temporary), text);
    actions.push(
      isNew ? { kind: 'create', path, content, madeFrom: lead } : { kind: 'replace', path, content },
    );
  }
  return { fates, actions, gains: texts.size > 0 ? gainsOf(photos) : [] };
}
