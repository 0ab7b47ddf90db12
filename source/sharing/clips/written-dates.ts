// Dates as clips spell them.
import { type WallClock, millisecondsOf } from '../../metadata/dates/wall-clock.js';

/** As C's `ctime` has it, which is what AVI asks for: `Mon Mar 10 15:04:43 2003`. */
export const asCtime = ({ taken }: WallClock): string =>
  new Date(millisecondsOf(taken))
    .toUTCString()
    .replace(/^(\w+), (\d+) (\w+) (\d+) (\S+).*/, '$1 $3 $2 $5 $4');

/** Puts `date` over every date in a block of metadata, in the same spelling, so that nothing moves. */
export function redateTexts(block: Buffer, date: WallClock): Buffer {
  const { taken, offset } = date;
  const text = block
    .toString('latin1')
    .replace(/\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d([+-]\d\d:?\d\d)?/g, (_, zone: string | undefined) =>
      zone && offset ? taken + (zone.includes(':') ? offset : offset.replace(':', '')) : taken + (zone ?? ''),
    )
    .replace(/\d{4}([:/-])\d\d\1\d\d \d\d:\d\d:\d\d/g, (_, mark: string) =>
      taken.replaceAll('-', mark).replace('T', ' '),
    )
    .replace(/[a-z]{3} [a-z]{3} [ \d]\d \d\d:\d\d:\d\d \d{4}/gi, asCtime(date));
  block.write(text, 'latin1');
  return block;
}
