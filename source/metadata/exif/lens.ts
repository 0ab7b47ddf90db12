// The lens, from the maker notes of cameras that don't name it in EXIF proper.
import { type Bytes, holdsText, partOf } from '../containers/bytes.js';
import { imageTags, photoTags } from './tags.js';
import {
  type TiffEntry,
  type Tiff,
  directoryAt,
  integerAt,
  integerOf,
  integersOf,
  openTiff,
  types,
  valueOf,
} from './tiff.js';

function textOf(tiff: Tiff, entry: TiffEntry | undefined): string | undefined {
  const text = valueOf(tiff, entry)?.toString('latin1', 0, 256).split('\0')[0]?.trim();
  return text && /^[ -~]+$/.test(text) ? text : undefined;
}

/** A lens that tells the camera nothing is given as 0 or 1 mm. */
function focalRange(shortest = 0, longest = 0): string | undefined {
  if (shortest <= 1 || longest < shortest || longest > 5200) return undefined;
  const ends = new Set([shortest, longest].map((length) => Number(length.toFixed(1))));
  return `${[...ends].join('-')}mm`;
}

/** A note keeps its byte order when an editor changes that of the block. No directory has 256 entries. */
function inOwnOrder(tiff: Tiff, directory: number): Tiff {
  const [first, second] = tiff.bytes.read(directory, 2);
  return { ...tiff, littleEndian: first !== 0 && second === 0 };
}

const canonTags = { settings: 1, lens: 0x95 };

function canonLens(block: Tiff, note: TiffEntry): string | undefined {
  const ordered = inOwnOrder(block, note.offset);
  // Its offsets count from the block. Its last bytes may say where it lay, before some editor moved it.
  const footer = block.bytes.read(note.offset + note.length - 8, 8);
  const start = /^(II\*\0|MM\0\*)/.test(footer.toString('latin1'))
    ? integerAt(ordered, footer, 4, 4)
    : note.offset;
  const tiff = { ...ordered, bytes: partOf(block.bytes, { offset: note.offset - start, length: Infinity }) };
  const directory = directoryAt(tiff, start);
  const [longest = 0, shortest = 0, unitsInMillimetre] = integersOf(
    tiff,
    directory.get(canonTags.settings),
    26,
  ).slice(23);
  const units = unitsInMillimetre || 1;
  return textOf(tiff, directory.get(canonTags.lens)) ?? focalRange(shortest / units, longest / units);
}

const olympusTags = { equipment: 0x2010, lens: 0x203, shortest: 0x207, longest: 0x208 };

/** The oldest counts its offsets from the block, and the others from the note. */
const olympusNotes = [
  { signature: 'OLYMP\0', start: 8, fromNote: false },
  { signature: 'OLYMPUS\0', start: 12, fromNote: true },
  { signature: 'OM SYSTEM\0', start: 16, fromNote: true },
];

function olympusLens(block: Tiff, note: TiffEntry): string | undefined {
  const head = block.bytes.read(note.offset, 16);
  const kind = olympusNotes.find(({ signature }) => holdsText(head, signature));
  if (!kind) return undefined;
  const origin = kind.fromNote ? note.offset : 0;
  const start = note.offset - origin + kind.start;
  const tiff = inOwnOrder(
    { ...block, bytes: partOf(block.bytes, { offset: origin, length: Infinity }) },
    start,
  );
  const link = directoryAt(tiff, start).get(olympusTags.equipment);
  // Older cameras hold the directory as the tag's value, and newer ones point to it.
  const equipment = directoryAt(tiff, link?.type === types.undefined ? link.offset : integerOf(tiff, link));
  const number = (tag: number): number | undefined => integerOf(tiff, equipment.get(tag));
  return (
    textOf(tiff, equipment.get(olympusTags.lens)) ??
    focalRange(number(olympusTags.shortest), number(olympusTags.longest))
  );
}

/** `block` is an EXIF block, or a whole file that is TIFF inside. Gives the lens's name, or else its focal range. */
export function lensInMakerNote(block: Bytes): string | undefined {
  const tiff = openTiff(block);
  if (!tiff || tiff.big) return undefined;
  const first = directoryAt(tiff, tiff.first);
  const note = directoryAt(tiff, integerOf(tiff, first.get(imageTags.photo))).get(photoTags.makerNote);
  if (!note || note.length < 16) return undefined;
  const isCanon = textOf(tiff, first.get(imageTags.make))?.startsWith('Canon');
  return isCanon ? canonLens(tiff, note) : olympusLens(tiff, note);
}
