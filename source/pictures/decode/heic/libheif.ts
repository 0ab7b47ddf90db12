// The part of libheif's C interface that is needed, as libheif-js compiles it to WebAssembly. That package's own
// wrapper gives only whole pictures, in RGBA. It is LGPL, so it is loaded from where it is installed.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Size } from '../../../system/settings/values.js';

type Call = (...values: number[]) => number;

type Library = { HEAPU8: Uint8Array; HEAPU32: Uint32Array } & Record<
  | '_malloc'
  | '_free'
  | `_heif_context_${'alloc' | 'free' | 'read_from_memory_without_copy' | 'get_primary_image_handle'}`
  | `_heif_decoding_options_${'alloc' | 'free'}`
  | '_heif_decode_image'
  | `_heif_image_${'get_width' | 'get_height' | 'get_plane_readonly' | 'release'}`
  | `_heif_image_handle_${'get_width' | 'get_height' | 'has_alpha_channel' | 'release'}`
  | `_heif_image_handle_${'get_list_of_thumbnail_IDs' | 'get_thumbnail'}`
  | '_heif_image_handle_decode_image_tile',
  Call
>;

const load = createRequire(import.meta.url);
const start = load('libheif-js/libheif-wasm/libheif.js') as (options: { wasmBinary: Buffer }) => Library;
const heif = start({ wasmBinary: readFileSync(load.resolve('libheif-js/libheif-wasm/libheif.wasm')) });

const [rgbSpace, rgb, rgba, interleaved] = [1, 10, 11, 10];
const mostThumbnails = 4;

/** Where a call puts its `heif_error`, and its other results. */
const [errorAt, resultsAt] = [heif._malloc(16), heif._malloc(256)];

/** The heap's arrays are replaced whenever it grows, so none is kept. */
const wordAt = (address: number, index = 0): number => heif.HEAPU32[(address >>> 2) + index] ?? 0;

/** Calls a function that may fail, and gives the first of its results. */
function checked(call: Call, ...values: number[]): number {
  call(errorAt, ...values);
  if (wordAt(errorAt) === 0) return wordAt(resultsAt);
  const message = heif.HEAPU8.subarray(wordAt(errorAt, 2));
  throw new Error(Buffer.from(message.subarray(0, message.indexOf(0))).toString());
}

/** Eight bits a channel, without padding. */
export interface HeifPixels extends Size {
  channels: 3 | 4;
  data: Uint8Array;
}

function takePixels(image: number, channels: 3 | 4): HeifPixels {
  try {
    const width = heif._heif_image_get_width(image, interleaved);
    const height = heif._heif_image_get_height(image, interleaved);
    const plane = heif._heif_image_get_plane_readonly(image, interleaved, resultsAt);
    const [stride, rowBytes] = [wordAt(resultsAt), width * channels];
    const data = Buffer.allocUnsafeSlow(rowBytes * height);
    for (let row = 0, from = plane; row < height; row++, from += stride)
      data.set(heif.HEAPU8.subarray(from, from + rowBytes), row * rowBytes);
    return { width, height, channels, data };
  } finally {
    heif._heif_image_release(image);
  }
}

/** Its size is as displayed. */
export interface HeifPicture extends Size {
  thumbnails: () => HeifPicture[];
  /** As displayed. */
  decode: () => HeifPixels;
  /** As stored. */
  decodeTile: (column: number, row: number) => HeifPixels;
}

/** `releases` gathers what must be done when the file is closed. */
function pictureOf(handle: number, releases: (() => void)[]): HeifPicture {
  const asStored = heif._heif_decoding_options_alloc();
  releases.push(() => {
    heif._heif_decoding_options_free(asStored);
    heif._heif_image_handle_release(handle);
  });
  // `ignore_transformations` follows the byte that holds the structure's version.
  heif.HEAPU8[asStored + 1] = 1;
  const hasAlpha = heif._heif_image_handle_has_alpha_channel(handle) !== 0;
  const [chroma, channels] = hasAlpha ? [rgba, 4 as const] : [rgb, 3 as const];
  const decoded = (call: Call, ...more: number[]): HeifPixels =>
    takePixels(checked(call, handle, resultsAt, rgbSpace, chroma, ...more), channels);
  return {
    width: heif._heif_image_handle_get_width(handle),
    height: heif._heif_image_handle_get_height(handle),
    thumbnails() {
      const length = heif._heif_image_handle_get_list_of_thumbnail_IDs(handle, resultsAt, mostThumbnails);
      return Array.from({ length }, (_, index) => wordAt(resultsAt, index)).map((id) =>
        pictureOf(checked(heif._heif_image_handle_get_thumbnail, handle, id, resultsAt), releases),
      );
    },
    decode: () => decoded(heif._heif_decode_image, 0),
    decodeTile: (column, row) => decoded(heif._heif_image_handle_decode_image_tile, asStored, column, row),
  };
}

/** The picture is good only until `use` returns. */
export function withMainPicture<T>(file: Uint8Array, use: (picture: HeifPicture) => T): T {
  const [copy, context] = [heif._malloc(file.length), heif._heif_context_alloc()];
  const releases: (() => void)[] = [() => heif._free(copy), () => heif._heif_context_free(context)];
  try {
    if (copy === 0) throw new Error('out of memory');
    heif.HEAPU8.set(file, copy);
    checked(heif._heif_context_read_from_memory_without_copy, context, copy, file.length, 0);
    return use(pictureOf(checked(heif._heif_context_get_primary_image_handle, context, resultsAt), releases));
  } finally {
    for (const release of releases.reverse()) release();
  }
}
