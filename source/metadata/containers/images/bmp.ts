import { type Bytes, holdsText } from '../bytes.js';
import type { Header } from '../header.js';

/** The sizes of the header's versions. Two letters alone would take any text that starts with "BM" for a picture. */
const headerSizes = [12, 40, 52, 56, 64, 108, 124];

export const isBmp = (start: Buffer): boolean =>
  holdsText(start, 'BM') && start.length >= 26 && headerSizes.includes(start.readUInt32LE(14));

export function readBmp(bytes: Bytes): Header {
  const start = bytes.read(0, 26);
  const size =
    start.readUInt32LE(14) === 12
      ? { width: start.readUInt16LE(18), height: start.readUInt16LE(20) }
      : // A negative height means only that the rows are stored from the top.
        { width: Math.abs(start.readInt32LE(18)), height: Math.abs(start.readInt32LE(22)) };
  return { format: 'bmp', size };
}
