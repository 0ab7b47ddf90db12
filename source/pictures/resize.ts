import type { Sharp } from 'sharp';
import { kindOf } from '../metadata/formats.js';
import { limits } from '../system/limits.js';
import type { Size } from '../system/settings/values.js';
import { type ResizeMode, type PictureSource, scaledTo } from './decode/source.js';
import { refuseIfOver } from './sharp.js';

export interface ResizeOptions {
  size?: Size;
  /** `fit` lies within the size; `fill` is cropped to it; `pad` fits, and is then bordered to it. */
  mode?: ResizeMode;
  enlarge?: boolean;
}

/** The size of the decoded picture. That of a RAW file's preview, or of a clip's frame, is not in its header. */
export async function decodedSizeOf(image: Sharp, { format, width, height }: PictureSource): Promise<Size> {
  if (kindOf(format) === 'picture' && width && height) return { width, height };
  return (await image.metadata()).autoOrient;
}

/** Encoders hold the whole picture in memory. */
export function refuseIfTooLargeToWrite(whole: Size, { size, mode }: ResizeOptions): void {
  const largest = size && mode === 'pad' ? size : scaledTo(whole, size ?? whole, mode);
  refuseIfOver(limits.pixelsInMemory, largest, 'for a picture that is written', 'Choose a smaller --size');
}

/** `whole` is the size of the picture itself, so that an embedded picture comes out at just the same size. */
export function resized(image: Sharp, whole: Size, { size, mode = 'fit', enlarge }: ResizeOptions): Sharp {
  if (!size) return image;
  if (mode === 'fill') {
    // A picture too small to fill the box is cropped to the box's shape.
    const box = enlarge ? size : scaledTo(size, whole);
    return image.resize(box.width, box.height, { fit: 'cover' });
  }
  const { width, height } = scaledTo(whole, size, 'fit', enlarge);
  image.resize(width, height, { fit: 'fill' });
  if (mode === 'fit') return image;
  const [left, top] = [(size.width - width) >> 1, (size.height - height) >> 1];
  return image.extend({
    left,
    top,
    right: size.width - width - left,
    bottom: size.height - height - top,
    background: 'white',
  });
}
