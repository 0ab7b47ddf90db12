// Any photo as a sharp picture: upright, in sRGB, and not yet scaled.
import { readFile } from 'node:fs/promises';
import type { Sharp } from 'sharp';
import { unlessDamaged, withFile } from '../../metadata/containers/bytes.js';
import type { Header } from '../../metadata/containers/header.js';
import { heifColour } from '../../metadata/containers/iso-media/heif.js';
import { kindOf } from '../../metadata/formats.js';
import { turnOf, turnedSize } from '../../metadata/orientation.js';
import { headerOf } from '../../metadata/read.js';
import { jpegWith } from '../../metadata/rewrite/jpeg.js';
import { Failure, isOutOfMemory } from '../../system/errors.js';
import { hasStrayBytes, onDisk } from '../../system/files/names.js';
import { limits } from '../../system/limits.js';
import type { Size } from '../../system/settings/values.js';
import { fromPixels, open, pixelsOf, refuseIfOver } from '../sharp.js';
import { bareTiff } from './bare-tiff.js';
import { decodeInWorker } from './decoders.js';
import { embeddedPictureFor } from './embedded.js';
import { carriesSrgb, endsProperly, impliedProfile, profileFor, refuseIfMostlyMissing } from './jpeg.js';
import { posterOf } from './poster.js';
import { heifProfile } from './profiles.js';
import { rawPreview } from './raw.js';
import { type ResizeMode, type PictureSource, scaledTo } from './source.js';

export interface DecodeOptions {
  /** The box that the picture will be scaled to, so that no more need be decoded. */
  size?: Size;
  mode?: ResizeMode;
  /** `faithful` allows an embedded picture that is large enough, where the file shows no sign of an edit. */
  embedded?: 'never' | 'faithful';
  signal?: AbortSignal;
}

function refuseIfTooLarge({ format, size, interlaced }: Header, orientation: number | null): void {
  if (!size) return;
  const streams =
    !interlaced && (format === 'jpeg' || format === 'tiff' || (format === 'png' && (orientation ?? 1) === 1));
  const remedy = 'Make a smaller copy with another program';
  refuseIfOver(
    streams ? limits.pixels : limits.pixelsInMemory,
    size,
    `for this kind of ${format.toUpperCase()}`,
    remedy,
  );
}

/** libvips takes names as UTF-8, and a bracket at the end of one for options. */
const inputFor = async (path: string): Promise<string | Buffer> =>
  hasStrayBytes(path) || path.endsWith(']') ? readFile(onDisk(path)) : path;

export async function withOrientation(image: Sharp, orientation: number | null): Promise<Sharp> {
  const { mirror, quarters } = turnOf(orientation);
  if (!mirror && quarters === 0) return image;
  // sharp mirrors before it rotates, and only once a picture, so the result is made here for others to build on.
  return fromPixels(await pixelsOf(image.flop(mirror).rotate(quarters * 90)));
}

async function decodeJpeg(path: string, header: Header, shrinks: boolean): Promise<Sharp> {
  const { profile, isWide, whole, ignoreIcc } = withFile(path, (bytes) => ({
    profile: impliedProfile(bytes, header),
    isWide: profileFor(bytes, header)?.toString('latin1', 16, 20) === 'RGB ',
    whole: endsProperly(bytes),
    ignoreIcc: carriesSrgb(bytes),
  }));
  if (!whole) await refuseIfMostlyMissing(path);
  const input = profile ? jpegWith(await readFile(onDisk(path)), { profile }) : await inputFor(path);
  // Converting colours takes longer than decoding. Asked in this way, sharp does it after scaling, on fewer pixels.
  if (isWide && shrinks)
    return open(input, { ignoreIcc: true }).withIccProfile('srgb', { attach: false }).autoOrient();
  return open(input, { ignoreIcc }).autoOrient();
}

/** libvips applies the container's turn itself, but not colours that are only named. */
async function decodeAvif(path: string): Promise<Sharp> {
  const colour = withFile(path, (bytes) => unlessDamaged(() => heifColour(bytes)));
  const profile = typeof colour === 'number' ? heifProfile(colour) : undefined;
  const image = open(await inputFor(path));
  if (!profile) return image;
  const pixels = await pixelsOf(image.toColourspace('srgb'));
  return open(bareTiff(pixels.data, pixels, pixels.channels, profile), { unlimited: true });
}

/** A RAW file with no JPEG in it may still start with a small picture in plain TIFF. */
async function plainStartOf({ path, orientation }: PictureSource): Promise<Sharp> {
  try {
    return await withOrientation(fromPixels(await pixelsOf(open(await inputFor(path)))), orientation);
  } catch (error) {
    if (!(error instanceof Failure) || isOutOfMemory(error)) throw error;
    throw new Failure({ cause: 'the RAW file holds no preview', remedy: 'Develop it with a RAW converter' });
  }
}

export async function decode(
  source: PictureSource,
  { size, mode, embedded, signal }: DecodeOptions = {},
): Promise<Sharp> {
  const { path, width, height, orientation } = source;
  const needed = size && width && height ? scaledTo({ width, height }, size, mode) : undefined;
  if (kindOf(source.format) === 'raw') {
    return (await rawPreview(source, embedded === 'faithful' ? needed : undefined)) ?? plainStartOf(source);
  }
  const substitute = embedded === 'faithful' && needed ? await embeddedPictureFor(source, needed) : undefined;
  if (substitute) return substitute;
  signal?.throwIfAborted();

  const header = withFile(path, (bytes) => headerOf(bytes, path));
  const { format } = header;
  if (header.movie) return posterOf(path, header.movie.seconds ?? 0, signal);
  refuseIfTooLarge(header, orientation);
  if (format === 'jpeg') return decodeJpeg(path, header, (needed?.width ?? Infinity) < (width ?? 0));
  if (format === 'avif') return decodeAvif(path);
  if (format === 'heic' || format === 'bmp') {
    return decodeInWorker(
      { path, format, size: turnedSize(header.size ?? { width: 0, height: 0 }, header.turn) },
      signal,
    );
  }
  // A scan may be one strip of any size, which libtiff would refuse; and a cut PNG would come out black without a word.
  const image = open(await inputFor(path), { unlimited: format === 'tiff', failOn: 'truncated' });
  // sharp misses an orientation that a PNG holds after its pixels.
  return format === 'png' ? withOrientation(image, orientation) : image.autoOrient();
}

/** A picture to show at once while the real one is decoded, where the file holds one that can be trusted. */
export function roughPicture(source: PictureSource): Promise<Sharp | undefined> {
  const any = { width: 1, height: 1 };
  return kindOf(source.format) === 'raw' ? rawPreview(source, any) : embeddedPictureFor(source, any);
}
