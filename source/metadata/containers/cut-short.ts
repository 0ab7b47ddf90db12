import type { Format } from '../formats.js';
import type { Bytes } from './bytes.js';
import { boxesIn } from './iso-media/boxes.js';

/** For the formats that keep metadata at their end, and state their length: whether a file falls short of it. */
export function isCutShort(bytes: Bytes, format: Format): boolean {
  if (format === 'webp') return bytes.read(4, 4).readUInt32LE() + 8 > bytes.size;
  const last = format === 'avif' ? boxesIn(bytes).at(-1) : undefined;
  return last !== undefined && last.start + bytes.read(last.start, 4).readUInt32BE() > bytes.size;
}
