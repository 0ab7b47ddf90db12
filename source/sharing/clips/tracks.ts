// Where in a clip each track keeps its data.
import { type ByteRange, holdsText, inMemory } from '../../metadata/containers/bytes.js';
import { type Box, boxOf, childBoxesOf } from '../../metadata/containers/iso-media/boxes.js';
import { LeftOut } from '../left-out.js';

/** From `start` up to, but not including, `end`. */
export interface Range {
  start: number;
  end: number;
}

export const unsafeClip = (why: string): LeftOut =>
  new LeftOut({
    cause: `the clip is left out: its location can't be removed, since ${why}`,
    remedy: 'Give --keep-location to share it as it is',
  });

export const endOf = ({ offset, length }: ByteRange): number => offset + length;

/** `descend(movie, track, 'mdia', 'hdlr')` */
export const descend = (movie: Buffer, box: Box | undefined, ...types: string[]): Box | undefined =>
  types.reduce((parent, type) => boxOf(childBoxesOf(inMemory(movie), parent), type), box);

export function isPictureOrSound(movie: Buffer, track: Box): boolean {
  const handler = descend(movie, track, 'mdia', 'hdlr');
  return handler !== undefined && ['vide', 'soun'].some((kind) => holdsText(movie, kind, handler.offset + 8));
}

/**
 * Samples lie in chunks: `stco` or `co64` has each chunk's offset, `stsc` how many samples each run of chunks
 * holds, and `stsz` their sizes. Uncompressed QuickTime sound states no true sizes, so its chunks have no end.
 */
function chunksOf(movie: Buffer, track: Box): Range[] {
  const table = (type: string): Buffer | undefined => {
    const box = descend(movie, track, 'mdia', 'minf', 'stbl', type);
    return box && movie.subarray(box.offset + 4, endOf(box));
  };
  const [narrow, runs, sizes] = [table('stco'), table('stsc'), table('stsz')];
  const offsets = narrow ?? table('co64');
  if (!offsets || !runs || !sizes) throw unsafeClip('a track has no table of its samples');

  const [fixedSize, samples] = [sizes.readUInt32BE(0), sizes.readUInt32BE(4)];
  const chunks: Range[] = [];
  for (let chunk = 0, run = 0, sample = 0; chunk < offsets.readUInt32BE(0); chunk++) {
    while (run + 1 < runs.readUInt32BE(0) && runs.readUInt32BE(4 + 12 * (run + 1)) <= chunk + 1) run++;
    const start = narrow
      ? narrow.readUInt32BE(4 + 4 * chunk)
      : Number(offsets.readBigUInt64BE(4 + 8 * chunk));
    const count = runs.readUInt32BE(8 + 12 * run);
    let end = fixedSize === 1 ? Infinity : start + count * fixedSize;
    const last = fixedSize === 0 ? Math.min(samples, sample + count) : 0;
    for (; sample < last; sample++) end += sizes.readUInt32BE(8 + 4 * sample);
    chunks.push({ start, end });
  }
  return chunks;
}

/** The ranges that hold picture or sound, in order. */
export function playedRanges(movie: Buffer, tracks: readonly Box[]): Range[] {
  const chunks = tracks
    .flatMap((track) => {
      const played = isPictureOrSound(movie, track);
      return chunksOf(movie, track).map((chunk) => ({ ...chunk, played }));
    })
    .sort((a, b) => a.start - b.start);
  return chunks.flatMap(({ start, end, played }, at) =>
    played ? [{ start, end: end === Infinity ? (chunks[at + 1]?.start ?? end) : end }] : [],
  );
}
