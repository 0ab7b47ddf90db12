import { type Bytes, holdsText } from '../bytes.js';
import type { Header } from '../header.js';

/** OS/2 can keep several versions of a picture in an array, whose own header comes before the first. */
export const bmpStart = (start: Buffer): number => (holdsText(start, 'BA') ? 14 : 0);

export const firstOs2Header = 12;

/** OS/2's second header may stop after any field. Those of Windows are 40, 52, 56, 108 or 124 bytes long. */
const isHeaderSize = (size: number): boolean =>
  [firstOs2Header, 108, 124].includes(size) || (size >= 16 && size <= 64 && size % 2 === 0);

/** Two letters alone would take any text that starts with "BM" for a picture. */
export function isBmp(start: Buffer): boolean {
  const at = bmpStart(start);
  return holdsText(start, 'BM', at) && start.length >= at + 26 && isHeaderSize(start.readUInt32LE(at + 14));
}

export function readBmp(bytes: Bytes): Header {
  const start = bytes.read(bmpStart(bytes.read(0, 2)), 26);
  const size =
    start.readUInt32LE(14) === firstOs2Header
      ? { width: start.readUInt16LE(18), height: start.readUInt16LE(20) }
      : // A negative height means only that the rows are stored from the top.
        { width: Math.abs(start.readInt32LE(18)), height: Math.abs(start.readInt32LE(22)) };
  return { format: 'bmp', size };
}
