// The copies that Google Photos and Apple Photos make of a photo. Each is a photo of its own, with no sidecar.
import { kindOf } from '../../metadata/formats.js';
import type { Sidecar } from '../../metadata/sidecars.js';
import type { FileRecord } from '../scan/records.js';
import { type FileGroup, stemKey } from './grouping.js';
import { takeoutStemOf } from './sidecar-names.js';

/** Google ends the name with its word for "edited", in the user's language, and cuts that short in a long name. */
const editedEnding = /(?:-[\p{L}\p{M} ]*|_edited| \(edited\))(?=(?:\(\d+\))?$)/u;

/** The stems, as keys, that the original of a copy may have, the likeliest first. */
export function originalStemsOf(stem: string): string[] {
  const unedited = stem.replace(/^img_e(?=\d)/, 'img_').replace(editedEnding, '');
  return [...new Set([unedited, unedited.replace(/ ?\(\d+\)$/, '')])];
}

/** Where several photos have one name, all but the first are numbered. */
export const numberedStems = (stem: string): string[] => [
  stem,
  ...[1, 2, 3, 4, 5].flatMap((number) => [`${stem}(${number})`, `${stem} (${number})`]),
];

/** Cameras give one name to many photos, so a file that has a date of its own must have its original's. */
function mayBeCopyOf({ lead: copy }: FileGroup, { lead: original }: FileGroup): boolean {
  const [own, other] = [copy, original].map(({ reading }) => reading.captured?.taken ?? reading.moment);
  // Google may stamp a Live Photo's clip anew, and gives it no JSON.
  const isLiveClip = kindOf(copy.reading.format) === 'clip' && stemKey(copy.name) === stemKey(original.name);
  return own === undefined || own === other || (isLiveClip && (copy.reading.seconds ?? 0) < 4);
}

const takeoutIn = (records: readonly FileRecord[] = []): Sidecar | undefined =>
  records.find(({ name, sidecar }) => /\.json$/i.test(name) && sidecar && !sidecar.flaw)?.sidecar;

/** Gives a photo's Takeout JSON: its own, or else that of its original. */
export function takeoutFinder(
  groups: Map<string, FileGroup[]>,
  sidecars: Map<FileGroup, FileRecord[]>,
  records: readonly FileRecord[],
): (group: FileGroup) => { takeout?: Sidecar; isBorrowed?: true } {
  const byStem = new Map(
    records
      .filter((record) => record.sidecar && takeoutIn([record]))
      .map(({ name, sidecar }) => [takeoutStemOf(name), sidecar]),
  );
  return (group) => {
    const own = byStem.size > 0 ? takeoutIn(sidecars.get(group)) : undefined;
    if (own ?? byStem.size === 0) return { takeout: own };
    for (const stem of originalStemsOf(stemKey(group.lead.name))) {
      const { format, captured } = group.lead.reading;
      const isAlike = ({ lead }: FileGroup): number => Number(lead.reading.format === format);
      const originals = (captured ? numberedStems(stem) : [stem])
        .flatMap((one) => groups.get(one) ?? [])
        .filter((other) => other !== group)
        .sort((a, b) => isAlike(b) - isAlike(a));
      const takeout =
        originals.length > 0
          ? takeoutIn(originals.flatMap((other) => (mayBeCopyOf(group, other) && sidecars.get(other)) || []))
          : /\(\d+\)$/.test(stemKey(group.lead.name)) && group.lead.reading.captured
            ? undefined
            : byStem.get(stem);
      if (takeout) return { takeout, isBorrowed: true };
    }
    return {};
  };
}
