import { join } from 'node:path';
import type { WallClock } from '../metadata/dates/wall-clock.js';

/** Where a date is filed, no deeper than it is known: `1985`, `1985/1985-07` or `1985/1985-07-14`. */
export function albumByDate({ taken, precision }: WallClock): string {
  const year = taken.slice(0, 4);
  return precision === 'year' ? year : join(year, taken.slice(0, precision === 'month' ? 7 : 10));
}
