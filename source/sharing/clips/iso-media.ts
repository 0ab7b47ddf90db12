// What an MP4 or MOV file needs to play stays, and every other box becomes padding.
import { type Bytes, inMemory } from '../../metadata/containers/bytes.js';
import { headerHoldsClock } from '../../metadata/containers/clips/movie-cameras.js';
import type { Movie } from '../../metadata/containers/header.js';
import { type Box, boxOf, boxesIn, childBoxesOf } from '../../metadata/containers/iso-media/boxes.js';
import type { WallClock } from '../../metadata/dates/wall-clock.js';
import { limits } from '../../system/limits.js';
import { sweepFrames } from './in-frames.js';
import { cleanMovie } from './movie.js';
import { type Alterations, type Keeping, type Patch, patchAt } from './patches.js';
import { redateMovie } from './redate.js';
import { type Range, descend, endOf, isPictureOrSound, playedRanges, unsafeClip } from './tracks.js';
import { redateTexts } from './written-dates.js';

/** Action cameras and dashboard cameras put their tracks of positions between the frames. */
function gapsIn(data: Box, played: readonly Range[]): Patch[] {
  const gaps: Patch[] = [];
  let at = data.offset;
  for (const { start, end } of played.filter(
    (range) => range.start < endOf(data) && range.end > data.offset,
  )) {
    if (start > at) gaps.push({ start: at, end: start });
    at = Math.max(at, end);
  }
  return at < endOf(data) ? [...gaps, { start: at, end: endOf(data) }] : gaps;
}

function movieIn(file: Bytes, boxes: Box[], date?: WallClock): { header: Box; movie: Buffer; root: Box } {
  const header = boxOf(boxes, 'moov');
  if (!header || !boxOf(boxes, 'mdat')) throw unsafeClip('it is cut short');
  if (header.length > limits.movieHeaderBytes) throw unsafeClip('its header is too large');
  const movie = Buffer.from(file.read(header.offset, header.length));
  const root = { ...header, offset: 0, length: movie.length };
  const inMovie = childBoxesOf(file, header);
  const isLocal = headerHoldsClock(file, {
    top: boxes,
    movie: inMovie,
    userData: childBoxesOf(file, boxOf(inMovie, 'udta')),
  });
  if (date) redateMovie(movie, root, isLocal ? { ...date, offset: '+00:00' } : date, date);
  return { header, movie, root };
}

function datePatches(file: Bytes, date: WallClock): Patch[] {
  const boxes = boxesIn(file);
  const { header, movie } = movieIn(file, boxes, date);
  return boxes.flatMap((box) => {
    if (box === header) return patchAt(box.offset, movie);
    // Sony keeps the date in a box of XML, after the frames.
    if (box.type !== 'meta' || box.length > limits.metadataBytes) return [];
    return patchAt(box.offset, redateTexts(Buffer.from(file.read(box.offset, box.length)), date));
  });
}

function patchesFor(file: Bytes, keepDates: boolean, date?: WallClock, clock?: WallClock): Patch[] {
  const boxes = boxesIn(file);
  const { header, movie, root } = movieIn(file, boxes, date);
  const tracks = childBoxesOf(inMemory(movie), root).filter(({ type }) => type === 'trak');
  const kept = tracks.filter((track) => isPictureOrSound(movie, track));
  if (kept.length === 0) throw unsafeClip('its tracks are not in a form that tintype reads');
  // The samples of a fragmented file are not listed in its header, so all of them stay or none.
  const fragmented = descend(movie, root, 'mvex') !== undefined;
  if (fragmented && kept.length < tracks.length) throw unsafeClip('it is fragmented, and has a data track');
  const played = playedRanges(movie, tracks);
  cleanMovie(movie, root, keepDates, clock);

  const patches = boxes.flatMap((box): Patch[] => {
    const content = { start: box.offset, end: endOf(box) };
    if (box === header) return [{ ...content, bytes: movie }];
    if (box.type === 'mdat') return fragmented ? [] : gapsIn(box, played);
    if (['ftyp', 'styp', 'moof', 'mfra', 'sidx'].includes(box.type)) return [];
    // Phones append trailers that are not boxes at all. A size of 0 makes padding of all the rest.
    const from = box === boxes.at(-1) ? [{ start: box.start, end: box.start + 4 }] : [];
    return [...from, { start: box.start + 4, end: box.start + 8, bytes: Buffer.from('free') }, content];
  });
  return [...patches, { start: endOf(boxes.at(-1) ?? header), end: file.size }];
}

export function alterIsoMedia(file: Bytes, keeping: Keeping, own: Movie): Alterations {
  const { metadata, date } = keeping;
  const clock = own.clock && (date ?? own.clock);
  const dated = (): Patch[] => (date ? datePatches(file, date) : []);
  return {
    patches: metadata === 'located' ? dated() : patchesFor(file, metadata === 'dates', date, clock),
    sweep: (part) => sweepFrames(part, keeping),
  };
}
