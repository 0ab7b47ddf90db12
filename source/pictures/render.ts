// The one path from a photo to a picture file, for thumbnails, exports, galleries and prints alike.
import type { Facts } from '../metadata/facts/facts.js';
import { type DecodeOptions, decode } from './decode/decode.js';
import { scaledTo } from './decode/source.js';
import { type EncodeOptions, type Encoded, encode } from './encode.js';
import { type ResizeOptions, refuseIfTooLargeToWrite, resized, decodedSizeOf } from './resize.js';
import { fromPixels, pixelsOf } from './sharp.js';

export type OutputOptions = ResizeOptions & EncodeOptions;
export type RenderOptions = OutputOptions & DecodeOptions;

/** Several outputs from one decode. */
export async function renderEach(
  photo: Facts & { path: string },
  outputs: readonly OutputOptions[],
  { embedded, signal, warn }: Pick<DecodeOptions, 'embedded' | 'signal' | 'warn'> = {},
): Promise<Encoded[]> {
  const largest = (whole: { width: number; height: number }) =>
    outputs
      .map(({ size, mode }) => (size ? scaledTo(whole, size, mode) : whole))
      .reduce((a, b) => (b.width > a.width ? b : a));
  const { width, height } = photo;
  const image = await decode(photo, {
    size: width && height ? largest({ width, height }) : undefined,
    embedded,
    signal,
    warn,
  });
  const whole = await decodedSizeOf(image, photo);
  const needed = largest(whole);
  for (const output of outputs) refuseIfTooLargeToWrite(whole, output);
  const shared = outputs.length > 1 ? await pixelsOf(resized(image, whole, { size: needed })) : undefined;
  const results: Encoded[] = [];
  for (const output of outputs) {
    signal?.throwIfAborted();
    results.push(await encode(resized(shared ? fromPixels(shared) : image, whole, output), photo, output));
  }
  return results;
}

export async function render(photo: Facts & { path: string }, options: RenderOptions): Promise<Encoded> {
  return (await renderEach(photo, [options], options))[0] as Encoded;
}
