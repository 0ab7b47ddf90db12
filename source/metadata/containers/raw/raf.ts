// Fujifilm's RAW format: a fixed header that points to a whole JPEG, which holds the metadata.
import type { Size } from '../../../system/settings/values.js';
import { type Bytes, type ByteRange, partOf, unlessDamaged } from '../bytes.js';
import type { Header } from '../header.js';
import { frameOf, jpegBlocks, segmentsOf } from '../images/jpeg.js';

function spanAt(bytes: Bytes, at: number): ByteRange {
  const pointer = bytes.read(at, 8);
  return { offset: pointer.readUInt32BE(0), length: pointer.readUInt32BE(4) };
}

export const rafPreview = (bytes: Bytes): ByteRange => spanAt(bytes, 84);

const croppedSize = 0x111;

function fullFrame(bytes: Bytes): Size | undefined {
  const records = partOf(bytes, spanAt(bytes, 92)).read(0, 65_536);
  for (let at = 4; at < records.length; at += 4 + records.readUInt16BE(at + 2)) {
    if (records.readUInt16BE(at) === croppedSize) {
      return { height: records.readUInt16BE(at + 4), width: records.readUInt16BE(at + 6) };
    }
  }
  return undefined;
}

export function readRaf(bytes: Bytes): Header {
  const preview = partOf(bytes, rafPreview(bytes));
  const segments = segmentsOf(preview);
  const size = unlessDamaged(() => fullFrame(bytes)) ?? frameOf(preview, segments);
  return { format: 'raf', size, ...jpegBlocks(preview, segments) };
}
