// HEIC and AVIF.
import type { Size } from '../../../system/settings/values.js';
import { clockwise, combine, flips, turnedSize } from '../../orientation.js';
import { isNote } from '../../provenance/note.js';
import { type Bytes, type ByteRange, damaged, unlessDamaged } from '../bytes.js';
import type { Header } from '../header.js';
import { type Box, boxOf, boxesIn, contentOf } from './boxes.js';
import { type Meta, heifItemsOf, metaOf, itemPropertiesOf, referencesOf, spansOf } from './heif-items.js';
import { firstFrameOf, hasStill } from './sequence.js';

/** The turn that an item's `irot` and `imir` properties make. The first counts anticlockwise. */
export function turnIn(bytes: Bytes, properties: Box[]): number {
  return properties.reduce((turn, { type, offset }) => {
    const value = type === 'irot' || type === 'imir' ? bytes.read(offset, 1).readUInt8() : 0;
    if (type === 'imir') return combine(turn, value & 1 ? flips.horizontal : flips.vertical);
    return combine(turn, clockwise(-90 * (value & 3)));
  }, 1);
}

function storedSize(bytes: Bytes, properties: Box[]): Size {
  const extent = contentOf(bytes, boxOf(properties, 'ispe'));
  if (extent.length < 12) throw damaged('the picture has no size');
  const cropAt = properties.findIndex(({ type }) => type === 'clap');
  if (cropAt < 0) return { width: extent.readUInt32BE(4), height: extent.readUInt32BE(8) };
  const crop = contentOf(bytes, properties[cropAt]);
  const side = (at: number): number => Math.round(crop.readUInt32BE(at) / (crop.readUInt32BE(at + 4) || 1));
  return turnedSize({ width: side(0), height: side(8) }, turnIn(bytes, properties.slice(0, cropAt)));
}

export const itemTypes = { exif: 'Exif', xmp: 'application/rdf+xml' };

/** Where the main picture's EXIF or XMP lies. A gain map or a depth map may have its own. */
export function metadataSpans(bytes: Bytes, meta: Meta, wanted: string): ByteRange[] {
  const describing = referencesOf(bytes, meta).filter(({ type }) => type === 'cdsc');
  const ofOthers = new Set(describing.filter(({ to }) => !to.includes(meta.primary)).map(({ from }) => from));
  const items = heifItemsOf(bytes, meta).filter(({ type }) => type === wanted);
  const item =
    items.find(({ id }) => !ofOthers.has(id)) ?? (wanted === itemTypes.exif ? items[0] : undefined);
  return item ? spansOf(bytes, meta, item.id).slice(0, 8) : [];
}

/** The main picture's ICC profile, or else the number of its colour primaries in ITU-T H.273. */
export function heifColour(bytes: Bytes): Buffer | number | undefined {
  const meta = metaOf(bytes);
  // A picture made of tiles may leave its colours to them.
  const tile = referencesOf(bytes, meta).find(({ type, from }) => type === 'dimg' && from === meta.primary)
    ?.to[0];
  const colours = [meta.primary, tile ?? meta.primary]
    .flatMap((item) => itemPropertiesOf(bytes, meta, item))
    .filter(({ type }) => type === 'colr')
    .map((box) => contentOf(bytes, box));
  const profile = colours.find((colour) => /^(prof|rICC)/.test(colour.toString('latin1', 0, 4)));
  return profile ? Buffer.from(profile.subarray(4)) : colours[0]?.readUInt16BE(4);
}

/** The sizes, as displayed, of the main picture's thumbnails. */
export function heifThumbnails(bytes: Bytes): Size[] {
  const meta = metaOf(bytes);
  return referencesOf(bytes, meta)
    .filter(({ type, to }) => type === 'thmb' && to.includes(meta.primary))
    .slice(0, 4)
    .map(({ from }) => itemPropertiesOf(bytes, meta, from))
    .map((properties) => turnedSize(storedSize(bytes, properties), turnIn(bytes, properties)));
}

export function readHeif(bytes: Bytes, format: 'heic' | 'avif'): Header {
  const top = boxesIn(bytes);
  const isSequence = boxOf(top, 'moov') !== undefined;
  if (isSequence && !hasStill(bytes, top))
    return { format, size: firstFrameOf(bytes, top).size, animated: true };
  const meta = metaOf(bytes, top);
  const properties = itemPropertiesOf(bytes, meta, meta.primary);
  const block = (type: string): Buffer | undefined => {
    const spans = unlessDamaged(() => metadataSpans(bytes, meta, type)) ?? [];
    return spans.length > 0 ? Buffer.concat(spans.map((span) => contentOf(bytes, span))) : undefined;
  };
  const exif = block(itemTypes.exif);
  const spare = top.filter(({ type, length }) => type === 'free' && length < 16_384);
  return {
    format,
    size: storedSize(bytes, properties),
    turn: turnIn(bytes, properties),
    animated: isSequence && format === 'avif',
    // The item starts with the count of bytes to skip before the block.
    exif: exif && unlessDamaged(() => exif.subarray(4 + exif.readUInt32BE())),
    xmp: block(itemTypes.xmp),
    note: spare.map((box) => contentOf(bytes, box).toString()).findLast(isNote),
  };
}
