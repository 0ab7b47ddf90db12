// Decides a photo's facts from all that is said of it. docs/dates.md gives the order in words.
import { dateInName, wallClockAt } from '../dates/in-names.js';
import { withDateSource, localTime } from '../dates/wall-clock.js';
import { kindOf } from '../formats.js';
import { turnedSize } from '../orientation.js';
import type { Reading } from '../read.js';
import type { Sidecar } from '../sidecars.js';
import type { Facts, Taken } from './facts.js';

export interface Evidence {
  name: string;
  reading: Reading;
  /** The earlier of the file's creation and modification times. */
  fileTime: number;
  /** XMP sidecars, the one that counts most first. */
  sidecars: readonly Sidecar[];
  takeout?: Sidecar;
}

function firstOf<Key extends keyof Sidecar>(
  sidecars: readonly Sidecar[],
  key: Key,
): Sidecar[Key] | undefined {
  for (const sidecar of sidecars) if (sidecar[key] !== undefined) return sidecar[key];
  return undefined;
}

export function takenOf({ name, reading, fileTime, sidecars, takeout }: Evidence): Taken {
  const { captured, moment } = reading;
  const corrected = firstOf(sidecars, 'captured');
  if (corrected) {
    // Programs that copy the date into a sidecar often leave its offset behind.
    const offset = corrected.offset ?? (corrected.taken === captured?.taken ? captured.offset : null);
    return { ...corrected, offset, dateSource: 'sidecar' };
  }
  return (
    captured ??
    withDateSource('video', moment === undefined ? undefined : wallClockAt(moment, name, reading.seconds)) ??
    withDateSource(
      'takeout',
      takeout?.moment === undefined ? undefined : wallClockAt(takeout.moment, name),
    ) ??
    withDateSource('sidecar', firstOf(sidecars, 'created')) ??
    reading.modified ??
    withDateSource('name', dateInName(name)) ?? {
      taken: localTime(reading.fileTime ?? fileTime),
      offset: null,
      dateSource: 'file',
    }
  );
}

export function factsOf(evidence: Evidence): Facts {
  const { reading, sidecars, takeout } = evidence;
  const { format, width, height } = reading;
  // Only a RAW file is turned by its sidecar. For other formats, the programs that show them would disagree.
  const turned = kindOf(format) === 'raw' ? firstOf(sidecars, 'orientation') : undefined;
  const size =
    turned && width && height
      ? turnedSize(turnedSize({ width, height }, reading.orientation), turned)
      : { width, height };
  const { taken, offset, dateSource, precision } = takenOf(evidence);
  return {
    taken,
    offset,
    dateSource,
    precision,
    format,
    width: size.width ?? null,
    height: size.height ?? null,
    orientation: turned ?? reading.orientation ?? null,
    make: reading.make ?? null,
    model: reading.model ?? null,
    location: firstOf(sidecars, 'location') ?? reading.location ?? takeout?.location ?? null,
    rating: firstOf(sidecars, 'rating') ?? reading.rating ?? null,
    tags: firstOf(sidecars, 'tags') ?? reading.tags ?? [],
    caption: (firstOf(sidecars, 'caption') ?? reading.caption ?? takeout?.caption) || null,
  };
}
