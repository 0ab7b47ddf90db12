// What a Matroska or WebM file needs to play stays, and every other element becomes padding.
import type { Bytes } from '../../metadata/containers/bytes.js';
import { type Element, elementAt, ids, numberIn, widthOf } from '../../metadata/containers/clips/ebml.js';
import {
  type Matroska,
  millisecondsFrom1970To2001,
  openMatroska,
  trackTypes,
} from '../../metadata/containers/clips/matroska.js';
import type { Movie } from '../../metadata/containers/header.js';
import { type WallClock, knownPart, takenAt, momentOf } from '../../metadata/dates/wall-clock.js';
import { limits } from '../../system/limits.js';
import { sweepFrames } from './in-frames.js';
import { type Alterations, type Keeping, type Patch, patchAt } from './patches.js';
import { endOf, unsafeClip } from './tracks.js';
import { redateTexts } from './written-dates.js';

/** Padding, of at least two bytes. */
function paddingFor(start: number, end: number): Patch[] {
  const isShort = end - start <= 128;
  const head = Buffer.of(ids.padding, ...(isShort ? [0x80 + end - start - 2] : Buffer.alloc(8)));
  if (!isShort) head.writeBigUInt64BE(2n ** 56n + BigInt(end - start - 9), 1);
  return [patchAt(start, head), { start: start + head.length, end }];
}

const blanked = (element: Element): Patch[] => paddingFor(element.start, endOf(element));

/** Of less than 127 bytes. */
function small(id: number, ...content: (Buffer | string)[]): Buffer {
  const value = Buffer.concat(content.map((part) => Buffer.from(part)));
  return Buffer.of(id >> 8, id & 0xff, 0x80 + value.length, ...value);
}

/** The tags give way to one that holds the date, since the segment's own date has no zone. */
function withDateAlone(tags: Element, date: WallClock): Patch[] {
  const exact = date.offset ? date.taken + date.offset : `${takenAt(momentOf(date))}Z`;
  const text = date.precision ? knownPart(date) : exact;
  const simple = small(ids.simpleTag, small(ids.tagName, 'DATE_RECORDED'), small(ids.tagString, text));
  const tag = patchAt(tags.offset, small(ids.tag, small(ids.targets), simple));
  return tag.end + 2 <= endOf(tags) ? [tag, ...paddingFor(tag.end, endOf(tags))] : blanked(tags);
}

function datePatch(element: Element, moment: number): Patch[] {
  const nanoseconds = BigInt(moment - millisecondsFrom1970To2001) * 1_000_000n;
  if (element.length !== 8 || BigInt.asIntN(64, nanoseconds) !== nanoseconds) return blanked(element);
  const value = Buffer.alloc(8);
  value.writeBigInt64BE(nanoseconds);
  return [patchAt(element.offset, value)];
}

const neededInInfo = [ids.timestampScale, ids.duration, ids.muxingApp, ids.writingApp];

/** One of the segment's parts, other than its frames. A checksum goes wherever what it covers may change. */
function partPatches(
  file: Bytes,
  clip: Matroska,
  part: Element,
  { metadata, date }: Keeping,
  own: Movie,
): Patch[] {
  if (part.id === ids.cues || part.id === ids.seekHead) return [];
  const children = [ids.info, ids.tracks, ids.tags].includes(part.id) ? clip.childrenOf(part) : [];
  const moment = date ? momentOf(date) : own.created;
  if (part.id === ids.info) {
    return children.flatMap((child) => {
      if (child.id === ids.date)
        return metadata === 'none' || !moment ? blanked(child) : datePatch(child, moment);
      const stays = metadata === 'located' ? child.id !== ids.checksum : neededInInfo.includes(child.id);
      return stays ? [] : blanked(child);
    });
  }
  if (metadata === 'located') {
    if (part.id !== ids.tags || !date || part.length > limits.metadataBytes) return [];
    return children.flatMap((child) =>
      child.id === ids.checksum
        ? blanked(child)
        : patchAt(child.offset, redateTexts(Buffer.from(file.read(child.offset, child.length)), date)),
    );
  }
  if (part.id === ids.tracks) {
    const names = (track: Element): Element[] =>
      clip.childrenOf(track).filter(({ id }) => id === ids.trackName);
    return children.flatMap((child) =>
      child.id === ids.track ? names(child).flatMap(blanked) : blanked(child),
    );
  }
  const kept = part.id === ids.tags && metadata === 'dates' ? (date ?? own.clock) : undefined;
  return kept ? withDateAlone(part, kept) : blanked(part);
}

/** A block starts with the number of its track. */
function trackOf(file: Bytes, { offset }: Element): number {
  const start = file.read(offset, 4);
  const width = widthOf(start[0]);
  return start.readUIntBE(0, width) & (2 ** (7 * width) - 1);
}

/** Only the segment's own parts have names of four bytes. */
const isInCluster = ({ id }: Element): boolean => id < 2 ** 24 && id !== ids.padding;

export function alterMatroska(file: Bytes, keeping: Keeping, own: Movie): Alterations {
  const clip = openMatroska(file);
  const isLocated = keeping.metadata === 'located';
  // Drones keep their positions in subtitles.
  const unwanted = clip.tracks
    .filter(
      (track) => !isLocated && !Object.values(trackTypes).includes(numberIn(file, track, ids.trackType) ?? 0),
    )
    .map((track) => numberIn(file, track, ids.trackNumber));
  const isUnwanted = (element: Element): boolean => {
    if (unwanted.length === 0) return false;
    const block =
      element.id === ids.blockGroup ? clip.childrenOf(element).find(({ id }) => id === ids.block) : element;
    return (
      !!block && [ids.block, ids.simpleBlock].includes(block.id) && unwanted.includes(trackOf(file, block))
    );
  };

  const patches: Patch[] = [];
  const end = endOf(clip.segment);
  let at = clip.segment.offset;
  for (let element = elementAt(file, at, end); element; element = elementAt(file, at, end)) {
    at = endOf(element);
    if (element.id === ids.header) throw unsafeClip('it is several clips in one file');
    if (element.id === ids.cluster) {
      const first = elementAt(file, element.offset, at);
      if (element.isOpen || unwanted.length > 0) at = element.offset;
      else if (first?.id === ids.checksum) patches.push(...blanked(first));
    } else if (element.isOpen) throw unsafeClip('it is damaged');
    else if (!isInCluster(element)) patches.push(...partPatches(file, clip, element, keeping, own));
    else if (element.id === ids.checksum || isUnwanted(element)) patches.push(...blanked(element));
  }
  if (!isLocated) {
    // Frames may follow damage, or a second clip the first, and must not be wiped without a word.
    const isMore =
      at < end
        ? end - at >= 12 && file.read(at, 4096).some(Boolean)
        : elementAt(file, at, file.size)?.id === ids.header;
    if (isMore) throw unsafeClip(at < end ? 'it is damaged' : 'it is several clips in one file');
    patches.push({ start: at, end: file.size });
  }
  return { patches, sweep: (part) => sweepFrames(part, keeping) };
}
