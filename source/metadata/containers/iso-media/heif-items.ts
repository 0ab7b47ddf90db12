// The tables in a HEIF file's `meta` box (ISO/IEC 23008-12): its items, where they lie, and their properties.
import { type Bytes, type ByteRange, damaged, partCounter } from '../bytes.js';
import { type Box, boxOf, boxesIn, childBoxesOf, contentOf, cursorIn } from './boxes.js';

export interface Meta {
  box: Box;
  boxes: Box[];
  primary: number;
  /** The boxes in `iprp`, and the properties in its `ipco`. */
  propertyBoxes: Box[];
  properties: Box[];
}

export function metaOf(bytes: Bytes, top = boxesIn(bytes)): Meta {
  const box = boxOf(top, 'meta');
  const boxes = childBoxesOf(bytes, box, 4);
  const primary = contentOf(bytes, boxOf(boxes, 'pitm'));
  if (!box || primary.length < 6) throw damaged('the file is cut short, or holds no still picture');
  const propertyBoxes = childBoxesOf(bytes, boxOf(boxes, 'iprp'));
  const properties = childBoxesOf(bytes, boxOf(propertyBoxes, 'ipco'));
  return { box, boxes, primary: primary.readUIntBE(4, primary[0] ? 4 : 2), propertyBoxes, properties };
}

/** A property of an item, by its place in `ipco`, counted from 1. */
export interface Association {
  index: number;
  essential: boolean;
}

export function associationsIn(ipma: Buffer): Map<number, Association[]> {
  const cursor = cursorIn(ipma);
  const idSize = cursor.next(1) ? 4 : 2;
  const size = cursor.next(3) & 1 ? 2 : 1;
  const flag = 1 << (size * 8 - 1);
  const items = new Map<number, Association[]>();
  const count = partCounter();
  for (let left = cursor.next(4); left > 0; left--) {
    const id = cursor.next(idSize);
    const values = Array.from({ length: cursor.next(1) }, () => (count(), cursor.next(size)));
    items.set(
      id,
      values.map((value) => ({ index: value & (flag - 1), essential: value >= flag })),
    );
  }
  return items;
}

/** An item's properties, in the order in which they apply. */
export function itemPropertiesOf(bytes: Bytes, meta: Meta, item: number): Box[] {
  return meta.propertyBoxes
    .filter(({ type }) => type === 'ipma')
    .slice(0, 4)
    .flatMap((ipma) => associationsIn(contentOf(bytes, ipma)).get(item) ?? [])
    .flatMap(({ index }) => meta.properties[index - 1] ?? []);
}

export interface Reference {
  type: string;
  from: number;
  to: number[];
}

export function referencesOf(bytes: Bytes, meta: Meta): Reference[] {
  const iref = boxOf(meta.boxes, 'iref');
  const idSize = iref && bytes.read(iref.offset, 1)[0] ? 4 : 2;
  return childBoxesOf(bytes, iref, 4).map((box) => {
    const cursor = cursorIn(contentOf(bytes, box));
    const from = cursor.next(idSize);
    return { type: box.type, from, to: Array.from({ length: cursor.next(2) }, () => cursor.next(idSize)) };
  });
}

export interface HeifItem {
  id: number;
  /** Four letters, such as `Exif` or `hvc1`; for a `mime` item, its media type. */
  type: string;
}

export function heifItemsOf(bytes: Bytes, meta: Meta): HeifItem[] {
  const iinf = boxOf(meta.boxes, 'iinf');
  return childBoxesOf(bytes, iinf, iinf && bytes.read(iinf.offset, 1)[0] ? 8 : 6).map((box) => {
    const entry = contentOf(bytes, box);
    const idSize = entry[0] === 3 ? 4 : 2;
    const type = entry.toString('latin1', 6 + idSize, 10 + idSize);
    const mediaType = type === 'mime' && entry.toString('latin1', 10 + idSize, 512).split('\0')[1];
    return { id: entry.readUIntBE(4, idSize), type: mediaType || type };
  });
}

/** A number in `iloc`, and where in that box's content it is written. */
export interface Pointer {
  value: number;
  at: number;
  size: number;
}

export interface ItemLocation {
  /** Its offsets count from the start of this file, and not from `idat` or within another file. */
  inFile: boolean;
  base: Pointer;
  extents: { offset: Pointer; length: number }[];
}

export function locationsIn(iloc: Buffer): Map<number, ItemLocation> {
  const cursor = cursorIn(iloc);
  const pointer = (size: number): Pointer => ({ at: cursor.at, size, value: cursor.next(size) });
  const version = cursor.next(4) >>> 24;
  const sizes = cursor.next(2);
  const idSize = version < 2 ? 2 : 4;
  const locations = new Map<number, ItemLocation>();
  const count = partCounter();
  for (let left = cursor.next(idSize); left > 0; left--) {
    count();
    const id = cursor.next(idSize);
    const method = version > 0 ? cursor.next(2) & 0xf : 0;
    const inFile = cursor.next(2) === 0 && method === 0;
    const base = pointer((sizes >> 4) & 0xf);
    const extents = Array.from({ length: cursor.next(2) }, () => {
      count();
      if (version > 0) cursor.next(sizes & 0xf);
      return { offset: pointer(sizes >> 12), length: cursor.next((sizes >> 8) & 0xf) };
    });
    locations.set(id, { inFile, base, extents });
  }
  return locations;
}

/** Where an item's content lies in the file. */
export function spansOf(bytes: Bytes, meta: Meta, item: number): ByteRange[] {
  const location = locationsIn(contentOf(bytes, boxOf(meta.boxes, 'iloc'))).get(item);
  const origin = location?.inFile ? 0 : boxOf(meta.boxes, 'idat')?.offset;
  if (!location || origin === undefined) return [];
  return location.extents.map(({ offset, length }) => ({
    offset: origin + location.base.value + offset.value,
    length,
  }));
}
