// Matroska and WebM.
import type { Size } from '../../../system/settings/values.js';
import { knownPart, millisecondsOf, takenAt } from '../../dates/wall-clock.js';
import { locationFromIso } from '../../facts/location.js';
import { type Bytes, damaged, partCounter } from '../bytes.js';
import type { Header, Movie } from '../header.js';
import { saidInAvchd } from './avchd.js';
import { type Element, elementAt, elementOf, elementsIn, ids, numberIn, stringIn, valueIn } from './ebml.js';
import { asLength, asMoment, dateInText, displayed, firstSaid } from './said.js';

export const millisecondsFrom1970To2001 = 978_307_200_000;

export const trackTypes = { video: 1, sound: 2 };

export interface Matroska {
  docType?: string;
  segment: Element;
  /** The children of one of the segment's parts, wherever it lies. */
  part: (id: number) => Element[];
  childrenOf: (element: Element | undefined) => Element[];
  /** The children of each track. */
  tracks: Element[][];
  firstCluster?: Element;
}

export function openMatroska(bytes: Bytes): Matroska {
  const count = partCounter();
  const childrenOf = (element: Element | undefined): Element[] => elementsIn(bytes, element, count);
  const top = elementsIn(bytes, { offset: 0, length: bytes.size }, count, ({ id }) => id === ids.segment);
  const segment = elementOf(top, ids.segment);
  if (!segment) throw damaged('the clip is damaged or cut short');
  const early = elementsIn(bytes, segment, count, ({ id }) => id === ids.cluster);
  // What lies after the frames is found through a list at the start, which may lead to a second one.
  const listedIn = (parts: Element[]): Element[] =>
    childrenOf(elementOf(parts, ids.seekHead))
      .map(childrenOf)
      .filter((seek) => ![ids.cluster, ids.cues].includes(numberIn(bytes, seek, ids.seekId) ?? ids.cues))
      .slice(0, 16)
      .flatMap(
        (seek) =>
          elementAt(bytes, segment.offset + (numberIn(bytes, seek, ids.seekPosition) ?? 0), bytes.size) ?? [],
      );
  const listed = listedIn(early);
  const parts = [...early, ...listed, ...listedIn(listed)];
  const part = (id: number): Element[] => childrenOf(elementOf(parts, id));
  const tracks = part(ids.tracks).filter(({ id }) => id === ids.track);
  if (tracks.length === 0) throw damaged('the clip is damaged or cut short: its list of contents is missing');
  return {
    docType: stringIn(bytes, childrenOf(top[0]), ids.docType),
    segment,
    part,
    childrenOf,
    tracks: tracks.map(childrenOf),
    firstCluster: elementOf(early, ids.cluster),
  };
}

function sizeOf(bytes: Bytes, video: Element[]): Size | undefined {
  const number = (id: number): number => numberIn(bytes, video, id) ?? 0;
  const width = number(ids.width) - number(ids.cropLeft) - number(ids.cropRight);
  const height = number(ids.height) - number(ids.cropTop) - number(ids.cropBottom);
  // The size for display may be in any unit, so only its shape counts.
  const shape = (number(ids.displayWidth) || width) / (number(ids.displayHeight) || height);
  return displayed(width, height, (shape * height) / width);
}

function saidInInfo(bytes: Bytes, info: Element[]): Movie {
  const [duration, date] = [valueIn(bytes, info, ids.duration), valueIn(bytes, info, ids.date)];
  const ticks =
    duration?.length === 4 ? duration.readFloatBE() : duration?.length === 8 ? duration.readDoubleBE() : 0;
  const since2001 = date?.length === 8 ? Number(date.readBigInt64BE() / 1_000_000n) : 0;
  return {
    seconds: asLength((ticks * (numberIn(bytes, info, ids.timestampScale) ?? 1e6)) / 1e9),
    created: since2001 === 0 ? undefined : asMoment(since2001 + millisecondsFrom1970To2001),
  };
}

/** Matroska's dates are in UTC unless they say otherwise. */
function dateInTag(text: string | undefined): Movie {
  const said = dateInText(text);
  const { clock } = said;
  return clock && !clock.offset && !clock.precision
    ? { created: asMoment(millisecondsOf(clock.taken)) }
    : said;
}

/** ffmpeg carries over the keys of the clip that it converted, in capitals. */
function saidInTags(bytes: Bytes, { part, childrenOf }: Matroska, written: number | undefined): Movie {
  const tags = new Map(
    part(ids.tags)
      .flatMap(childrenOf)
      .filter(({ id }) => id === ids.simpleTag)
      .map(childrenOf)
      .map((tag) => [stringIn(bytes, tag, ids.tagName)?.toUpperCase(), stringIn(bytes, tag, ids.tagString)]),
  );
  const text = (apple: string, ...others: string[]): string | undefined =>
    [`COM.APPLE.QUICKTIME.${apple}`, ...others].map((name) => tags.get(name)).find(Boolean);
  const vague = written === undefined ? ['CREATION_TIME', 'DATE'] : [];
  const { clock, created } = dateInTag(text('CREATIONDATE', 'DATE_RECORDED', ...vague));
  const addsNothing = clock?.precision && written && takenAt(written).startsWith(knownPart(clock));
  return {
    clock: addsNothing ? undefined : clock,
    created,
    make: text('MAKE', 'COM.ANDROID.MANUFACTURER', 'MAKE'),
    model: text('MODEL', 'COM.ANDROID.MODEL', 'MODEL'),
    location: locationFromIso(text('LOCATION.ISO6709', 'LOCATION', 'RECORDING_LOCATION') ?? ''),
  };
}

/** `undefined` for a file with sound alone. */
export function readMatroska(bytes: Bytes): Header | undefined {
  const file = openMatroska(bytes);
  const video = file.tracks.find((track) => numberIn(bytes, track, ids.trackType) === trackTypes.video);
  if (!video) return undefined;
  const info = saidInInfo(bytes, file.part(ids.info));
  const frames = stringIn(bytes, video, ids.codec) === 'V_MPEG4/ISO/AVC' ? file.firstCluster : undefined;
  return {
    format: file.docType === 'webm' ? 'webm' : 'mkv',
    size: sizeOf(bytes, file.childrenOf(elementOf(video, ids.video))),
    // The segment's date is when the file was written, which for a camcorder's clip may be years later.
    movie: firstSaid(
      saidInTags(bytes, file, info.created),
      frames && saidInAvchd(bytes.read(frames.offset, 8192)),
      info,
    ),
  };
}
