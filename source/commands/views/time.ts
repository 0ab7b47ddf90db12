import { localTime } from '../../metadata/dates/wall-clock.js';

/** A moment on this machine's clock. */
export const toTheMinute = (moment: number | string): string =>
  localTime(new Date(moment).getTime()).slice(0, 16).replace('T', ' ');
