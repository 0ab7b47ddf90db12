// How large a photo is printed. All lengths are in points, 72 to the inch.
import type { Size } from '../../system/settings/values.js';

export const inch = 72;

export const printSizes = ['3x5', '4x6', '5x7', '8x10', 'original', 'page'] as const;
export const layouts = ['pretty', 'max', 'contact'] as const;
export const papers = ['a4', 'letter'] as const;

export interface Setup {
  size: (typeof printSizes)[number];
  layout: (typeof layouts)[number];
  paper: (typeof papers)[number];
  dpi: number;
}

/** Upright. */
export const paperSizes: Record<Setup['paper'], Size> = {
  a4: { width: 595.28, height: 841.89 },
  letter: { width: 612, height: 792 },
};

/** The paper that people use where this locale, such as `en_US.UTF-8`, belongs. */
export const usualPaper = (locale: string): Setup['paper'] =>
  /[_-](US|CA|MX|PH|CL|CO|VE|CR|GT|PA|PR|SV|NI|BZ)\b/.test(locale) ? 'letter' : 'a4';

/** Nothing comes nearer the edge than this, which is what lets an 8×10 onto A4. */
export const leastMargin = inch / 8;
export const usualMargin = inch / 4;
export const captionHeight = 46;
export const slimCaptionHeight = 14;
export const contactCell: Size = { width: 120, height: 98 };

export interface Print extends Size {
  /** The standard size, to be cut from the middle. */
  trim?: Size;
  /** The page was too small for the size asked for. */
  shrunk?: boolean;
  /** It leaves room for only one line of caption, on whichever side is free. */
  crowded?: boolean;
}

export const sidesSwapped = ({ width, height }: Size): Size => ({ width: height, height: width });

export const scaled = ({ width, height }: Size, scale: number): Size => ({
  width: width * scale,
  height: height * scale,
});

export const inset = ({ width, height }: Size, margin: number, below = 0): Size => ({
  width: width - 2 * margin,
  height: height - 2 * margin - below,
});

/** Sums of lengths are not exact. */
export const slack = 0.001;

export const fitsIn = (size: Size, room: Size): boolean =>
  size.width <= room.width + slack && size.height <= room.height + slack;

const scaleToFit = (size: Size, room: Size): number =>
  Math.min(room.width / size.width, room.height / size.height);

function wantedSize(pixels: Size, { size, dpi }: Setup): Print {
  if (size === 'original') return scaled(pixels, inch / dpi);
  const [short = 0, long = 0] = size.split('x').map((side) => Number(side) * inch);
  const upright = { width: short, height: long };
  const trim = pixels.width > pixels.height ? sidesSwapped(upright) : upright;
  return { ...scaled(pixels, Math.max(trim.width / pixels.width, trim.height / pixels.height)), trim };
}

/** Always in the photo's own proportions, and never more than one sheet holds, turned either way. */
export function printOf(pixels: Size, setup: Setup): Print {
  if (setup.layout === 'contact') return scaled(pixels, scaleToFit(pixels, contactCell));
  const pages = [paperSizes[setup.paper], sidesSwapped(paperSizes[setup.paper])];
  const caption = setup.layout === 'pretty' ? captionHeight : 0;
  const largest = (margin: number): Size =>
    scaled(pixels, Math.max(...pages.map((page) => scaleToFit(pixels, inset(page, margin, caption)))));
  if (setup.size === 'page') return largest(usualMargin);

  const wanted = wantedSize(pixels, setup);
  if (fitsIn(wanted, largest(leastMargin))) return wanted;
  const slimRooms = pages.map((page) => inset(page, leastMargin, slimCaptionHeight));
  if (slimRooms.some((room) => fitsIn(wanted, room) || fitsIn(wanted, sidesSwapped(room)))) {
    return { ...wanted, crowded: true };
  }
  return { ...largest(usualMargin), shrunk: true };
}
