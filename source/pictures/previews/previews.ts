// Pictures for the screen: from memory, from the cache, or from the photo, whichever is the least work.
import type { Size } from '../../system/settings/values.js';
import { decode, roughPicture } from '../decode/decode.js';
import type { PictureSource } from '../decode/source.js';
import { open } from '../sharp.js';
import { type Bitmap, type Preview, bitmapOf, cut, previewOf } from './bitmap.js';
import { PreviewCache } from './cache.js';
import { type Region, inPixels, whole } from './region.js';
import type { Sharp } from 'sharp';
import { withFile } from '../../metadata/containers/bytes.js';
import { embeddedIn } from '../../metadata/containers/embedded.js';
import { headerOf } from '../../metadata/read.js';
import { asShown } from '../decode/embedded.js';

export interface Subject extends PictureSource {
  stamp: string;
}

/** The longest sides at which previews are cached. */
export const previewSides = { tile: 512, pane: 1024, window: 1440, screen: 2048 };
const sides = Object.values(previewSides);

/** The most that is held in memory for zooming in: 150 MB. */
const heldPixels = 50_000_000;

const keyOf = ({ path, stamp }: Subject, side: number): string => `${path}\0${stamp}\0${side}`;

async function shrunk(subject: Subject, side: number, signal?: AbortSignal): Promise<Preview> {
  const size = { width: side, height: side };
  const image = await decode(subject, { size, embedded: 'faithful', signal });
  signal?.throwIfAborted();
  return previewOf(await bitmapOf(image.resize({ ...size, fit: 'inside', withoutEnlargement: true })));
}

/**
 * The small picture inside a file. For the moment that it is on the screen, a JPEG's will do even if the file has
 * been through an editor, so long as it has the right shape.
 */
async function roughPreviewOf(source: PictureSource): Promise<Sharp | undefined> {
  if (source.format !== 'jpeg') return roughPicture(source);
  return withFile(source.path, (bytes) => {
    const { size } = headerOf(bytes, source.path);
    const [smallest] = embeddedIn(bytes, 'jpeg');
    return (
      size &&
      smallest &&
      asShown(Buffer.from(bytes.read(smallest.offset, smallest.length)), smallest, size, source)
    );
  });
}

export class Previews {
  readonly cache: PreviewCache;
  #held: { key: string; preview: Promise<Preview> } | undefined;

  constructor(cacheLimit: number) {
    this.cache = new PreviewCache(cacheLimit);
  }

  /** Whether a preview with a longest side of at least this is in the cache. */
  has(subject: Subject, side: number): boolean {
    return sides.some((cached) => cached >= side && this.cache.has(keyOf(subject, cached)));
  }

  /** The whole photo, with a longest side of at least this where it has that many pixels. */
  async get(subject: Subject, side: number, signal?: AbortSignal): Promise<Preview> {
    const cached = await this.#cached(subject, side);
    if (cached) return cached;
    signal?.throwIfAborted();
    const cachedSide = sides.find((other) => other >= side);
    const preview = await shrunk(subject, cachedSide ?? side, signal);
    // A cache that is full or read-only costs speed, and nothing else.
    if (cachedSide) this.#store(subject, cachedSide, preview).catch(() => undefined);
    return preview;
  }

  /** Something to look at meanwhile: a smaller preview, or the thumbnail that the camera made. */
  async rough(subject: Subject): Promise<Preview | undefined> {
    const cached = await this.#cached(subject, 0);
    const thumbnail = cached ? undefined : await roughPreviewOf(subject);
    return thumbnail ? previewOf(await bitmapOf(thumbnail)) : cached;
  }

  /** A part of the photo at its full resolution. The last photo stays decoded, so that panning is quick. */
  async closeUp(subject: Subject, photo: Size, region: Region, size: Size): Promise<Bitmap> {
    const crisp = size.width > 1.5 * region.width * photo.width;
    if (photo.width * photo.height > heldPixels) {
      const scale = Math.min(1, size.width / (region.width * photo.width));
      const scaled = { width: Math.ceil(photo.width * scale), height: Math.ceil(photo.height * scale) };
      const image = await decode(subject, { size: scaled });
      const part = await bitmapOf(image.resize({ ...scaled, fit: 'fill' }).extract(inPixels(region, scaled)));
      return cut(previewOf(part), whole, size, crisp);
    }
    const key = keyOf(subject, Infinity);
    if (this.#held?.key !== key)
      this.#held = { key, preview: decode(subject, {}).then(bitmapOf).then(previewOf) };
    return cut(await this.#held.preview, region, size, crisp);
  }

  /** Lets go of the photo that `closeUp` holds. */
  release(): void {
    this.#held = undefined;
  }

  /** Makes sure that previews of these sides are cached, from one decode. Gives the files that it wrote. */
  async fill(subject: Subject, wanted: readonly number[], signal?: AbortSignal): Promise<string[]> {
    const missing = wanted.filter((side) => !this.cache.has(keyOf(subject, side)));
    if (missing.length === 0) return [];
    const preview = await shrunk(subject, Math.max(...missing), signal);
    for (const side of missing) await this.#store(subject, side, preview);
    return missing.map((side) => this.cache.pathOf(keyOf(subject, side)));
  }

  async #cached(subject: Subject, side: number): Promise<Preview | undefined> {
    const found = sides.find((cached) => cached >= side && this.cache.has(keyOf(subject, cached)));
    const bytes = found && (await this.cache.read(keyOf(subject, found)));
    if (!bytes) return undefined;
    const { width, height } = await open(bytes).metadata();
    return { width, height, open: () => open(bytes) };
  }

  async #store(subject: Subject, side: number, preview: Preview): Promise<void> {
    const image = preview.open().resize(side, side, { fit: 'inside', withoutEnlargement: true });
    await this.cache.write(
      keyOf(subject, side),
      await image.jpeg({ quality: 87, optimiseCoding: false }).toBuffer(),
    );
  }
}
