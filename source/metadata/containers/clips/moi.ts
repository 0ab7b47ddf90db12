// SD-Video camcorders keep a clip's date in a MOI file beside it, and nowhere in the clip.
import { wallClock } from '../../dates/wall-clock.js';
import { type Bytes, holdsText } from '../bytes.js';
import type { Header } from '../header.js';

export function readMoi(bytes: Bytes): Header | undefined {
  const start = bytes.read(0, 14);
  if (start.length < 14 || !holdsText(start, 'V6')) return undefined;
  const second = Math.floor(start.readUInt16BE(12) / 1000);
  return {
    format: 'mpg',
    movie: { clock: wallClock([start.readUInt16BE(6), ...start.subarray(8, 12), second]) },
  };
}
