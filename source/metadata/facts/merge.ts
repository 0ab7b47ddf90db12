// Decides a photo's facts from all that is said of it.
import { hasStrayBytes } from '../../system/files/names.js';
import { decoded } from '../../system/text/code-page.js';
import type { Taken } from '../dates/sources.js';
import type { Evidence } from '../dates/taken.js';
import { kindOf } from '../formats.js';
import { turnedSize } from '../orientation.js';
import { firstOf } from '../sidecars.js';
import type { Facts } from './facts.js';

/** One list serves all the photos that have nothing in theirs. */
const none: readonly string[] = [];

export function factsOf({ reading, sidecars, takeout }: Evidence, date: Taken): Facts {
  const { format, width, height } = reading;
  // Only a RAW file is turned by its sidecar. For other formats, the programs that show them would disagree.
  const turned = kindOf(format) === 'raw' ? firstOf(sidecars, 'orientation') : undefined;
  const size =
    turned && width && height
      ? turnedSize(turnedSize({ width, height }, reading.orientation), turned)
      : { width, height };
  const tagged = sidecars.find(({ tags }) => tags) ?? reading;
  const title = firstOf(sidecars, 'title') ?? reading.title ?? '';
  const caption = firstOf(sidecars, 'caption') ?? takeout?.caption ?? reading.caption ?? '';
  const undecoded =
    title || caption || tagged.tags
      ? [title, caption, ...(tagged.tags ?? none)].filter(hasStrayBytes)
      : undefined;
  const named = firstOf(sidecars, 'people');
  const people =
    named?.length || !takeout?.people
      ? (named ?? reading.people)
      : [...new Set([...(named ?? reading.people ?? none), ...takeout.people])];
  const dated = date.dateSource === 'sidecar' ? sidecars.find(({ captured }) => captured) : undefined;
  // Spreading the date here would make a first scan a third slower.
  return {
    taken: date.taken,
    offset: date.offset,
    dateSource: dated?.capturedFrom ?? date.dateSource,
    precision: date.precision,
    subsecond: date.subsecond,
    suggested: date.suggested,
    zoneSource: date.zoneSource,
    format,
    width: size.width ?? null,
    height: size.height ?? null,
    orientation: turned ?? reading.orientation ?? null,
    make: reading.make ?? null,
    model: reading.model ?? null,
    location:
      firstOf(sidecars, 'location') ??
      takeout?.correctedLocation ??
      reading.location ??
      takeout?.location ??
      null,
    rating: firstOf(sidecars, 'rating') ?? reading.rating ?? null,
    tags: tagged.tags?.map(decoded) ?? none,
    tagPaths: tagged.tagPaths ?? none,
    title: decoded(title) || null,
    caption: decoded(caption) || null,
    label: (firstOf(sidecars, 'label') ?? reading.label) || null,
    people: people ?? none,
    favourite: firstOf(sidecars, 'favourite') ?? takeout?.favourite ?? reading.favourite ?? false,
    undecoded: undecoded?.length ? undecoded : undefined,
  };
}
