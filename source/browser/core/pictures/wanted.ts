// How a screen says which pictures it wants, and where.
import type { Photo } from '../../../library/photo.js';
import type { Previews } from '../../../pictures/previews/previews.js';
import type { Size } from '../../../system/settings/values.js';
import type { Driver, Pixels } from '../../../terminal/drivers/driver.js';
import type { Area } from '../../../terminal/geometry.js';
import { primitive } from '../painting/expand.js';
import type { Fit } from './framing.js';

/** Names one state of one photo. */
export const versionOf = (photo: Photo): string => `${photo.path}\0${photo.stamp}`;

export interface ScreenPixels {
  pixels: Pixels;
  /** On the screen. */
  size: Size;
}

export interface RenderTools {
  previews: Previews;
  driver: Driver;
  /** The longest side that the whole photo must have to be sharp here. */
  side: number;
  signal: AbortSignal;
}

export interface WantedPicture {
  photo: Photo;
  area: Area;
  fit: Fit;
  /** `first` is made before the others. `ahead` is not shown, only made ready for a key that is likely to come. */
  when?: 'first' | 'ahead';
  /** The last frame stays up a moment longer for it, so that no blank flashes between two pictures. */
  awaited?: boolean;
  /** Pixels of the screen's own making, in place of the photo's. `key` is plain data that tells them apart. */
  custom?: { key: unknown; render: (tools: RenderTools) => Promise<ScreenPixels> };
}

/** In a screen's body, beside its panes. It is centred in its area, and made in the background. */
export const Picture = primitive<WantedPicture>(() => null);
