// Pictures for the screen: from memory, from the cache, or from the photo, whichever is the least work.
import type { Size } from '../../system/settings/values.js';
import { decode, roughPicture } from '../decode/decode.js';
import type { PictureSource } from '../decode/source.js';
import { open } from '../sharp.js';
import { type Bitmap, type Preview, bitmapOf, cut, previewOf } from './bitmap.js';
import { PreviewCache } from './cache.js';
import { type Region, inPixels, whole } from './region.js';

export interface PreviewSource extends PictureSource {
  stamp: string;
}

/** The longest sides at which previews are cached. */
export const previewSides = { small: 320, tile: 512, pane: 1024, window: 1440, screen: 2048 };
const sides = Object.values(previewSides);

/** The most that is held in memory for zooming in: 150 MB. */
const mostPixelsInMemory = 50_000_000;

/** Release 1 cached black previews of some TIFFs, so those have keys that it never used. */
const keyOf = ({ path, stamp, format }: PreviewSource, side: number): string =>
  `${path}\0${stamp}\0${side}${format === 'tiff' ? '\0tiff' : ''}`;

async function shrunk(source: PreviewSource, side: number, signal?: AbortSignal): Promise<Preview> {
  const size = { width: side, height: side };
  const image = await decode(source, { size, embedded: 'faithful', signal });
  signal?.throwIfAborted();
  return previewOf(await bitmapOf(image.resize({ ...size, fit: 'inside', withoutEnlargement: true })));
}

export class Previews {
  readonly cache: PreviewCache;
  #decoded: { key: string; preview: Promise<Preview> } | undefined;

  constructor(cacheLimit: number) {
    this.cache = new PreviewCache(cacheLimit);
  }

  /** Whether a preview with a longest side of at least this is in the cache. */
  has(source: PreviewSource, side: number): boolean {
    return sides.some((cached) => cached >= side && this.cache.has(keyOf(source, cached)));
  }

  /** The whole photo, with a longest side of at least this where it has that many pixels. */
  async get(source: PreviewSource, side: number, signal?: AbortSignal): Promise<Preview> {
    const cached = await this.#cached(source, side);
    if (cached) return cached;
    signal?.throwIfAborted();
    const cachedSide = sides.find((other) => other >= side);
    const preview = await shrunk(source, cachedSide ?? side, signal);
    // A cache that is full or read-only costs speed, and nothing else.
    if (cachedSide) this.#store(source, cachedSide, preview).catch(() => undefined);
    return preview;
  }

  /** Something to look at meanwhile: a smaller preview, or the thumbnail that the camera made. */
  async rough(source: PreviewSource): Promise<Preview | undefined> {
    const cached = await this.#cached(source, 0);
    const thumbnail = cached ? undefined : await roughPicture(source);
    return thumbnail ? previewOf(await bitmapOf(thumbnail)) : cached;
  }

  /** A part of the photo at its full resolution. The last photo stays decoded, so that panning is quick. */
  async closeUp(source: PreviewSource, photo: Size, region: Region, size: Size): Promise<Bitmap> {
    const crisp = size.width > 1.5 * region.width * photo.width;
    if (photo.width * photo.height > mostPixelsInMemory) {
      const scale = Math.min(1, size.width / (region.width * photo.width));
      const scaled = { width: Math.ceil(photo.width * scale), height: Math.ceil(photo.height * scale) };
      const image = await decode(source, { size: scaled });
      const part = await bitmapOf(image.resize({ ...scaled, fit: 'fill' }).extract(inPixels(region, scaled)));
      return cut(previewOf(part), whole, size, crisp);
    }
    const key = keyOf(source, Infinity);
    if (this.#decoded?.key !== key)
      this.#decoded = { key, preview: decode(source, {}).then(bitmapOf).then(previewOf) };
    return cut(await this.#decoded.preview, region, size, crisp);
  }

  /** Lets go of the photo that `closeUp` holds. */
  release(): void {
    this.#decoded = undefined;
  }

  /** Makes sure that previews of these sides are cached, from one decode. Gives the files that it wrote. */
  async fill(source: PreviewSource, wanted: readonly number[], signal?: AbortSignal): Promise<string[]> {
    const missing = wanted.filter((side) => !this.cache.has(keyOf(source, side)));
    if (missing.length === 0) return [];
    const preview = await shrunk(source, Math.max(...missing), signal);
    for (const side of missing) await this.#store(source, side, preview);
    return missing.map((side) => this.cache.pathOf(keyOf(source, side)));
  }

  async #cached(source: PreviewSource, side: number): Promise<Preview | undefined> {
    const found = sides.find((cached) => cached >= side && this.cache.has(keyOf(source, cached)));
    const bytes = found && (await this.cache.read(keyOf(source, found)));
    if (!bytes) return undefined;
    const { width, height } = await open(bytes).metadata();
    return { width, height, open: () => open(bytes) };
  }

  async #store(source: PreviewSource, side: number, preview: Preview): Promise<void> {
    const image = preview.open().resize(side, side, { fit: 'inside', withoutEnlargement: true });
    await this.cache.write(
      keyOf(source, side),
      await image.jpeg({ quality: 87, optimiseCoding: false }).toBuffer(),
    );
  }
}
