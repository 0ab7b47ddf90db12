// A scan's dots an inch say how large it prints, so an edit keeps them.
import { readFile } from 'node:fs/promises';
import type { Sharp } from 'sharp';
import { jpegSegment, markers } from '../../metadata/containers/images/jpeg.js';
import { integerBytes } from '../../metadata/exif/tiff-writer.js';
import { type Blocks, spliced } from '../../metadata/rewrite/splice.js';
import { onDisk } from '../../system/files/names.js';
import { decode } from '../decode/decode.js';
import type { PictureSource } from '../decode/source.js';
import { type Encoded, encodeWith } from '../encode.js';
import type { OutputFormat } from '../output-formats.js';
import { open } from '../sharp.js';

/** What sharp assumes of a file that states none. */
const usual = 72;
/** JFIF holds it in 16 bits. */
const highest = 65_535;

async function densityOf(source: PictureSource): Promise<number> {
  const { path, format } = source;
  if (!['jpeg', 'png', 'tiff'].includes(format)) return usual;
  // sharp can't open every TIFF as it is.
  const image =
    format === 'tiff' ? await decode(source) : open(await readFile(onDisk(path)), { unlimited: true });
  const { density = usual } = await image.metadata();
  return density >= 1 && density <= highest ? Math.round(density) : usual;
}

/** `encodeWith`, at the density of the source. */
export async function encodeLike(
  source: PictureSource,
  image: Sharp,
  format: OutputFormat,
  quality: number,
  blocks?: Blocks,
): Promise<Encoded> {
  const density = await densityOf(source);
  const encoded = await encodeWith(
    format === 'png' || format === 'tiff' ? image.withDensity(density) : image,
    format,
    quality,
    blocks,
  );
  if (format !== 'jpeg' || density === usual) return encoded;
  // sharp would put it in an EXIF block of its own. JFIF: a version, inches, both densities, and no thumbnail.
  const dots = integerBytes(density, 2, false);
  const bytes = jpegSegment(markers.app0, 'JFIF\0\x01\x02\x01', dots, dots, '\0\0');
  return { ...encoded, bytes: spliced(encoded.bytes, [{ offset: 2, length: 0, bytes }]) };
}
