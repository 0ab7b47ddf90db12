// Decides a photo's date from all that is said of it. docs/dates.md gives the order in words.
import type { Reading } from '../read.js';
import { type Sidecar, firstOf } from '../sidecars.js';
import { dateInName, zoneBetween, zoneInName } from './in-names.js';
import type { Taken } from './sources.js';
import { isUploadTime, someZoneExplains } from './takeout.js';
import { isBeliedByName, isPlaceholder } from './unset-clocks.js';
import {
  type WallClock,
  covers,
  isRoughly,
  knownPart,
  localTime,
  millisecondsOf,
  minutesOf,
  takenAt,
  withDateSource,
  dayMilliseconds,
} from './wall-clock.js';
import { inZone, zoneAt } from './zones.js';

export interface Evidence {
  name: string;
  reading: Reading;
  /** The earlier of the file's creation and modification times. */
  fileTime: number;
  /** XMP sidecars, the one that counts most first. */
  sidecars: readonly Sidecar[];
  takeout?: Sidecar;
  /** What its folder's name suggests. */
  folderDate?: () => WallClock | undefined;
  /** The zone of the photos that were taken around a moment, in minutes east of UTC. */
  zoneAround?: (moment: number) => number | undefined;
}

function fromUtc(dateSource: 'video' | 'takeout', moment: number, evidence: Evidence): Taken {
  const { name, reading, sidecars, takeout, zoneAround } = evidence;
  const from = (zoneSource: Taken['zoneSource'], zone: number | undefined): Taken | undefined =>
    zone === undefined ? undefined : { ...inZone(moment, zone), dateSource, zoneSource };
  const location = firstOf(sidecars, 'location') ?? reading.location ?? takeout?.location;
  const located = (): Taken | undefined => {
    const date = from('location', location ? zoneAt(location, moment) : undefined);
    // No file states this offset, so it is given only where it explains a time other than the machine's.
    return date?.taken === localTime(moment) ? { ...date, offset: null } : date;
  };
  const ownOffset = reading.captured?.offset;
  return (
    from('name', zoneInName(name, moment, reading.seconds)) ??
    located() ??
    from('file', ownOffset ? minutesOf(ownOffset) : undefined) ??
    from('neighbours', zoneAround?.(moment)) ?? {
      taken: localTime(moment),
      offset: null,
      dateSource,
      zoneSource: 'machine',
    }
  );
}

function fromSidecar(date: WallClock, own: Taken | undefined): Taken {
  const isCopy = date.taken === own?.taken;
  // A shifted burst keeps its order. Photos that were all given one time, to the minute, go by name.
  const keepsFraction = !date.precision && (isCopy || !date.taken.endsWith(':00'));
  return {
    ...date,
    // Programs that copy the date into a sidecar often leave its offset behind.
    offset: date.offset ?? (isCopy ? own.offset : null),
    dateSource: 'sidecar',
    subsecond: keepsFraction ? own?.subsecond : undefined,
  };
}

const suggestionIn = ({ sidecars, reading, folderDate }: Evidence): WallClock | undefined =>
  firstOf(sidecars, 'guessed') ?? reading.guessed ?? folderDate?.();

/** A file's time is the better guess where it lies within what the folder suggests. */
function guessFrom(fileTime: number, suggested: WallClock | undefined): Taken {
  // Spelling out a time is slow, and no span is longer than a year.
  const isNear = suggested && Math.abs(fileTime - millisecondsOf(suggested.taken)) < 368 * dayMilliseconds;
  if (!suggested || (isNear && covers(suggested, localTime(fileTime))))
    return { taken: localTime(fileTime), offset: null, dateSource: 'file', suggested };
  return {
    taken: suggested.taken,
    offset: null,
    dateSource: 'folder',
    precision: suggested.precision,
    suggested,
  };
}

/** The date in the file, parted into one to believe and one from a clock that was not set. */
function ownDate({ name, reading: { captured, placeholder } }: Evidence): {
  believed?: Taken;
  unset?: Taken;
} {
  return captured && !isBeliedByName(captured, name)
    ? { believed: captured }
    : { unset: captured ?? placeholder };
}

