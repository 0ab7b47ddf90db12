// Cameras keep locations in user data, in metadata keys, in XMP, in their own boxes and in whole tracks. So this
// names what a player needs, and blanks everything else.
import { inMemory } from '../../metadata/containers/bytes.js';
import { type Box, childBoxesOf, contentOf, makeBox } from '../../metadata/containers/iso-media/boxes.js';
import type { WallClock } from '../../metadata/dates/wall-clock.js';
import { descend, endOf, isPictureOrSound } from './tracks.js';

const needed = new Map([
  ['moov', ['mvhd', 'iods', 'mvex', 'trak']],
  ['trak', ['tkhd', 'tapt', 'edts', 'mdia']],
  ['mdia', ['mdhd', 'hdlr', 'elng', 'minf']],
  ['minf', ['vmhd', 'smhd', 'hdlr', 'dinf', 'stbl']],
]);

const dateKey = Buffer.from('com.apple.quicktime.creationdate');

/** A `meta` box with only Apple's creation date, which unlike the movie header has the local time. */
function dateOnly(movie: Buffer, meta: Box): Buffer | undefined {
  const bytes = inMemory(movie);
  const [handler, keys, items] = ['hdlr', 'keys', 'ilst'].map((type) => descend(movie, meta, type));
  const number = childBoxesOf(bytes, keys, 8).findIndex((key) => contentOf(bytes, key).equals(dateKey)) + 1;
  // An item's type is the number of its key.
  const item = childBoxesOf(bytes, items).find(({ start }) => movie.readUInt32BE(start + 4) === number);
  if (!handler || number === 0 || !item) return undefined;
  const versionAndCount = Buffer.of(0, 0, 0, 0, 0, 0, 0, 1);
  return makeBox(
    'meta',
    makeBox('hdlr', contentOf(bytes, handler)),
    makeBox('keys', versionAndCount, makeBox('mdta', dateKey)),
    makeBox('ilst', makeBox('\0\0\0\x01', contentOf(bytes, item))),
  );
}

/** User data with only the wall clock, in the box that Apple's programs use for it. */
function clockOnly({ taken, offset }: WallClock): Buffer {
  return makeBox('udta', makeBox('date', Buffer.from(taken + (offset ?? '').replace(':', ''))));
}

/** What is left over must be nothing, or enough for a box of padding. */
function holds(box: Box, replacement: Buffer): boolean {
  const spare = endOf(box) - box.start - replacement.length;
  return spare === 0 || spare >= 8;
}

/** Turns a box into padding of the same size, after `replacement` if that leaves room. */
function blank(movie: Buffer, box: Box, replacement: Buffer = Buffer.alloc(0)): void {
  if (!holds(box, replacement)) return blank(movie, box);
  const spare = endOf(box) - box.start - replacement.length;
  const padding = spare === 0 ? [] : [makeBox('free', Buffer.alloc(spare - 8))];
  Buffer.concat([replacement, ...padding]).copy(movie, box.start);
}

/** Cleans the `moov` box in place. Nothing moves, so the offsets of the samples stay true. `clock` is what a camera's own boxes said. */
export function cleanMovie(movie: Buffer, parent: Box, keepDates: boolean, clock?: WallClock): void {
  const children = childBoxesOf(inMemory(movie), parent);
  const last = children.at(-1);
  const written = clock && clockOnly(clock);
  const room = children.find(
    (box) => written && ['udta', 'uuid', 'meta'].includes(box.type) && holds(box, written),
  );
  movie.fill(0, last ? endOf(last) : parent.offset, endOf(parent));
  for (const box of children) {
    if (
      !needed.get(parent.type)?.includes(box.type) ||
      (box.type === 'trak' && !isPictureOrSound(movie, box))
    ) {
      const date = box === room ? written : box.type === 'meta' ? dateOnly(movie, box) : undefined;
      blank(movie, box, keepDates ? date : undefined);
    } else if (needed.has(box.type)) {
      cleanMovie(movie, box, keepDates);
    } else if (!keepDates && ['mvhd', 'tkhd', 'mdhd'].includes(box.type)) {
      // Two times follow the version, of 64 bits each in version 1.
      movie.fill(0, box.offset + 4, Math.min(endOf(box), box.offset + (movie[box.offset] === 1 ? 20 : 12)));
    }
  }
}
