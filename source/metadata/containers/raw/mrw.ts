// Minolta's RAW format: a few named blocks before the sensor data, one of which is a TIFF with the metadata.
import { buildExif } from '../../exif/tiff-writer.js';
import { openTiff } from '../../exif/tiff.js';
import { type Bytes, damaged, partCounter, partOf } from '../bytes.js';
import type { Header } from '../header.js';
import { describingFields } from '../images/tiff.js';

function blocksOf(bytes: Bytes): Map<string, Bytes> {
  const blocks = new Map<string, Bytes>();
  const count = partCounter();
  const end = Math.min(bytes.size, 8 + bytes.read(4, 4).readUInt32BE());
  for (let at = 8; at + 8 <= end;) {
    count();
    const head = bytes.read(at, 8);
    const length = head.readUInt32BE(4);
    blocks.set(head.toString('latin1', 1, 4), partOf(bytes, { offset: at + 8, length }));
    at += 8 + length;
  }
  return blocks;
}

export function readMrw(bytes: Bytes): Header {
  const blocks = blocksOf(bytes);
  const shape = blocks.get('PRD')?.read(12, 4);
  if (!shape) throw damaged('the RAW file is cut short: its list of contents is missing');
  const metadata = blocks.get('TTW');
  const tiff = metadata && openTiff(metadata);
  return {
    format: 'mrw',
    size: { width: shape.readUInt16BE(2), height: shape.readUInt16BE(0) },
    exif: tiff && buildExif(describingFields(tiff), tiff.littleEndian),
  };
}
