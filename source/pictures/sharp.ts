// sharp, set up once. It takes 100 ms to load, so that waits until a picture needs it.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import type { default as sharpFunction, Sharp, SharpOptions } from 'sharp';
import { unsupported } from '../metadata/containers/bytes.js';
import { Failure, isOutOfMemory, outOfMemory } from '../system/errors.js';
import { hasStrayBytes, onDisk } from '../system/files/names.js';
import { limits } from '../system/limits.js';
import type { Size } from '../system/settings/values.js';

let loaded: typeof sharpFunction | undefined;

/** Worth calling early where this thread would otherwise only wait for another. */
export function loadSharp(): typeof sharpFunction {
  if (loaded) return loaded;
  // Its CommonJS build loads sooner than its ES modules.
  loaded = createRequire(import.meta.url)('sharp') as typeof sharpFunction;
  // Its cache would hold memory, and files that have since changed.
  loaded.cache(false);
  // Its Ultra HDR loader can't shrink as it reads, and the plain JPEG loader gives the same ordinary picture.
  loaded.block({ operation: ['VipsForeignLoadUhdr'] });
  // Node runs four pictures at once, so each may have a quarter of the cores.
  loaded.concurrency(Math.ceil(availableParallelism() / 4));
  return loaded;
}

/** Shows slightly damaged files, as every viewer does. */
export const open = (input: string | Buffer, options?: SharpOptions): Sharp =>
  loadSharp()(input, { failOn: 'none', limitInputPixels: limits.pixels, ...options });

/**
 * For a picture with an RGB profile, which is about to be made smaller. Converting colours takes longer than decoding.
 * Asked in this way, sharp does it after scaling, on fewer pixels.
 */
export const openToShrink = (input: string | Buffer, options?: SharpOptions): Sharp =>
  open(input, { ...options, ignoreIcc: true }).withIccProfile('srgb', { attach: false });

/** libvips takes names as UTF-8, and a bracket at the end of one for options. */
export const inputFor = async (path: string): Promise<string | Buffer> =>
  hasStrayBytes(path) || path.endsWith(']') ? readFile(onDisk(path)) : path;

/** Eight bits a channel, in sRGB, without padding. */
export interface RawPixels extends Size {
  data: Buffer;
  channels: 1 | 2 | 3 | 4;
}

export const fromPixels = ({ data, width, height, channels }: RawPixels): Sharp =>
  open(data, { raw: { width, height, channels } });

/** As libvips and its decoders say that a file has a feature which they lack. */
const unsupportedMessages =
  /unsupported(?! marker)|not (supported|configured|implemented)|channel limit|out of range/i;

/** sharp decodes only when its result is asked for, so this is where a damaged picture shows. */
export async function finish(image: Sharp): Promise<RawPixels> {
  try {
    const { data, info } = await image.toBuffer({ resolveWithObject: true });
    return { data, width: info.width, height: info.height, channels: info.channels };
  } catch (error) {
    if (isOutOfMemory(error)) throw outOfMemory(error);
    const message = (error as Error).message.trim().split('\n')[0]?.replace(/:\s*$/, '') ?? '';
    if (/too large for/.test(message))
      throw new Failure({
        cause: message.toLowerCase(),
        remedy: 'Choose a smaller --size or another --format',
      });
    if (unsupportedMessages.test(message))
      throw unsupported(
        `this kind of picture (${message.split(/^.*?(?:Vips\w+|\w+2vips|heif): /).at(-1) ?? ''})`,
      );
    throw new Failure({
      cause: `the picture cannot be decoded (${message})`,
      remedy: 'Restore it from a backup or from the card, if you can',
    });
  }
}

export const pixelsOf = (image: Sharp): Promise<RawPixels> => finish(image.raw());

export const smallerCopy = 'Make a smaller copy with another program';

export function refuseIfOver(limit: number, { width, height }: Size, what: string, remedy: string): void {
  if (width * height <= limit) return;
  throw new Failure({
    cause: `at ${width}×${height} it is over the limit of ${limit / 1e6} million pixels ${what}`,
    remedy,
  });
}
