// The rule for the output of one photo: what becomes of an earlier one that has its name.
import type { Photo } from '../../library/photo.js';
import { withFile } from '../../metadata/containers/bytes.js';
import { originOf } from '../../metadata/provenance/seal.js';
import { digest } from '../../system/files/files.js';
import { keptFor } from '../originals/kept.js';
import { isStillThere, renderedFrom, type TrashSearch } from './inputs.js';
import type { OutputRecord, OutputKind } from './list.js';

/** What an output is to be. */
export interface PlannedOutput {
  kind: OutputKind;
  /** A photo, or in a backup any file. A photo's companions count as outputs of the photo. */
  of: Photo | { path: string };
  /** A digest of the edit that it shows. */
  edit?: string;
}

/** What the outputs list or a seal says of an output. */
export type Provenance = Pick<OutputRecord, 'kind' | 'origin' | 'photo' | 'ending' | 'edit'>;

export interface Replacement {
  /** Why it must go to the trash. Without one, it is an older rendering of the same photo, and is just replaced. */
  reason?: string;
  /** The new output had better take another name. */
  keepsName?: boolean;
}

/** Turning a JPEG, or changing its metadata, leaves its last bytes as they are. */
const endingOf = (path: string): string =>
  withFile(path, (file) => digest(file.read(Math.max(0, file.size - 256), 256)));

export const provenanceOf = ({ kind, of, edit }: PlannedOutput): Provenance => ({
  kind,
  origin: 'taken' in of ? originOf(of) : undefined,
  photo: renderedFrom(of.path),
  ending: endingOf(of.path),
  edit,
});

/** Two photos with one name and a date to the second are all but surely one. Two scans of "1978" are not. */
const hasExactDate = (of: PlannedOutput['of']): boolean =>
  'taken' in of &&
  of.precision === undefined &&
  ['exif', 'xmp', 'iptc', 'video', 'takeout'].includes(of.dateSource);

async function isOfSamePhoto(
  old: Provenance,
  { of }: PlannedOutput,
  trash: TrashSearch,
): Promise<'yes' | 'no' | 'perhaps'> {
  const sameOrigin = 'taken' in of && (old.origin ?? originOf(of)) === originOf(of);
  if (!old.photo) return !sameOrigin ? 'no' : old.origin && hasExactDate(of) ? 'yes' : 'perhaps';
  if (old.photo.content === renderedFrom(of.path).content) return 'yes';
  const samePath = old.photo.path === of.path;
  if (!samePath && (!sameOrigin || (await isStillThere(old.photo)))) return 'no';
  if (await trash.hasVersion(old.photo, of.path)) return 'yes';
  const isAlike =
    !('taken' in of) ||
    (sameOrigin && !of.precision) ||
    old.ending === endingOf(of.path) ||
    (sameOrigin && keptFor(of.path).length > 0);
  return isAlike ? 'perhaps' : 'no';
}

export async function decideReplacement(
  old: Provenance,
  planned: PlannedOutput,
  trash: TrashSearch,
): Promise<Replacement> {
  const same = await isOfSamePhoto(old, planned, trash);
  if (same === 'no') return { reason: 'made from another photo', keepsName: true };
  // What was a photo and no longer reads as one is damaged, and must not push its good copy aside.
  const isWorse = planned.kind === 'rendering' || (old.origin !== undefined && !('taken' in planned.of));
  if (old.kind === 'original') return { reason: 'an original', keepsName: isWorse };
  if (old.kind !== planned.kind) return { reason: 'another kind of copy' };
  if (old.edit !== planned.edit) return { reason: 'edited differently' };
  return same === 'yes'
    ? {}
    : { reason: 'made from an earlier state of the photo, or from another of its name' };
}
