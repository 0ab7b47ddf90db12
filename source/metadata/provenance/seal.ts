// A picture that tintype makes carries a seal. It says what the picture was made from, and proves that nobody has
// changed it since, and so that it can be replaced without loss.
import { basename } from 'node:path';
import { digest } from '../../system/files/files.js';
import { inMemory } from '../containers/bytes.js';
import { jpegSegment, segmentsOf } from '../containers/images/jpeg.js';
import { pngChunk } from '../containers/images/png.js';
import { makeBox } from '../containers/iso-media/boxes.js';
import type { Format } from '../formats.js';
import { spliced } from '../rewrite/splice.js';
import { webpChunk } from '../rewrite/webp.js';

/** Both are digests, which give nothing away. */
export interface Seal {
  /** Of which photo it is. */
  origin: string;
  /** Of all that went into it, where that is to be checked for staleness. */
  recipe: string;
}

/** Tells photos apart, and stays the same when one is moved, turned or edited. */
export const originOf = ({ path, taken }: { path: string; taken: string }): string =>
  digest(`${basename(path)} ${taken}`);

const label = 'tintype-seal ';
/** Version 1 differs only in that a JPEG had it in APP15, which other programs warn of. */
const version = 2;
const blank = '0'.repeat(digest('').length);
const pattern = new RegExp(`^${label}[12] (\\w+) (\\w+) (\\w{${blank.length}})`);
const app11 = 0xeb;
/** ISO/IEC 18477-3 puts boxes in a JPEG: the letters JP, the box's number and the part's, and then the box. */
const boxSegment = (box: Buffer): Buffer => jpegSegment(app11, 'JP\0\x01\0\0\0\x01', box);

/** Each format has a place for what readers are to pass over. */
function withText(file: Buffer, format: Format, text: Buffer): Buffer {
  const insert = (offset: number, bytes: Buffer): Buffer => spliced(file, [{ offset, length: 0, bytes }]);
  if (format === 'jpeg') {
    const tables = segmentsOf(inMemory(file)).find(({ marker }) => marker >> 4 !== 0xe);
    return insert((tables?.offset ?? 6) - 4, boxSegment(makeBox('free', text)));
  }
  if (format === 'png') return insert(file.length - 12, pngChunk('tnTP', text));
  if (format !== 'webp') return Buffer.concat([file, format === 'avif' ? makeBox('free', text) : text]);
  const result = Buffer.concat([file, webpChunk('TNTP', text)]);
  result.writeUInt32LE(result.length - 8, 4);
  return result;
}

/** Of all but the checksum itself and the four bytes after it, where a PNG chunk keeps its own. */
const checksumAround = (file: Buffer, at: number): string =>
  digest(Buffer.concat([file.subarray(0, at), file.subarray(at + blank.length + 4)]));

export function sealed(file: Buffer, format: Format, { origin, recipe }: Seal): Buffer {
  const start = `${label}${version} ${origin} ${recipe} `;
  const draft = withText(file, format, Buffer.from(start + blank));
  const checksum = checksumAround(draft, draft.lastIndexOf(start) + start.length);
  return withText(file, format, Buffer.from(start + checksum));
}

/** `undefined` where there is no seal, or the file has been changed since it was sealed. */
export function sealOn(file: Buffer): Seal | undefined {
  const at = file.lastIndexOf(label);
  const [all, origin, recipe, checksum] =
    (at >= 0 && pattern.exec(file.toString('latin1', at, at + 128))) || [];
  if (!all || !origin || !recipe) return undefined;
  return checksum === checksumAround(file, at + all.length - blank.length) ? { origin, recipe } : undefined;
}
