// Turns a HEIC or AVIF picture by its `irot` and `imir` properties. No coded picture is touched.
import { Failure } from '../../system/errors.js';
import { type Bytes, inMemory } from '../containers/bytes.js';
import { type Box, boxOf, boxesIn, contentOf, makeBox } from '../containers/iso-media/boxes.js';
import {
  type Association,
  type Meta,
  associationsIn,
  locationsIn,
  metaOf,
  referencesOf,
} from '../containers/iso-media/heif-items.js';
import { turnIn } from '../containers/iso-media/heif.js';
import { integerBytes } from '../exif/tiff-writer.js';
import { combine, turnOf } from '../orientation.js';
import { spliced } from './splice.js';

const refusal = (cause: string): Failure =>
  new Failure({ cause, remedy: 'Use edit --angle, which saves a turned copy' });

/** The main picture, and those laid over it or shown for it: alpha, depth, gain map and thumbnails. */
function itemsToTurn(bytes: Bytes, meta: Meta): Set<number> {
  const items = new Set([meta.primary]);
  for (const { type, from, to } of referencesOf(bytes, meta)) {
    if (!to.includes(meta.primary)) continue;
    if (type === 'thmb' || type === 'auxl') items.add(from);
    // A tone-mapped picture is derived from the main one and its gain map.
    if (type === 'dimg' && to.length === 2) for (const item of [from, ...to]) items.add(item);
  }
  return items;
}

/** The format applies the rotation, anticlockwise, before the mirror. A mirror of 1 swaps left and right. */
function propertiesFor(orientation: number): Buffer[] {
  const { mirror, quarters } = turnOf(orientation);
  const rotation = makeBox('irot', Buffer.of((mirror ? quarters : -quarters) & 3));
  return mirror ? [rotation, makeBox('imir', Buffer.of(1))] : [rotation];
}

function associationBox(items: Map<number, Association[]>, properties: number): Buffer {
  const idSize = [...items.keys()].some((id) => id > 0xffff) ? 4 : 2;
  const size = properties > 127 ? 2 : 1;
  const entries = [...items].flatMap(([id, associations]) => [
    integerBytes(id, idSize, false),
    Buffer.of(associations.length),
    ...associations.map(({ index, essential }) =>
      integerBytes(index + (essential ? 1 << (size * 8 - 1) : 0), size, false),
    ),
  ]);
  return makeBox(
    'ipma',
    Buffer.of(idSize === 4 ? 1 : 0, 0, 0, size - 1),
    integerBytes(items.size, 4, false),
    ...entries,
  );
}

function turnedProperties(file: Buffer, meta: Meta, by: number): Buffer {
  const bytes = inMemory(file);
  const copyOf = ({ start, offset, length }: Box): Buffer => file.subarray(start, offset + length);
  const properties = meta.properties.map(copyOf);
  const tables = meta.propertyBoxes.filter(({ type }) => type === 'ipma');
  const items = new Map(
    tables.flatMap((table) => [...associationsIn(contentOf(bytes, table))]).sort(([a], [b]) => a - b),
  );
  const typeOf = ({ index }: Association): string => meta.properties[index - 1]?.type ?? '';
  const isTurn = (association: Association): boolean => ['irot', 'imir'].includes(typeOf(association));
  for (const item of itemsToTurn(bytes, meta)) {
    const old = items.get(item);
    if (!old) continue;
    const firstTurn = old.findIndex(isTurn);
    if (firstTurn >= 0 && old.findLastIndex((association) => typeOf(association) === 'clap') > firstTurn) {
      throw refusal('it is cropped after it is turned, which the format does not allow');
    }
    const turn = combine(
      turnIn(
        bytes,
        old.flatMap(({ index }) => meta.properties[index - 1] ?? []),
      ),
      by,
    );
    // Items may share a property, so none is altered: an equal one is used, or a new one added.
    const added = propertiesFor(turn).map((box) => ({
      index: properties.findIndex((other) => other.equals(box)) + 1 || properties.push(box),
      essential: true,
    }));
    items.set(item, [...old.filter((association) => !isTurn(association)), ...added]);
  }
  const others = meta.propertyBoxes.filter(({ type }) => type !== 'ipco' && type !== 'ipma').map(copyOf);
  return makeBox('iprp', makeBox('ipco', ...properties), associationBox(items, properties.length), ...others);
}

/** Moves on every offset in `iloc` that points at or past `from`. */
function shiftLocations(iloc: Buffer, from: number, by: number): void {
  for (const { inFile, base, extents } of locationsIn(iloc).values()) {
    const moved = inFile ? extents.filter(({ offset }) => base.value + offset.value >= from) : [];
    const pointers = moved.length > 0 && base.value >= from ? [base] : moved.map(({ offset }) => offset);
    for (const { value, at, size } of pointers) {
      if (size === 8) iloc.writeBigUInt64BE(BigInt(value + by), at);
      else iloc.writeUIntBE(value + by, at, size);
    }
  }
}

/** A Samsung motion photo ends with a table that holds the clip's offset from the start of the file. */
function shiftSamsungClip(file: Buffer, by: number): void {
  const boxes = boxesIn(inMemory(file));
  const [table, clip] = [boxOf(boxes, 'sefd'), boxOf(boxes, 'mpvd')];
  const label = 'MotionPhoto_Datampv2';
  const at = table ? file.indexOf(label, table.offset) + label.length : 0;
  if (clip && at > label.length && file.readUInt32BE(at) + by === clip.offset)
    file.writeUInt32BE(clip.offset, at);
}

export function turnedHeif(original: Buffer, by: number): Buffer {
  const file = Buffer.from(original);
  const bytes = inMemory(file);
  const top = boxesIn(bytes);
  if (boxOf(top, 'moov')) throw refusal('it is a sequence of pictures, which cannot be turned without loss');
  const meta = metaOf(bytes, top);
  const old = boxOf(meta.boxes, 'iprp');
  if (!old || meta.box.offset - meta.box.start !== 8)
    throw refusal('its list of properties is of a rare kind');
  const span = { offset: old.start, length: old.offset + old.length - old.start };
  const properties = turnedProperties(file, meta, by);
  const growth = properties.length - span.length;
  shiftLocations(contentOf(bytes, boxOf(meta.boxes, 'iloc')), span.offset + span.length, growth);
  file.writeUInt32BE(meta.box.length + 8 + growth, meta.box.start);
  const result = spliced(file, [{ ...span, bytes: properties }]);
  shiftSamsungClip(result, growth);
  return result;
}
