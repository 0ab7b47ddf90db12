// Canon's first RAW format, CIFF: heaps of records, each heap with its table at its end.
import { takenAt } from '../../dates/wall-clock.js';
import { imageTags, photoTags } from '../../exif/tags.js';
import { buildExif, numberField, textField } from '../../exif/tiff-writer.js';
import { clockwise } from '../../orientation.js';
import { type Bytes, type ByteRange, damaged, partCounter, partOf } from '../bytes.js';
import type { Header } from '../header.js';

const recordTypes = { camera: 0x080a, time: 0x180e, shape: 0x1810, preview: 0x2007, thumbnail: 0x2008 };

function recordsOf(bytes: Bytes): Map<number, ByteRange> {
  const records = new Map<number, ByteRange>();
  const count = partCounter();
  const readHeap = (heap: ByteRange, depth: number): void => {
    const content = partOf(bytes, heap);
    const tableAt = content.read(content.size - 4, 4).readUInt32LE();
    const table = content.read(tableAt + 2, content.read(tableAt, 2).readUInt16LE() * 10);
    for (let at = 0; at + 10 <= table.length; at += 10) {
      count();
      const type = table.readUInt16LE(at);
      const span = { length: table.readUInt32LE(at + 2), offset: heap.offset + table.readUInt32LE(at + 6) };
      // A record of up to eight bytes may lie in the table itself.
      if (type & 0x4000) records.set(type & 0x3fff, { offset: heap.offset + tableAt + at + 4, length: 8 });
      else if ([0x28, 0x30].includes((type >> 8) & 0x38) && depth < 8) readHeap(span, depth + 1);
      else records.set(type, span);
    }
  };
  const offset = bytes.read(2, 4).readUInt32LE();
  readHeap({ offset, length: bytes.size - offset }, 0);
  return records;
}

export function crwPreviews(bytes: Bytes): ByteRange[] {
  const records = recordsOf(bytes);
  return [recordTypes.preview, recordTypes.thumbnail].flatMap((type) => records.get(type) ?? []);
}

/** CIFF is older than EXIF, so what it says is put into an EXIF block here. */
export function readCrw(bytes: Bytes): Header {
  const records = recordsOf(bytes);
  const record = (type: number): Buffer | undefined => {
    const span = records.get(type);
    return span && partOf(bytes, span).read(0, 128);
  };
  const shape = record(recordTypes.shape);
  if (!shape) throw damaged('the RAW file is cut short: its list of contents is missing');
  const [make = '', model = ''] = record(recordTypes.camera)?.toString('latin1').split('\0') ?? [];
  // Seconds since 1970 on the camera's own clock.
  const seconds = record(recordTypes.time)?.readUInt32LE();
  const image = [
    textField(imageTags.make, make),
    textField(imageTags.model, model),
    numberField(imageTags.orientation, 'short', clockwise(shape.readInt32LE(12)), true),
  ];
  const photo = seconds ? [textField(photoTags.original, takenAt(seconds * 1000))] : [];
  const size = { width: shape.readUInt32LE(0), height: shape.readUInt32LE(4) };
  return { format: 'crw', size, exif: buildExif({ image, photo }, true) };
}
