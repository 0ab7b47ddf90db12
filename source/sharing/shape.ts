import type { Photo } from '../library/photo.js';
import type { Size } from '../system/settings/values.js';

/** A photo's size, or a likely one where its header doesn't say. */
export const shapeOf = ({ width, height }: Photo): Size =>
  width && height ? { width, height } : { width: 3000, height: 2000 };
