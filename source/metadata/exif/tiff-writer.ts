// Makes TIFF directories: a new EXIF block, or a changed copy of a directory at the end of an old one.
import { Failure } from '../../system/errors.js';
import { inMemory } from '../containers/bytes.js';
import { imageTags } from './tags.js';
import {
  type Directory,
  type Tiff,
  directoryAt,
  nextDirectory,
  openTiff,
  typeSizes,
  types,
  valueOf,
  integerAt,
} from './tiff.js';

/** A value as it is stored, already in the byte order of the block that it is for. */
export interface TiffField {
  tag: number;
  type: number;
  count: number;
  value: Buffer;
}

export interface TiffFields {
  image: TiffField[];
  photo?: TiffField[];
  gps?: TiffField[];
}

export function integerBytes(value: number, size: number, littleEndian: boolean): Buffer {
  const buffer = Buffer.alloc(size);
  if (littleEndian) buffer.writeUIntLE(value, 0, size);
  else buffer.writeUIntBE(value, 0, size);
  return buffer;
}

export function textField(tag: number, text: string): TiffField {
  const value = Buffer.from(`${text}\0`);
  return { tag, type: types.ascii, count: value.length, value };
}

export function numberField(
  tag: number,
  type: 'short' | 'long',
  value: number,
  littleEndian: boolean,
): TiffField {
  return {
    tag,
    type: types[type],
    count: 1,
    value: integerBytes(value, type === 'short' ? 2 : 4, littleEndian),
  };
}

/** Copies the entries that pass a test out of a directory. */
export function fieldsOf(tiff: Tiff, directory: Directory, keep: (tag: number) => boolean): TiffField[] {
  const fields: TiffField[] = [];
  let room = 60_000; // What one JPEG segment holds, less the directories.
  for (const entry of directory.values()) {
    const value = keep(entry.tag) && entry.length <= room ? valueOf(tiff, entry) : undefined;
    if (!value) continue;
    room -= value.length;
    fields.push({ tag: entry.tag, type: entry.type, count: entry.count, value });
  }
  return fields;
}

/** A directory that will lie at `offset`, followed by its long values. `kept` are twelve-byte entries to take as they are. */
function directoryBytes(
  fields: TiffField[],
  offset: number,
  littleEndian: boolean,
  kept: Buffer[] = [],
  next = 0,
): Buffer {
  const word = (value: number, size: number): Buffer => integerBytes(value, size, littleEndian);
  const values: Buffer[] = [];
  let end = offset + 2 + (fields.length + kept.length) * 12 + 4;
  const entries = fields.map(({ tag, type, count, value }) => {
    const entry = Buffer.concat(
      [word(tag, 2), word(type, 2), word(count, 4), value.length > 4 ? word(end, 4) : value],
      12,
    );
    if (value.length > 4) {
      values.push(value, Buffer.alloc(value.length % 2));
      end += value.length + (value.length % 2);
    }
    return entry;
  });
  const tagOf = (entry: Buffer): number => integerAt({ littleEndian }, entry, 0, 2);
  const sorted = [...kept, ...entries].sort((a, b) => tagOf(a) - tagOf(b));
  return Buffer.concat([word(sorted.length, 2), ...sorted, word(next, 4), ...values]);
}

/** A new block that holds just these fields. */
export function buildExif({ image, photo = [], gps = [] }: TiffFields, littleEndian: boolean): Buffer {
  const children = [
    { tag: imageTags.photo, fields: photo },
    { tag: imageTags.gps, fields: gps },
  ].filter(({ fields }) => fields.length > 0);
  const first = (links: number[]): Buffer =>
    directoryBytes(
      [
        ...image,
        ...children.map(({ tag }, index) => numberField(tag, 'long', links[index] ?? 0, littleEndian)),
      ],
      8,
      littleEndian,
    );
  let end = 8 + first([]).length;
  const links: number[] = [];
  const below = children.map(({ fields }) => {
    const bytes = directoryBytes(fields, end, littleEndian);
    links.push(end);
    end += bytes.length;
    return bytes;
  });
  const start = [Buffer.from(littleEndian ? 'II*\0' : 'MM\0*'), integerBytes(8, 4, littleEndian)];
  return Buffer.concat([...start, first(links), ...below]);
}

/**
 * Sets fields in the first directory of a block or a TIFF file. Nothing that is there moves, because maker notes
 * hold offsets that only their makers understand: a value is overwritten where it lies, or else a new copy of the
 * directory is appended.
 */
export function withFields(block: Buffer | undefined, make: (littleEndian: boolean) => TiffField[]): Buffer {
  const tiff = block && openTiff(inMemory(block));
  if (!tiff) return buildExif({ image: make(false) }, false);
  const { littleEndian, first } = tiff;
  const fields = make(littleEndian);
  const directory = directoryAt(tiff, first);
  const result = Buffer.concat([block], block.length);
  const added = fields.filter(({ tag, type, value }) => {
    const entry = directory.get(tag);
    if (entry?.type !== type || entry.length !== value.length) return true;
    value.copy(result, entry.offset);
    return false;
  });
  if (added.length === 0) return result;
  if (tiff.big)
    throw new Failure({
      cause: 'tags cannot be added to a BigTIFF file',
      remedy: 'Use edit, which saves it anew',
    });

  const count = first + 2 <= block.length ? integerAt(tiff, block, first, 2) : 0;
  const kept = Array.from({ length: count }, (_, index) =>
    result.subarray(first + 2 + index * 12).subarray(0, 12),
  )
    .filter((entry) => entry.length === 12)
    .filter((entry) => !added.some(({ tag }) => tag === integerAt(tiff, entry, 0, 2)));
  const end = block.length + (block.length % 2);
  const copy = directoryBytes(added, end, littleEndian, kept, nextDirectory(tiff, first));
  integerBytes(end, 4, littleEndian).copy(result, 4);
  return Buffer.concat([result, Buffer.alloc(end - block.length), copy]);
}

/** The same field in the other byte order. */
export function swapped(field: TiffField): TiffField {
  const value = Buffer.from(field.value);
  const size =
    field.type === types.rational || field.type === types.signedRational ? 4 : typeSizes[field.type];
  return {
    ...field,
    value: size === 2 ? value.swap16() : size === 4 ? value.swap32() : size === 8 ? value.swap64() : value,
  };
}

/** Adds fields, in the file's own byte order, to a TIFF file that has no EXIF or GPS directory yet. */
export function withDirectories(
  file: Buffer,
  { image, photo = [], gps = [] }: TiffFields,
  littleEndian: boolean,
): Buffer {
  const parts = [file, Buffer.alloc(file.length % 2)];
  const links = [
    { tag: imageTags.photo, fields: photo },
    { tag: imageTags.gps, fields: gps },
  ]
    .filter(({ fields }) => fields.length > 0)
    .map(({ tag, fields }) => {
      const offset = parts.reduce((sum, { length }) => sum + length, 0);
      parts.push(directoryBytes(fields, offset, littleEndian));
      return numberField(tag, 'long', offset, littleEndian);
    });
  return withFields(Buffer.concat(parts), () => [...image, ...links]);
}
