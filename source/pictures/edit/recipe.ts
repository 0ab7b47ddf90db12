// An edit as data. Edited photos store these, so the shape may be added to and never changed.
import { doubtIfTiny, oneOf, pixelSize, type Size, type ValueType } from '../../system/settings/values.js';

export interface Rectangle extends Size {
  left: number;
  top: number;
}

/** The steps apply in this order. Sizes and positions are in pixels of the picture as displayed. */
export interface Recipe {
  /** An EXIF orientation, for a lossless turn that was made between two edits. */
  turn?: number;
  /** A rectangle; or a ratio of width to height, for the largest of that shape in the middle. */
  crop?: Rectangle | { ratio: number };
  /** Degrees clockwise. The corners that open are filled with the background. */
  angle?: number;
  resize?: Size | { percent: number };
  /** Resize to just that size, whatever the shape. */
  stretch?: boolean;
  enlarge?: boolean;
  kernel?: 'nearest' | 'linear' | 'cubic' | 'lanczos';
  enhance?: boolean;
  /** Each from -1 to 1. */
  brightness?: number;
  contrast?: number;
  saturation?: number;
  grayscale?: boolean;
  sharpen?: boolean;
  pad?: number;
  /** White by default. */
  background?: string;
}

export const changesPicture = (recipe: Recipe): boolean =>
  (
    [
      'turn',
      'crop',
      'angle',
      'resize',
      'enhance',
      'brightness',
      'contrast',
      'saturation',
      'grayscale',
      'sharpen',
      'pad',
    ] as const
  ).some((step) => recipe[step]);

export const cropValue: ValueType<NonNullable<Recipe['crop']>> = {
  expected: 'a rectangle such as 800x600+100+50, or a ratio such as 3:2',
  read(text) {
    const [, across, down] = /^(\d+(?:\.\d+)?):(\d+(?:\.\d+)?)$/.exec(text.trim()) ?? [];
    if (Number(across) > 0 && Number(down) > 0) return { ratio: Number(across) / Number(down) };
    const [, sides = '', left = 0, top = 0] = /^(\d+[x×]\d+)(?:\+(\d+)\+(\d+))?$/i.exec(text.trim()) ?? [];
    const size = pixelSize.read(sides);
    return size && { ...size, left: Number(left), top: Number(top) };
  },
  doubt: (text) => doubtIfTiny(text, ({ width, height }) => `For that shape, write ${width}:${height}`),
};

export const resizeValue: ValueType<NonNullable<Recipe['resize']>> = {
  expected: 'a size such as 1600x1200, or a share such as 50%',
  read(text) {
    const percent = Number(/^(\d+(?:\.\d+)?)%$/.exec(text.trim())?.[1]);
    return percent > 0 && percent <= 10_000 ? { percent } : pixelSize.read(text);
  },
  doubt: (text) =>
    doubtIfTiny(text, ({ width, height }) =>
      width === height ? `For a share, write ${width}%` : `For that shape, write --crop ${width}:${height}`,
    ),
};

export const kernelValue = oneOf('nearest', 'linear', 'cubic', 'lanczos');
