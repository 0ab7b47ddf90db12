// When a picture may be sent. Text always goes at once; a picture can hold up all behind it on a slow link.
import type { MaySend } from '../drawing/frames.js';

export interface Traffic {
  /** Pictures already sent have not all arrived. */
  busy: boolean;
  bytesPerSecond: number;
  /** The time that a message takes there and back, in seconds. */
  roundTrip: number;
  /** Seconds since the last key, and between that and the one before. */
  sinceKey: number;
  betweenKeys: number;
}

export const isSlow = (bytesPerSecond: number): boolean => bytesPerSecond < 1_000_000;

/** A held key repeats faster than this. */
const repeatSeconds = 0.12;
/** A held key starts to repeat within this. */
const firstRepeatSeconds = 0.6;
const batchSeconds = 0.1;

/** A gate for one frame. */
export function sendingRuleFor({ busy, bytesPerSecond, roundTrip, sinceKey, betweenKeys }: Traffic): MaySend {
  const slow = isSlow(bytesPerSecond);
  const keyIsHeld = betweenKeys < repeatSeconds && sinceKey < repeatSeconds;
  let admitted = 0;
  return (bytes) => {
    if (busy || admitted > batchSeconds + roundTrip) return false;
    const seconds = bytes / bytesPerSecond;
    // The longer a picture would take, the surer we must be that it is still wanted when it arrives.
    const patience = seconds < batchSeconds ? 0 : Math.min(firstRepeatSeconds, seconds / 2);
    if (slow && (keyIsHeld || sinceKey < patience)) return false;
    admitted += seconds;
    return true;
  };
}
