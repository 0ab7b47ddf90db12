// A grid's tiles as one plain HEVC stream, with a frame for each.
import type { Bytes } from '../../../metadata/containers/bytes.js';
import { contentOf, cursorIn } from '../../../metadata/containers/iso-media/boxes.js';
import type { TileItem } from './grid.js';

const startCode = Buffer.of(0, 0, 0, 1);

/** The `hvcC` box: 8 bits, and colour at half size both ways. */
const isUsualKind = (settings: Buffer): boolean =>
  (settings.readUInt8(16) & 3) === 1 && ((settings.readUInt8(17) | settings.readUInt8(18)) & 7) === 0;

/** Units below 32 are parts of a frame. Those of an IDR frame refer to no other, and come out in the order given. */
function standsAlone(unit: Buffer): boolean {
  const type = (unit.readUInt8() >> 1) & 63;
  return type >= 32 || type === 19 || type === 20;
}

function unitAt(content: Buffer, cursor: ReturnType<typeof cursorIn>, lengthBytes: number): Buffer {
  const length = cursor.next(lengthBytes);
  if (cursor.at + length > content.length) throw new RangeError('a unit is cut short');
  return content.subarray(cursor.at, (cursor.at += length));
}

function unitsOf(settings: Buffer, data: Buffer): Buffer[] {
  const units: Buffer[] = [];
  const lists = Object.assign(cursorIn(settings), { at: 22 });
  for (let left = lists.next(1); left > 0; left--) {
    lists.next(1); // The type of the units in this list.
    for (let count = lists.next(2); count > 0; count--) units.push(unitAt(settings, lists, 2));
  }
  const lengthBytes = (settings.readUInt8(21) & 3) + 1;
  for (const cursor = cursorIn(data); cursor.at < data.length;) units.push(unitAt(data, cursor, lengthBytes));
  return units;
}

/** Undefined unless they are coded as phones do it. It throws a RangeError where one is damaged. */
export function hevcStreamOf(bytes: Bytes, tiles: readonly TileItem[]): Buffer | undefined {
  const parts: Buffer[] = [];
  let room = bytes.size;
  for (const { properties, span } of tiles) {
    const box = properties.find(({ type }) => type === 'hvcC');
    // Tiles may share their bytes, and so come to far more than the file holds.
    if (!box || box.length > 4096 || !span || (room -= span.length) < 0) return undefined;
    const [settings, data] = [contentOf(bytes, box), bytes.read(span.offset, span.length)];
    const units = isUsualKind(settings) && data.length === span.length ? unitsOf(settings, data) : undefined;
    if (!units?.every(standsAlone)) return undefined;
    for (const unit of units) parts.push(startCode, unit);
  }
  return Buffer.concat(parts);
}
