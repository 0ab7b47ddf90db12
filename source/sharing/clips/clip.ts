// A clip without its location: the same file, of the same length, with some bytes overwritten as it is read.
import { createReadStream } from 'node:fs';
import { type Bytes, inMemory, unlessDamaged, withFile } from '../../metadata/containers/bytes.js';
import { type Box, boxOf, boxesIn, childBoxesOf } from '../../metadata/containers/iso-media/boxes.js';
import type { WallClock } from '../../metadata/dates/wall-clock.js';
import { onDisk } from '../../system/files/names.js';
import { limits } from '../../system/limits.js';
import { cleanMovie } from './movie.js';
import { redateMovie } from './redate.js';
import { type Range, descend, endOf, isPictureOrSound, playedRanges, unsafeClip } from './tracks.js';

/** Zeros, unless it has bytes of its own. */
type Patch = Range & { bytes?: Buffer };

export interface Clip {
  length: number;
  read: (range?: Range) => AsyncIterable<Buffer>;
}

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
  if (date) redateMovie(movie, root, date);
  return { header, movie, root };
}

function datePatches(file: Bytes, date: WallClock): Patch[] {
  const { header, movie } = movieIn(file, boxesIn(file), date);
  return [{ start: header.offset, end: endOf(header), bytes: movie }];
}

function patchesFor(file: Bytes, keepDates: boolean, date?: WallClock): Patch[] {
  const boxes = boxesIn(file);
  const { header, movie, root } = movieIn(file, boxes, date);
  const tracks = childBoxesOf(inMemory(movie), root).filter(({ type }) => type === 'trak');
  const kept = tracks.filter((track) => isPictureOrSound(movie, track));
  if (kept.length === 0) throw unsafeClip('its tracks are not in a form that tintype reads');
  // The samples of a fragmented file are not listed in its header, so all of them stay or none.
  const fragmented = descend(movie, root, 'mvex') !== undefined;
  if (fragmented && kept.length < tracks.length) throw unsafeClip('it is fragmented, and has a data track');
  const played = playedRanges(movie, tracks);
  cleanMovie(movie, root, keepDates);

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

async function* patched(path: string, patches: readonly Patch[], range: Range): AsyncIterable<Buffer> {
  if (range.end <= range.start) return;
  let [at, first] = [range.start, 0];
  for await (const piece of createReadStream(onDisk(path), {
    start: at,
    end: range.end - 1,
    highWaterMark: 1 << 20,
  })) {
    const chunk = piece as Buffer;
    while ((patches[first]?.end ?? Infinity) <= at) first++;
    for (
      let next = first, patch = patches[next];
      patch && patch.start < at + chunk.length;
      patch = patches[++next]
    ) {
      const [from, to] = [Math.max(patch.start, at), Math.min(patch.end, at + chunk.length)];
      if (patch.bytes) patch.bytes.copy(chunk, from - at, from - patch.start, to - patch.start);
      else chunk.fill(0, from - at, to - at);
    }
    at += chunk.length;
    yield chunk;
  }
}

/** Throws where the location can't be removed for certain. `date` takes the place of the clip's own. */
export function openClip(path: string, metadata: 'none' | 'dates' | 'located', date?: WallClock): Clip {
  return withFile(path, (file) => {
    const length = file.size;
    const patches = unlessDamaged(() =>
      metadata !== 'located'
        ? patchesFor(file, metadata === 'dates', date)
        : date
          ? datePatches(file, date)
          : [],
    );
    if (!patches) throw unsafeClip('its header is damaged');
    return { length, read: (range = { start: 0, end: length }) => patched(path, patches, range) };
  });
}
