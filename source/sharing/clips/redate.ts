// A date that was corrected in a sidecar goes into a clip's copy, over the wrong one.
import { inMemory } from '../../metadata/containers/bytes.js';
import { type Box, childBoxesOf } from '../../metadata/containers/iso-media/boxes.js';
import { secondsFrom1904To1970 } from '../../metadata/containers/iso-media/movie.js';
import { type WallClock, momentOf } from '../../metadata/dates/wall-clock.js';
import { endOf } from './tracks.js';
import { redateTexts } from './written-dates.js';

/** Two times follow the version, of 64 bits each in version 1. Zero is unknown: earlier than 1970 is ambiguous. */
function setTimes(movie: Buffer, header: Box, date: WallClock): void {
  const moment = momentOf(date) / 1000;
  const size = movie[header.offset] === 1 ? 8 : 4;
  const seconds = moment + secondsFrom1904To1970;
  const time = Buffer.alloc(8);
  if (moment > 0 && seconds < 256 ** size) time.writeBigUInt64BE(BigInt(seconds));
  if (header.length >= 4 + 2 * size)
    movie.fill(time.subarray(-size), header.offset + 4, header.offset + 4 + 2 * size);
}

/** Changes the `moov` box in place. `inHeaders` is the date as the headers are to have it, which some cameras keep in local time. */
export function redateMovie(movie: Buffer, parent: Box, inHeaders: WallClock, date: WallClock): void {
  for (const box of childBoxesOf(inMemory(movie), parent)) {
    if (['mvhd', 'tkhd', 'mdhd'].includes(box.type)) setTimes(movie, box, inHeaders);
    else if (['meta', 'udta', 'uuid'].includes(box.type))
      redateTexts(movie.subarray(box.offset, endOf(box)), date);
    else if (box.type === (parent.type === 'moov' ? 'trak' : 'mdia') && parent.type !== 'mdia')
      redateMovie(movie, box, inHeaders, date);
  }
}
