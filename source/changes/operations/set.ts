import type { Photo } from '../../library/photo.js';
import type { Selection } from '../../library/selection.js';
import { type Shift, shifted } from '../../metadata/dates/corrections.js';
import { knownPart, type WallClock } from '../../metadata/dates/wall-clock.js';
import { readXmpSidecar } from '../../metadata/sidecars.js';
import { type Properties, xmpDate } from '../../metadata/xmp/write.js';
import { Failure } from '../../system/errors.js';
import { nameKey } from '../../system/files/names.js';
import { type FileResult, type Report, type Task, done, skipped } from '../../system/task.js';
import { applyPlan } from '../mechanism/apply.js';
import { planPhotos, subjectOf } from '../mechanism/plan-helpers.js';
import type { Job } from '../mechanism/plan.js';
import { allXmpSidecarsOf, sidecarActions } from '../mechanism/sidecar-actions.js';

/** `date` and `shift` are as `dateValue` and `shiftValue` in metadata/dates/corrections.ts read them. */
export interface Labelling {
  rating?: number;
  /** Empty to remove it. */
  caption?: string;
  tag?: readonly string[];
  untag?: readonly string[];
  date?: WallClock;
  shift?: Shift;
}

function tagsAfter({ tags }: Pick<Photo, 'tags'>, { tag = [], untag = [] }: Labelling): string[] {
  const key = (text: string): string => nameKey(text.trim());
  const kept = tags.filter((one) => !untag.some((other) => key(other) === key(one)));
  for (const one of tag)
    if (one.trim() && !kept.some((other) => key(other) === key(one))) kept.push(one.trim());
  return kept;
}

/** The photo was still taken where it was, so a date given without a zone keeps the photo's. */
function dateAfter(photo: Photo, { date, shift }: Labelling): WallClock | undefined {
  const start = date ? { ...date, offset: date.offset ?? photo.offset } : photo;
  if (!shift) return date && start;
  const result = shifted(start, shift);
  if (!result)
    throw new Failure({ cause: 'the shift takes its date out of range', remedy: 'Give a smaller one' });
  return result;
}

/** Only what differs from what the photo already says. */
function propertiesFor(photo: Photo, labelling: Labelling): Properties {
  const { rating, caption } = labelling;
  const tags = tagsAfter(photo, labelling);
  const date = dateAfter(photo, labelling);
  const written =
    date && (photo.dateSource !== 'sidecar' || xmpDate(date) !== xmpDate(photo)) ? xmpDate(date) : undefined;
  return {
    'xmp:Rating': rating === undefined || rating === photo.rating ? undefined : String(rating),
    'dc:description':
      caption === undefined || caption.trim() === (photo.caption ?? '') ? undefined : caption.trim(),
    'dc:subject': tags.join('\0') === photo.tags.join('\0') ? undefined : tags,
    'exif:DateTimeOriginal': written,
    'photoshop:DateCreated': written,
  };
}

/** A second sidecar, such as that of a RAW file, may have tags that the photo doesn't show. It keeps them. */
function withOwnTags(properties: Properties, sidecar: string | undefined, { untag }: Labelling): Properties {
  const tags = properties['dc:subject'];
  if (!sidecar || !Array.isArray(tags)) return properties;
  const own = tagsAfter({ tags: readXmpSidecar(sidecar).tags ?? [] }, { untag });
  return { ...properties, 'dc:subject': tagsAfter({ tags }, { tag: own }) };
}

const dateInWords = (date: WallClock): string => knownPart(date).replace('T', ' ');

function titleOf({ rating, caption, tag = [], untag = [], date, shift }: Labelling): string {
  const verbs = [
    rating !== undefined && 'Rate',
    caption !== undefined && 'Caption',
    tag.length > 0 && 'Tag',
    untag.length > 0 && 'Untag',
    (date ?? shift) && 'Redate',
  ].filter(Boolean);
  return verbs.length === 1 ? String(verbs[0]) : 'Label';
}

function jobFor(photo: Photo, labelling: Labelling): Job | FileResult {
  // A guess doesn't come from the camera's clock, and once written down it would pass for a known date.
  const unshiftable = labelling.shift && !labelling.date && photo.dateSource === 'file';
  const reason = unshiftable ? 'it has no date to shift; give it one with --date' : null;
  const properties = propertiesFor(photo, unshiftable ? { ...labelling, shift: undefined } : labelling);
  if (Object.values(properties).every((value) => value === undefined))
    return skipped(photo.path, reason ?? 'it is already so');
  const actions = sidecarActions(allXmpSidecarsOf(photo), photo.path, (sidecar) =>
    withOwnTags(properties, sidecar, labelling),
  );
  const date = properties['exif:DateTimeOriginal'] && dateAfter(photo, labelling);
  const dates = date && { before: dateInWords(photo), after: dateInWords(date) };
  return {
    files: [
      {
        ...done(
          photo.path,
          actions.map(({ path }) => path),
          reason,
        ),
        ...dates,
      },
    ],
    actions,
  };
}

const firstSidecarOf = (photo: Photo): string => allXmpSidecarsOf(photo)[0] ?? `${photo.path}.xmp`;

/** Writes to XMP sidecars, and never to the photos themselves. */
export function setMetadata({ photos, base }: Selection, labelling: Labelling, task: Task): Promise<Report> {
  return applyPlan(
    { title: `${titleOf(labelling)} ${subjectOf(photos)}`, activity: 'Writing', named: base },
    task,
    () => planPhotos(photos, task, (photo) => jobFor(photo, labelling), firstSidecarOf),
  );
}
