// A phone stores its picture as a grid of tiles, each of which can be decoded on its own.
import type { Bytes } from '../../../metadata/containers/bytes.js';
import { contentOf } from '../../../metadata/containers/iso-media/boxes.js';
import {
  associationsIn,
  heifItemsOf,
  itemPropertiesOf,
  metaOf,
  referencesOf,
  spansOf,
} from '../../../metadata/containers/iso-media/heif-items.js';
import type { Size } from '../../../system/settings/values.js';

/** As stored. Tiles are numbered row by row, and those at the right and the bottom may reach past the picture. */
export interface TileGrid extends Size {
  columns: number;
  count: number;
  tile: Size;
}

/** Undefined unless the main picture is just its tiles laid side by side, and then perhaps turned. */
export function plainGridIn(bytes: Bytes): TileGrid | undefined {
  const meta = metaOf(bytes);
  const { primary } = meta;
  const isGrid = heifItemsOf(bytes, meta).some(({ id, type }) => id === primary && type === 'grid');
  const tiles = referencesOf(bytes, meta).find(({ type, from }) => type === 'dimg' && from === primary)?.to;
  const [table, ...otherTables] = meta.propertyBoxes.filter(({ type }) => type === 'ipma');
  if (!isGrid || !tiles || !table || otherTables.length > 0) return undefined;

  const associations = associationsIn(contentOf(bytes, table));
  const has = (item: number, types: string[]): boolean =>
    (associations.get(item) ?? []).some(({ index }) =>
      types.includes(meta.properties[index - 1]?.type ?? ''),
    );
  if (has(primary, ['clap']) || tiles.some((tile) => has(tile, ['clap', 'irot', 'imir']))) return undefined;

  const layout = contentOf(bytes, spansOf(bytes, meta, primary)[0]);
  const sideBytes = layout.readUInt8(1) & 1 ? 4 : 2;
  const [rows, columns] = [layout.readUInt8(2) + 1, layout.readUInt8(3) + 1];
  const [width, height] = [layout.readUIntBE(4, sideBytes), layout.readUIntBE(4 + sideBytes, sideBytes)];
  const extent = contentOf(
    bytes,
    itemPropertiesOf(bytes, meta, tiles[0] ?? 0).find(({ type }) => type === 'ispe'),
  );
  const tile = { width: extent.readUInt32BE(4), height: extent.readUInt32BE(8) };
  // To turn a picture with an odd side, libheif first smooths its colours across the tiles.
  if ((width % 2 || height % 2) && has(primary, ['irot', 'imir'])) return undefined;
  const fits = Math.ceil(width / tile.width) === columns && Math.ceil(height / tile.height) === rows;
  return fits && tiles.length === rows * columns
    ? { width, height, columns, count: tiles.length, tile }
    : undefined;
}

/** Copies a tile's RGB pixels to their place among the picture's. A tile with no bytes comes out black. */
export function placeTile(pixels: Buffer, grid: TileGrid, index: number, data: Buffer): void {
  const { width, height, columns, tile } = grid;
  const [left, top] = [(index % columns) * tile.width, Math.floor(index / columns) * tile.height];
  const rowBytes = Math.min(tile.width, width - left) * 3;
  for (let row = 0; row < Math.min(tile.height, height - top); row++) {
    const [from, to] = [row * tile.width * 3, ((top + row) * width + left) * 3];
    if (data.length > 0) pixels.set(data.subarray(from, from + rowBytes), to);
    else pixels.fill(0, to, to + rowBytes);
  }
}
