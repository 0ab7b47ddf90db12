// Any photo as a sharp picture: upright, in sRGB, and not yet scaled.
import { readFile } from 'node:fs/promises';
import type { Sharp } from 'sharp';
import { type Bytes, inMemory, unlessDamaged } from '../../metadata/containers/bytes.js';
import { lacksEnd } from '../../metadata/containers/images/jpeg-end.js';
import { firstLayoutOf, photometrics } from '../../metadata/containers/images/tiff-layout.js';
import { heifColour } from '../../metadata/containers/iso-media/heif.js';
import { asStill } from '../../metadata/containers/iso-media/sequence.js';
import { kindOf } from '../../metadata/formats.js';
import { jpegWith } from '../../metadata/rewrite/jpeg.js';
import { Failure, type Problem, isOutOfMemory } from '../../system/errors.js';
import { onDisk } from '../../system/files/names.js';
import { limits } from '../../system/limits.js';
import type { Size } from '../../system/settings/values.js';
import { fromPixels, inputFor, open, openToShrink, pixelsOf, refuseIfOver, smallerCopy } from '../sharp.js';
import { bareTiff } from './bare-tiff.js';
import { cutShortWarning, refuseIfMissing } from './cut-short.js';
import { decodeAsTiff } from './decoders.js';
import { embeddedPictureFor, roughThumbnailOf } from './embedded.js';
import { type PictureHeader, headerIn } from './header.js';
import { decodeHeic } from './heic/heic.js';
import { carriesSrgb, impliedProfile, profileFor } from './jpeg.js';
import { decodeJxl } from './jxl.js';
import { type OpenFile, withOpenFile } from './open-file.js';
import { posterOf } from './poster.js';
import { heifProfile, isRgbProfile } from './profiles.js';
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

function refuseIfTooLarge({ format, size, interlaced }: PictureHeader, orientation: number | null): void {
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

async function decodeJpeg(
  { path, parse }: OpenFile,
  header: PictureHeader,
  shrinks: boolean,
): Promise<Sharp> {
  const { profile, isWide, ignoreIcc } = await parse((bytes) => ({
    profile: impliedProfile(bytes, header),
    isWide: isRgbProfile(profileFor(bytes, header)),
    ignoreIcc: carriesSrgb(bytes),
  }));
  const input = profile ? jpegWith(await readFile(onDisk(path)), { profile }) : await inputFor(path);
  return (isWide && shrinks ? openToShrink(input) : open(input, { ignoreIcc })).autoOrient();
}

/** libvips applies the container's turn itself, but not colours that are only named. */
async function decodeAvif({ path, parse }: OpenFile, { animated }: PictureHeader): Promise<Sharp> {
  const still = animated ? asStill(await readFile(onDisk(path)), 'avif') : undefined;
  const colourIn = (bytes: Bytes) => unlessDamaged(() => heifColour(bytes));
  const colour = still ? colourIn(inMemory(still)) : await parse(colourIn);
  const profile = typeof colour === 'number' ? heifProfile(colour) : undefined;
  const image = open(still ?? (await inputFor(path)));
  if (!profile) return image;
  const pixels = await pixelsOf(image.toColourspace('srgb'));
  return open(bareTiff(pixels.data, pixels, pixels.channels, profile), { unlimited: true });
}

/** A RAW file with no other preview may still start with a small compressed picture that sharp can read. */
async function plainStartOf({ path, parse }: OpenFile, { orientation }: PictureSource): Promise<Sharp> {
  const none = new Failure({
    cause: 'the RAW file holds no preview, and its sensor data is unsupported',
    remedy: 'Develop it with a RAW converter',
  });
  const first = await parse(firstLayoutOf);
  if (first?.photometric !== photometrics.rgb && first?.photometric !== photometrics.yCbCr) throw none;
  try {
    const image = open(await inputFor(path), { failOn: 'truncated' });
    return await withOrientation(fromPixels(await pixelsOf(image)), orientation);
  } catch (error) {
    throw error instanceof Failure && !isOutOfMemory(error) ? none : error;
  }
}

async function decodeFile(
  file: OpenFile,
  source: PictureSource,
  { size, mode, embedded, signal, warn }: DecodeOptions,
): Promise<Sharp> {
  const { path, width, height, orientation } = source;
  const needed = size && width && height ? scaledTo({ width, height }, size, mode) : undefined;
  if (kindOf(source.format) === 'raw') {
    const preview = await rawPreview(file, source, embedded === 'faithful' ? needed : undefined);
    return preview ?? plainStartOf(file, source);
  }
  const isCut = source.format === 'jpeg' && (await file.parse(lacksEnd));
  if (isCut) {
    await refuseIfMissing(0.95, path, 'the JPEG is cut short: next to nothing of its picture is left');
    warn?.(cutShortWarning(path));
  }
  const header = await headerIn(file);
  // A thumbnail that is whole would hide the loss.
  const substitute =
    embedded === 'faithful' && needed && !isCut
      ? await embeddedPictureFor(file, source, needed, signal)
      : undefined;
  if (substitute) return substitute;
  signal?.throwIfAborted();

  const { format } = header;
  if (header.movie) return posterOf(path, format, header.movie.seconds ?? 0, signal);
  refuseIfTooLarge(header, orientation);
  const shrinks = (needed?.width ?? Infinity) < (width ?? 0);
  if (format === 'jpeg') return decodeJpeg(file, header, shrinks);
  if (format === 'heic') return decodeHeic(path, header, { shrinks, signal, warn });
  if (format === 'avif') return decodeAvif(file, header);
  if (format === 'jxl') return decodeJxl(file, signal);
  if (format === 'tiff') return decodeTiff(file, signal);
  if (format === 'bmp') return decodeAsTiff({ path, format }, signal);
  // A cut PNG would come out black without a word.
  const image = open(await inputFor(path), { failOn: 'truncated' });
  // sharp misses an orientation that a PNG holds after its pixels.
  return format === 'png' ? withOrientation(image, orientation) : image.autoOrient();
}

export const decode = (source: PictureSource, options: DecodeOptions = {}): Promise<Sharp> =>
  withOpenFile(source.path, (file) => decodeFile(file, source, options));

/** A picture to show at once while the real one is decoded, where the file holds one. */
export function roughPicture(source: PictureSource): Promise<Sharp | undefined> {
  const any = { width: 1, height: 1 };
  return withOpenFile(source.path, (file) => {
    if (source.format === 'jpeg') return roughThumbnailOf(file, source);
    return kindOf(source.format) === 'raw'
      ? rawPreview(file, source, any)
      : embeddedPictureFor(file, source, any);
  });
}