const asClock = (moment: number): WallClock => ({ taken: takenAt(moment), offset: null });

/** Google's time, where it says more than the file does: the file has no date, or a person has corrected it. */
function takeoutMoment(evidence: Evidence, own: WallClock | undefined, unset: boolean): number | undefined {
  const { name, reading, takeout } = evidence;
  if (takeout?.moment === undefined) return undefined;
  const { moment } = takeout;
  if (own && someZoneExplains(own, moment, reading.seconds)) return undefined;
  if (own && !unset) return isUploadTime(takeout) ? undefined : moment;
  if (!isUploadTime(takeout)) return moment;
  const said = dateInName(name) ?? suggestionIn(evidence);
  const dayBefore = takenAt(moment - dayMilliseconds);
  return said && said.taken < dayBefore && !covers(said, dayBefore) ? undefined : moment;
}

function ifSet<Date extends WallClock>(date: Date | undefined, name: string): Date | undefined {
  return date && !isPlaceholder(date) && !isBeliedByName(date, name) ? date : undefined;
}

const isAfter = (date: WallClock, other: WallClock | undefined, days: number): boolean =>
  other !== undefined &&
  takenAt(millisecondsOf(date.taken) - days * dayMilliseconds).slice(0, knownPart(other).length) >
    knownPart(other);

/** For a date that may be only when the file was last saved. An album runs on for longer than a name can be wrong. */
const isLongAfter = (
  date: WallClock,
  named: WallClock | undefined,
  suggested: WallClock | undefined,
): boolean => isAfter(date, named, 2) || (!named && isAfter(date, suggested, 366));

/** Unless the guess says the same more exactly, or the name is a scanner's and so tells only of the scanning. */
function dateFromName(name: string, guess: Taken): WallClock | undefined {
  const named = dateInName(name);
  if (!named || isRoughly(named, guess)) return undefined;
  return /^scan/i.test(name) && isAfter(named, guess.suggested, 366) ? undefined : named;
}

/** Versions of darktable differ in whether they give it in UTC or in the machine's zone. */
function hasFileTime({ captured, datedByDarktable }: Sidecar, { reading, fileTime }: Evidence): boolean {
  if (!captured || !datedByDarktable || reading.captured?.dateSource === 'exif') return false;
  return [fileTime, reading.fileTime ?? fileTime].some((time) => {
    const zone = zoneBetween(captured.taken, time);
    return zone !== undefined && Math.abs(millisecondsOf(captured.taken) - zone * 60_000 - time) <= 10_000;
  });
}

export function takenOf(evidence: Evidence): Taken {
  const { name, reading, fileTime, sidecars } = evidence;
  const { believed, unset } = ownDate(evidence);
  const corrected = sidecars.find((sidecar) => sidecar.captured && !hasFileTime(sidecar, evidence))?.captured;
  // darktable and others copy whatever date the file has into its sidecar.
  if (corrected && (corrected.precision || corrected.taken !== unset?.taken))
    return fromSidecar(corrected, believed);

  const header = believed || reading.moment === undefined ? undefined : ifSet(asClock(reading.moment), name);
  const own = believed ?? header;
  const google = takeoutMoment(evidence, own ?? unset, !own);
  if (google !== undefined) return fromUtc('takeout', google, evidence);
  if (believed) return believed;

  const guess = guessFrom(reading.fileTime ?? fileTime, suggestionIn(evidence));
  const named = dateFromName(name, guess);
  // Only Matroska's header is made anew by whatever rewraps the clip.
  const ofFolder = ['mkv', 'webm'].includes(reading.format) ? guess.suggested : undefined;
  if (header && reading.moment !== undefined && !isLongAfter(header, named, ofFolder))
    return fromUtc('video', reading.moment, evidence);
  const saved = [withDateSource('sidecar', firstOf(sidecars, 'created')), reading.modified].find(
    (date) => ifSet(date, name) && date && !isLongAfter(date, named, guess.suggested),
  );
  return saved ?? withDateSource('name', named) ?? guess;
}
