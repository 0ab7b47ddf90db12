import type { Photo } from '../../library/photo.js';
import { type Selection, photosAt } from '../../library/selection.js';
import { type Shift, shiftBetween, shifted } from '../../metadata/dates/corrections.js';
import { isGuess } from '../../metadata/dates/sources.js';
import { dateText, takenAt, type WallClock, dayMilliseconds } from '../../metadata/dates/wall-clock.js';
import { type Labels, labelsOf, rejected } from '../../metadata/facts/labels.js';
import { allTagsOf, withoutTags } from '../../metadata/facts/tags.js';
import type { SidecarChange } from '../../metadata/xmp/sidecar-text.js';
import { dateProperties, xmpDate } from '../../metadata/xmp/write.js';
import { Failure, UsageError } from '../../system/errors.js';
import { type FileResult, type Report, type Task, done, skipped } from '../../system/task.js';
import { counted } from '../../system/text/text.js';
import { applyPlan } from '../mechanism/apply.js';
import { planPhotos, subjectOf } from '../mechanism/plan-helpers.js';
import { type Job, type Plan, isJob } from '../mechanism/plan.js';
import { allXmpSidecarsOf, sidecarActions, sidecarTargets } from '../mechanism/sidecar-actions.js';

/** An empty text removes it. `date` and `shift` are as metadata/dates/corrections.ts reads them. */
export interface Labelling extends Pick<Labels, 'rating' | 'title' | 'caption' | 'label' | 'favourite'> {
  tag?: readonly string[];
  untag?: readonly string[];
  date?: WallClock;
  shift?: Shift;
  /** The photo that is to have `date`. The others are shifted by as much. */
  anchor?: string;
}

/** The photo was still taken where it was, so a date given without a zone keeps the photo's. */
function dateAfter(photo: Photo, { date, shift, anchor }: Labelling): WallClock | undefined {
  const own = { taken: photo.taken, precision: photo.precision, offset: date?.offset ?? photo.offset };
  const start = date && !anchor ? { ...date, offset: own.offset } : own;
  if (!shift) return date && start;
  const result = shifted(start, shift);
  if (!result)
    throw new Failure({ cause: 'the shift takes its date out of range', remedy: 'Give a smaller one' });
  return result;
}

/** Every sidecar is told all that was asked for, since one of them may say otherwise than the photo shows. */
function changeFor(photo: Photo, labelling: Labelling, date: WallClock | undefined): SidecarChange {
  const { rating, title, caption, label, favourite, tag = [], untag = [] } = labelling;
  const added = tag.flatMap((one) => one.trim() || []);
  const tags = allTagsOf([withoutTags(allTagsOf([labelsOf(photo)]), untag), { tags: added }]);
  const retagged = added.length + untag.length > 0;
  return {
    labels: {
      rating,
      title: title?.trim(),
      caption: caption?.trim(),
      label,
      favourite,
      ...(retagged && tags),
    },
    untag: untag.filter((one) => !added.includes(one)),
    properties: date && dateProperties(date),
  };
}

function isAlreadySo(photo: Photo, { labels = {} }: SidecarChange, date: WallClock | undefined): boolean {
  const shown = labelsOf(photo);
  const has = (name: keyof Labels): boolean =>
    labels[name] === undefined || JSON.stringify(labels[name]) === JSON.stringify(shown[name] ?? '');
  const isDated = !date || (photo.dateSource === 'sidecar' && xmpDate(date) === xmpDate(photo));
  return isDated && (Object.keys(labels) as (keyof Labels)[]).every(has);
}

function titleOf({
  rating,
  title,
  caption,
  label,
  favourite,
  tag = [],
  untag = [],
  date,
  shift,
}: Labelling): string {
  const verbs = [
    rating !== undefined && (rating === rejected ? 'Reject' : 'Rate'),
    title !== undefined && 'Title',
    caption !== undefined && 'Caption',
    (label ?? favourite) !== undefined && 'Label',
    tag.length > 0 && 'Tag',
    untag.length > 0 && 'Untag',
    (date ?? shift) && 'Redate',
  ].filter(Boolean);
  return verbs.length === 1 ? String(verbs[0]) : 'Label';
}

function jobFor(photo: Photo, labelling: Labelling, task: Task): Job | FileResult {
  // A guess doesn't come from the camera's clock, and once written down it would pass for a known date.
  const unshiftable = labelling.anchor
    ? isGuess(photo) || photo.precision
    : labelling.shift && !labelling.date && isGuess(photo);
  const lacking = isGuess(photo) ? 'date' : 'time of day';
  const reason = unshiftable ? `it has no ${lacking} to shift; give it one with --date` : null;
  const date = unshiftable ? undefined : dateAfter(photo, labelling);
  const change = changeFor(photo, labelling, date);
  const isSo = isAlreadySo(photo, change, date);
  // Sidecars that are there may still be incomplete, or disagree.
  const actions =
    isSo && (unshiftable || allXmpSidecarsOf(photo).length === 0)
      ? []
      : sidecarActions(photo, sidecarTargets(photo, task), change, task);
  if (actions.length === 0) return skipped(photo.path, reason ?? 'it is already so');
  const dates = date && !isSo && { before: dateText(photo), after: dateText(date) };
  const outputs = actions.map(({ path }) => path);
  return { files: [{ ...done(photo.path, outputs, reason), ...dates }], actions };
}

/** Turns a date for one photo into a shift for all. */
function anchored(labelling: Labelling, task: Task): Labelling {
  const { anchor: path, date } = labelling;
  if (!path || !date) return labelling;
  const [anchor] = photosAt([path], {
    fail(problem) {
      throw new UsageError(problem);
    },
  });
  if (!anchor || isGuess(anchor) || anchor.precision) {
    throw new UsageError({
      path,
      cause: 'its time is not known, so it says nothing of the clock',
      remedy: 'Give --anchor a photo that the camera dated',
    });
  }
  if (date.precision) {
    task.warn({
      cause: `no time was given, so the anchor is put at the start of that ${date.precision}`,
      remedy: 'Add one, as in --date "2019-07-04 14:30"',
    });
  }
  return { ...labelling, shift: shiftBetween(anchor, date) };
}

function warnOfFuture(plan: Plan, { warn }: Task): void {
  const tomorrow = takenAt(Date.now() + dayMilliseconds);
  const later = plan.filter(isJob).filter(({ files }) => (files[0]?.after ?? '') > tomorrow);
  if (later.length === 0) return;
  warn({
    cause: `the shift puts ${counted(later.length, 'photo')} in the future`,
    remedy: "To shift only one camera's, add --where camera:NAME",
  });
}

const firstSidecarOf = (photo: Photo): string => allXmpSidecarsOf(photo)[0] ?? `${photo.path}.xmp`;

/** Writes to XMP sidecars, and never to the photos themselves. */
export function setMetadata({ photos, base }: Selection, given: Labelling, task: Task): Promise<Report> {
  const about = { title: `${titleOf(given)} ${subjectOf(photos)}`, activity: 'Writing', named: base };
  return applyPlan(about, task, () => {
    const labelling = anchored(given, task);
    const plan = planPhotos(photos, task, (photo) => jobFor(photo, labelling, task), firstSidecarOf);
    if (labelling.shift) warnOfFuture(plan, task);
    return plan;
  });
}
