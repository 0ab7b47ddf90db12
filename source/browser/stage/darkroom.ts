import type { Photo } from '../../library/photo.js';
// Turns a shot into pixels. This is the door to sharp, and is opened only after the first frame.
import { cut, histogramOf } from '../../pictures/previews/bitmap.js';
import { Previews, previewSides } from '../../pictures/previews/previews.js';
import type { Size } from '../../system/settings/values.js';
import { type Driver, type Pixels, resolutionOf } from '../../terminal/drivers/driver.js';
import { framingOf } from '../state/framing.js';
import { editedPicture } from './edited.js';
import type { Shot } from './shots.js';

export interface Print {
  pixels: Pixels;
  /** On the screen. */
  size: Size;
}

/** The photo's own size, in the shape that the picture turned out to have where the header was silent or wrong. */
function sizeOf({ width, height }: Photo, preview: Size): Size {
  const shape = preview.width / preview.height;
  if (!width || !height) return preview;
  const agrees = Math.abs(width / height / shape - 1) < 0.03;
  return agrees ? { width, height } : { width, height: width / shape };
}

/** The longest side that the whole photo must have for this shot to be sharp. */
function neededSide({ photo, lens }: Shot, driver: Driver): number {
  const own = photo.width && photo.height ? { width: photo.width, height: photo.height } : undefined;
  const { region, size } = framingOf(own ?? lens.pane, lens);
  const { width, height } = resolutionOf(size, driver);
  return Math.ceil(
    Math.min(
      Math.max(width / region.width, height / region.height),
      own ? Math.max(own.width, own.height) : Infinity,
    ),
  );
}

export class Darkroom {
  readonly #previews: Previews;

  constructor(cacheLimit: number) {
    this.#previews = new Previews(cacheLimit);
  }

  /** Undefined where the sharp picture will be there as soon, or nothing rough is to be had. */
  async rough(shot: Shot, driver: Driver, slowLink: boolean): Promise<Print | undefined> {
    const sentSmall = slowLink && driver.enlarges && neededSide(shot, driver) > previewSides.tile;
    // At full size, a rough picture would only keep the sharp one waiting.
    if (slowLink && !driver.enlarges) return undefined;
    if (!sentSmall && this.#previews.has(shot.photo, neededSide(shot, driver))) return undefined;
    const preview = await this.#previews.rough(shot.photo);
    if (!preview) return undefined;
    const { region, size } = framingOf(sizeOf(shot.photo, preview), shot.lens);
    const full = resolutionOf(size, driver);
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

  async sharp(shot: Shot, driver: Driver, signal: AbortSignal): Promise<Print> {
    const { photo, lens, editor } = shot;
    const side = neededSide(shot, driver);
    if (
      lens.scale &&
      photo.width &&
      photo.height &&
      (side > previewSides.screen || lens.scale >= driver.dot.width)
    ) {
      const own = { width: photo.width, height: photo.height };
      const { region, size } = framingOf(own, lens);
      return { size, pixels: await this.#previews.closeUp(photo, own, region, resolutionOf(size, driver)) };
    }
    if (!lens.scale) this.#previews.release();
    if (editor) {
      const closer = editor.cropping ? 1 : Math.max(editor.crop.width, editor.crop.height);
      const needed = Math.min(Math.ceil(side / closer), previewSides.screen);
      return editedPicture(
        await this.#previews.get(photo, needed, signal),
        needed,
        { ...shot, editor },
        driver,
      );
    }
    const preview = await this.#previews.get(photo, side, signal);
    signal.throwIfAborted();
    const { region, size } = framingOf(sizeOf(photo, preview), lens);
    return { size, pixels: await cut(preview, region, resolutionOf(size, driver)) };
  }

  async histogram(photo: Photo): Promise<number[]> {
    return histogramOf(await this.#previews.get(photo, previewSides.tile));
  }
}
