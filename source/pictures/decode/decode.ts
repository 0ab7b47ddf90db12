// Any photo as a sharp picture: upright, in sRGB, and not yet scaled.
import { readFile } from 'node:fs/promises';
import type { Sharp } from 'sharp';
import { type Bytes, inMemory, unlessDamaged, withFile } from '../../metadata/containers/bytes.js';
import type { Header } from '../../metadata/containers/header.js';
import { isCutJpeg } from '../../metadata/containers/images/jpeg-end.js';
import { firstLayoutOf, photometrics } from '../../metadata/containers/images/tiff-layout.js';
import { heifColour } from '../../metadata/containers/iso-media/heif.js';
import { asStill } from '../../metadata/containers/iso-media/sequence.js';
import { kindOf } from '../../metadata/formats.js';
import { turnedSize } from '../../metadata/orientation.js';
import { headerOf } from '../../metadata/read.js';
import { jpegWith } from '../../metadata/rewrite/jpeg.js';
import { Failure, type Problem, isOutOfMemory } from '../../system/errors.js';
import { onDisk } from '../../system/files/names.js';
import { limits } from '../../system/limits.js';
import type { Size } from '../../system/settings/values.js';
import { fromPixels, inputFor, open, pixelsOf, refuseIfOver, smallerCopy } from '../sharp.js';
import { bareTiff } from './bare-tiff.js';
import { cutShortWarning, refuseIfMissing } from './cut-short.js';
import { decodeInWorker } from './decoders.js';
import { embeddedPictureFor } from './embedded.js';
import { carriesSrgb, impliedProfile, profileFor } from './jpeg.js';
import { decodeJxl } from './jxl.js';
import { posterOf } from './poster.js';
import { heifProfile } from './profiles.js';
import { rawPreview } from './raw.js';
import { type ResizeMode, type PictureSource, scaledTo } from './source.js';
import { decodeTiff } from './tiff/tiff.js';
import { withOrientation } from './upright.js';

export interface DecodeOptions {
  /** The box that the picture will be scaled to, so that no more need be decoded. */
  size?: Size;
  mode?: ResizeMode;
  /** `faithful` allows an embedded picture that is large enough, where the file shows no sign of an edit. */
  embedded?: 'never' | 'faithful';
  signal?: AbortSignal;
  /** Told where only a part of the picture is left. */
  warn?: (problem: Problem) => void;
}

function refuseIfTooLarge({ format, size, interlaced }: Header, orientation: number | null): void {
  if (!size) return;
  const streams =
    !interlaced && (format === 'jpeg' || format === 'tiff' || (format === 'png' && (orientation ?? 1) === 1));
  refuseIfOver(
    streams ? limits.pixels : limits.pixelsInMemory,
    size,
    `for this kind of ${format.toUpperCase()}`,
    smallerCopy,
  );
}

async function decodeJpeg(path: string, header: Header, shrinks: boolean): Promise<Sharp> {
  const { profile, isWide, ignoreIcc } = withFile(path, (bytes) => ({
    profile: impliedProfile(bytes, header),
    isWide: profileFor(bytes, header)?.toString('latin1', 16, 20) === 'RGB ',
    ignoreIcc: carriesSrgb(bytes),
  }));
  const input = profile ? jpegWith(await readFile(onDisk(path)), { profile }) : await inputFor(path);
  // Converting colours takes longer than decoding. Asked in this way, sharp does it after scaling, on fewer pixels.
  if (isWide && shrinks)
    return open(input, { ignoreIcc: true }).withIccProfile('srgb', { attach: false }).autoOrient();
  return open(input, { ignoreIcc }).autoOrient();
}

/** libvips applies the container's turn itself, but not colours that are only named. */
async function decodeAvif(path: string, { animated }: Header): Promise<Sharp> {
  const still = animated ? asStill(await readFile(onDisk(path)), 'avif') : undefined;
  const colourIn = (bytes: Bytes) => unlessDamaged(() => heifColour(bytes));
  const colour = still ? colourIn(inMemory(still)) : withFile(path, colourIn);
  const profile = typeof colour === 'number' ? heifProfile(colour) : undefined;
  const image = open(still ?? (await inputFor(path)));
  if (!profile) return image;
  const pixels = await pixelsOf(image.toColourspace('srgb'));
  return open(bareTiff(pixels.data, pixels, pixels.channels, profile), { unlimited: true });
}

/** A RAW file with no other preview may still start with a small compressed picture that sharp can read. */
async function plainStartOf({ path, orientation }: PictureSource): Promise<Sharp> {
  const none = new Failure({
    cause: 'the RAW file holds no preview, and its sensor data is unsupported',
    remedy: 'Develop it with a RAW converter',
  });
  const first = withFile(path, firstLayoutOf);
  if (first?.photometric !== photometrics.rgb && first?.photometric !== photometrics.yCbCr) throw none;
  try {
    const image = open(await inputFor(path), { failOn: 'truncated' });
    return await withOrientation(fromPixels(await pixelsOf(image)), orientation);
  } catch (error) {
    throw error instanceof Failure && !isOutOfMemory(error) ? none : error;
  }
}

export async function decode(
  source: PictureSource,
  { size, mode, embedded, signal, warn }: DecodeOptions = {},
): Promise<Sharp> {
  const { path, width, height, orientation } = source;
  const needed = size && width && height ? scaledTo({ width, height }, size, mode) : undefined;
  if (kindOf(source.format) === 'raw') {
    return (await rawPreview(source, embedded === 'faithful' ? needed : undefined)) ?? plainStartOf(source);
  }
  const isCut = isCutJpeg(source);
  if (isCut) {
    await refuseIfMissing(0.95, path, 'the JPEG is cut short: next to nothing of its picture is left');
    warn?.(cutShortWarning(path));
  }
  // A thumbnail that is whole would hide the loss.
  const substitute =
    embedded === 'faithful' && needed && !isCut ? await embeddedPictureFor(source, needed) : undefined;
  if (substitute) return substitute;
  signal?.throwIfAborted();

  const header = withFile(path, (bytes) => headerOf(bytes, path));
  const { format } = header;
  if (header.movie) return posterOf(path, header.movie.seconds ?? 0, signal);
  refuseIfTooLarge(header, orientation);
  if (format === 'jpeg') return decodeJpeg(path, header, (needed?.width ?? Infinity) < (width ?? 0));
  if (format === 'avif') return decodeAvif(path, header);
  if (format === 'jxl') return decodeJxl(path, signal);
  if (format === 'tiff') return decodeTiff(path, signal);
  if (format === 'heic' || format === 'bmp') {
    return decodeInWorker(
      { path, format, size: turnedSize(header.size ?? { width: 0, height: 0 }, header.turn) },
      signal,
    );
  }
  // A cut PNG would come out black without a word.
  const image = open(await inputFor(path), { failOn: 'truncated' });
  // sharp misses an orientation that a PNG holds after its pixels.
  return format === 'png' ? withOrientation(image, orientation) : image.autoOrient();
}

/** A picture to show at once while the real one is decoded, where the file holds one that can be trusted. */
export function roughPicture(source: PictureSource): Promise<Sharp | undefined> {
  const any = { width: 1, height: 1 };
  return kindOf(source.format) === 'raw' ? rawPreview(source, any) : embeddedPictureFor(source, any);
}
