import type { Sharp } from 'sharp';
import type { Facts } from '../metadata/facts/facts.js';
import { originOf, sealed } from '../metadata/provenance/seal.js';
import { jpegWith } from '../metadata/rewrite/jpeg.js';
import { pngWith } from '../metadata/rewrite/png.js';
import type { Blocks } from '../metadata/rewrite/splice.js';
import { tiffWith } from '../metadata/rewrite/tiff.js';
import { webpWith } from '../metadata/rewrite/webp.js';
import type { Size } from '../system/settings/values.js';
import type { ResizeMode } from './decode/source.js';
import type { OutputFormat } from './output-formats.js';
import { finish, open } from './sharp.js';

export interface Encoded extends Size {
  bytes: Buffer;
}

export const withBlocks = { jpeg: jpegWith, png: pngWith, webp: webpWith, tiff: tiffWith };

/** A picture file with just these blocks of metadata. `quality` counts for JPEG, WebP and AVIF; WebP at 100 is lossless. */
export async function encodeWith(
  image: Sharp,
  format: OutputFormat,
  quality: number,
  blocks?: Blocks | ((size: Size) => Blocks),
  { quick }: Pick<EncodeOptions, 'quick'> = {},
): Promise<Encoded> {
  const make = async (output: Sharp, add: (file: Buffer, blocks: Blocks) => Buffer): Promise<Encoded> => {
    const { data, width, height } = await finish(output);
    const made = typeof blocks === 'function' ? blocks({ width, height }) : blocks;
    return { bytes: made ? add(data, made) : data, width, height };
  };
  switch (format) {
    case 'jpeg':
      return make(
        image
          .flatten({ background: 'white' })
          .jpeg({ quality, chromaSubsampling: quality >= 92 ? '4:4:4' : '4:2:0', optimiseCoding: !quick }),
        jpegWith,
      );
    case 'png':
      return make(image.png({ adaptiveFiltering: true }), pngWith);
    case 'webp':
      return make(image.webp({ quality, lossless: quality === 100 }), webpWith);
    case 'tiff':
      // Deflate is smaller, but is not in TIFF 6.0.
      return make(image.tiff({ compression: 'lzw' }), tiffWith);
    case 'avif': {
      // sharp takes ready-made blocks only from its input, so they reach it inside a PNG.
      const carrier = await make(image.png({ compressionLevel: 0 }), pngWith);
      // AVIF's scale is its own: 60 looks like JPEG's 85.
      const output = open(carrier.bytes).avif({
        quality: Math.max(1, Math.round(quality ** 2 / 110)),
        effort: 2,
      });
      return { ...carrier, bytes: (await finish(blocks ? output.keepExif().keepXmp() : output)).data };
    }
  }
}

export interface EncodeOptions {
  format: OutputFormat;
  quality?: number;
  /** `dates` keeps the date, camera, exposure, credit, rating, tags and caption; `located` keeps the location too. */
  metadata?: 'none' | 'dates' | 'located';
  /** A JPEG with the standard Huffman tables: the same pixels, sooner, in a few more bytes. */
  quick?: boolean;
  /** How the picture was brought to its size. */
  mode?: ResizeMode;
  /** A digest of all that went into the picture, for its seal. */
  recipe?: string;
}

/** A copy of a photo for others to see, sealed as tintype's own. */
export async function encode(
  image: Sharp,
  photo: Facts & { path: string },
  options: EncodeOptions,
): Promise<Encoded> {
  const { format, quality = 85, metadata = 'none', recipe = 'none' } = options;
  const blocks =
    metadata === 'none'
      ? undefined
      : (await import('../metadata/rewrite/copy-blocks.js')).blocksForCopy(photo, format, {
          located: metadata === 'located',
          bordered: options.mode === 'pad',
        });
  const encoded = await encodeWith(image, format, quality, blocks, options);
  return { ...encoded, bytes: sealed(encoded.bytes, format, { origin: originOf(photo), recipe }) };
}
