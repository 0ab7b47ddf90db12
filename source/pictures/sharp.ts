// sharp, set up once. It takes 100 ms to load, so nothing on the way to a tree or a first frame may import this.
import { readFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import sharp, { type Sharp, type SharpOptions } from 'sharp';
import { unsupported } from '../metadata/containers/bytes.js';
import { Failure, isOutOfMemory, outOfMemory } from '../system/errors.js';
import { hasStrayBytes, onDisk } from '../system/files/names.js';
import { limits } from '../system/limits.js';
import type { Size } from '../system/settings/values.js';

// Its cache would hold memory, and files that have since changed.
sharp.cache(false);
// Its Ultra HDR loader can't shrink as it reads, and the plain JPEG loader gives the same ordinary picture.
sharp.block({ operation: ['VipsForeignLoadUhdr'] });
// Node runs four pictures at once, so each may have a quarter of the cores.
sharp.concurrency(Math.ceil(availableParallelism() / 4));

/** Shows slightly damaged files, as every viewer does. */
export const open = (input: string | Buffer, options?: SharpOptions): Sharp =>
  sharp(input, { failOn: 'none', limitInputPixels: limits.pixels, ...options });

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
