// Turns a wanted picture into pixels. It needs sharp, so it is loaded only after the first frame.
import type { Photo } from '../../../library/photo.js';
import { cut, histogramOf } from '../../../pictures/previews/bitmap.js';
import { Previews, previewSides } from '../../../pictures/previews/previews.js';
import type { Size } from '../../../system/settings/values.js';
import { type Driver, detailFor } from '../../../terminal/drivers/driver.js';
import { returnFreedMemory } from './allocator.js';
import { framingOf } from './framing.js';
import type { ScreenPixels, WantedPicture } from './wanted.js';

/** The photo's own size, in the shape that the picture turned out to have where the header was silent or wrong. */
function sizeOf({ width, height }: Photo, preview: Size): Size {
  const shape = preview.width / preview.height;
  if (!width || !height) return preview;
  const agrees = Math.abs(width / height / shape - 1) < 0.03;
  return agrees ? { width, height } : { width, height: width / shape };
}

/** The longest side that the whole photo must have for this picture to be sharp. */
function neededSide({ photo, fit }: WantedPicture, driver: Driver): number {
  const own = photo.width && photo.height ? { width: photo.width, height: photo.height } : undefined;
  const { region, size } = framingOf(own ?? fit.pane, fit);
  const { width, height } = detailFor(size, driver);
  return Math.ceil(
    Math.min(
      Math.max(width / region.width, height / region.height),
      own ? Math.max(own.width, own.height) : Infinity,
    ),
  );
}

export class Renderer {
  readonly #previews: Previews;
  readonly #trimSoon = returnFreedMemory();

  constructor(cacheLimit: number) {
    this.#previews = new Previews(cacheLimit);
  }

  /** Undefined where the sharp picture will be there as soon, or nothing rough is to be had. */
  async rough(wanted: WantedPicture, driver: Driver, slowLink: boolean): Promise<ScreenPixels | undefined> {
    const sentSmall = slowLink && driver.enlarges && neededSide(wanted, driver) > previewSides.tile;
    // At full size, a rough picture would only keep the sharp one waiting.
    if (slowLink && !driver.enlarges) return undefined;
    if (!sentSmall && this.#previews.has(wanted.photo, neededSide(wanted, driver))) return undefined;
    const preview = await this.#previews.rough(wanted.photo);
    if (!preview) return undefined;
    const { region, size } = framingOf(sizeOf(wanted.photo, preview), wanted.fit);
    const full = (driver.rough ?? driver).resolution(size);
    const width = Math.min(full.width, Math.ceil(region.width * preview.width), sentSmall ? 200 : Infinity);
    const small = { width, height: Math.max(1, Math.round((full.height * width) / full.width)) };
    // Where we must enlarge it ourselves, plain squares are the quickest to encode and to send.
    return {
      size,
      pixels: await cut(
        preview,
        region,
        driver.enlarges ? small : full,
        !driver.enlarges && full.width > 3 * width,
      ),
    };
  }

  async sharp(wanted: WantedPicture, driver: Driver, signal: AbortSignal): Promise<ScreenPixels> {
    this.#trimSoon?.();
    const { photo, fit, custom } = wanted;
    const side = neededSide(wanted, driver);
    if (
      fit.scale &&
      photo.width &&
      photo.height &&
      (side > previewSides.screen || fit.scale >= driver.dot.width)
    ) {
      const own = { width: photo.width, height: photo.height };
      const { region, size } = framingOf(own, fit);
      return { size, pixels: await this.#previews.closeUp(photo, own, region, driver.resolution(size)) };
    }
    if (!fit.scale) this.#previews.release();
    if (custom) return custom.render({ previews: this.#previews, driver, side, signal });
    const preview = await this.#previews.get(photo, side, signal);
    signal.throwIfAborted();
    const { region, size } = framingOf(sizeOf(photo, preview), fit);
    return { size, pixels: await cut(preview, region, driver.resolution(size)) };
  }

  /** Leaves in the cache the preview that this picture will need. */
  async prepare(wanted: WantedPicture, driver: Driver, signal: AbortSignal): Promise<void> {
    const side = Object.values(previewSides).find((each) => each >= neededSide(wanted, driver));
    if (side && !this.#previews.has(wanted.photo, side))
      await this.#previews.fill(wanted.photo, [side], signal);
  }

  async histogram(photo: Photo): Promise<number[]> {
    return histogramOf(await this.#previews.get(photo, previewSides.tile));
  }
}
