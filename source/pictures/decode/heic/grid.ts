// A phone stores its picture as a grid of tiles, each of which can be decoded on its own.
import type { ByteRange, Bytes } from '../../../metadata/containers/bytes.js';
import { type Box, boxOf, contentOf } from '../../../metadata/containers/iso-media/boxes.js';
import {
  type Meta,
  associationsIn,
  heifItemsOf,
  locationsIn,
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

export interface TileItem {
  properties: Box[];
  /** Where it lies in the file, if in one piece. */
  span?: ByteRange;
}

export interface GridItem {
  grid: TileGrid;
  properties: Box[];
  tiles: TileItem[];
}

const hasAny = (properties: Box[], ...types: string[]): boolean =>
  properties.some(({ type }) => types.includes(type));

/** Transparency is a picture of its own, which need not be cut up in the same way. */
const holdsAlpha = (bytes: Bytes, { properties }: Meta): boolean =>
  properties.some(
    (box) => box.type === 'auxC' && /auxid:1|auxiliary:alpha/.test(contentOf(bytes, box).toString()),
  );

function layoutOf(content: Buffer, extent: Buffer): TileGrid | undefined {
  const sideBytes = content.readUInt8(1) & 1 ? 4 : 2;
  const [rows, columns] = [content.readUInt8(2) + 1, content.readUInt8(3) + 1];
  const [width, height] = [content.readUIntBE(4, sideBytes), content.readUIntBE(4 + sideBytes, sideBytes)];
  const tile = { width: extent.readUInt32BE(4), height: extent.readUInt32BE(8) };
  const fits = Math.ceil(width / tile.width) === columns && Math.ceil(height / tile.height) === rows;
  return fits ? { width, height, columns, count: rows * columns, tile } : undefined;
}

/** Undefined unless the main picture is just its tiles laid side by side, and then perhaps turned. */
export function plainGridIn(bytes: Bytes): GridItem | undefined {
  const meta = metaOf(bytes);
  const { primary } = meta;
  const isGrid = heifItemsOf(bytes, meta).some(({ id, type }) => id === primary && type === 'grid');
  const ids = referencesOf(bytes, meta).find(({ type, from }) => type === 'dimg' && from === primary)?.to;
  const [table, ...otherTables] = meta.propertyBoxes.filter(({ type }) => type === 'ipma');
  if (!isGrid || !ids || !table || otherTables.length > 0 || holdsAlpha(bytes, meta)) return undefined;

  // Each table is read once, since there may be a thousand tiles.
  const associations = associationsIn(contentOf(bytes, table));
  const locations = locationsIn(contentOf(bytes, boxOf(meta.boxes, 'iloc')));
  const propertiesOf = (id: number): Box[] =>
    (associations.get(id) ?? []).flatMap(({ index }) => meta.properties[index - 1] ?? []);
  const tiles = ids.map((id): TileItem => {
    const location = locations.get(id);
    const [only] = location?.inFile && location.extents.length === 1 ? location.extents : [];
    const span = only && { offset: (location?.base.value ?? 0) + only.offset.value, length: only.length };
    return { properties: propertiesOf(id), span };
  });
  const properties = propertiesOf(primary);
  if (hasAny(properties, 'clap') || tiles.some((tile) => hasAny(tile.properties, 'clap', 'irot', 'imir')))
    return undefined;

  const extent = contentOf(bytes, boxOf(tiles[0]?.properties ?? [], 'ispe'));
  const grid = layoutOf(contentOf(bytes, spansOf(bytes, meta, primary)[0]), extent);
  if (grid?.count !== tiles.length) return undefined;
  // To turn a picture with an odd side, libheif first smooths its colours across the tiles.
  if ((grid.width % 2 || grid.height % 2) && hasAny(properties, 'irot', 'imir')) return undefined;
  return { grid, properties, tiles };
}

/** The part of the picture that a tile covers. */
export function areaOf(
  { width, height, columns, tile }: TileGrid,
  index: number,
): Size & { left: number; top: number } {
  const [left, top] = [(index % columns) * tile.width, Math.floor(index / columns) * tile.height];
  return {
    left,
    top,
    width: Math.min(tile.width, width - left),
    height: Math.min(tile.height, height - top),
  };
}

/** Copies a tile's RGB pixels to their place among the picture's. A tile with no bytes comes out black. */
export function placeTile(pixels: Buffer, grid: TileGrid, index: number, data: Buffer): void {
  const { left, top, width, height } = areaOf(grid, index);
  for (let row = 0; row < height; row++) {
    const [from, to] = [row * grid.tile.width * 3, ((top + row) * grid.width + left) * 3];
    if (data.length > 0) pixels.set(data.subarray(from, from + width * 3), to);
    else pixels.fill(0, to, to + width * 3);
  }
}
