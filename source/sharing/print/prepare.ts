// Sizes one photo, and renders it for that size.
import { basename } from 'node:path';
import type { Photo } from '../../library/photo.js';
import { wordsOf } from '../../metadata/facts/describe.js';
import { kindOf } from '../../metadata/formats.js';
import { decode } from '../../pictures/decode/decode.js';
import { encodeWith } from '../../pictures/encode.js';
import { resized, decodedSizeOf } from '../../pictures/resize.js';
import { likelySizeOf } from '../../pictures/sizes.js';
import type { Size } from '../../system/settings/values.js';
import type { Task } from '../../system/task.js';
import { dayInWords } from '../dates-in-words.js';
import { LeftOut } from '../left-out.js';
import type { Label } from './drawing.js';
import { type Print, type Setup, inch, printOf, scaled } from './sizes.js';
import { plainLine } from './typeset.js';

/** `dpi` is left out where the person didn't choose one. */
export type WantedSetup = Omit<Setup, 'dpi'> & { dpi?: number };

const usualDpi = 300;
/** Below this a print looks soft in the hand. */
const leastDpi = 150;

export const labelOf = (photo: Photo): Label => ({
  name: plainLine(basename(photo.path)),
  caption: plainLine(wordsOf(photo)),
  date: plainLine(dayInWords(photo)),
});

const inInches = ({ width, height }: Size): string =>
  `${[width, height].map((side) => Number((side / inch).toFixed(1))).join('×')} inches`;

function sizeWithWarnings({ path }: Photo, pixels: Size, setup: Setup, task: Task): Print {
  const print = printOf(pixels, setup);
  if (print.shrunk) {
    const asked = setup.size === 'original' ? 'its own size' : setup.size.replace('x', '×');
    task.warn({
      path,
      cause: `at ${asked} it would overflow the page, so it is printed at ${inInches(print)}`,
    });
  }
  const dpi = Math.round((pixels.width / print.width) * inch);
  if (dpi < leastDpi && setup.layout !== 'contact') {
    const cause = `it has too few pixels for ${inInches(print)}, and at ${dpi} dpi will look soft`;
    task.warn({
      path,
      cause,
      remedy: setup.size === 'original' ? 'Choose a higher --dpi' : 'Choose a smaller --size',
    });
  }
  return print;
}

function refuseClip(photo: Photo): void {
  if (kindOf(photo.format) === 'clip') throw new LeftOut({ cause: 'it is a clip, and is left out' });
}

/** For a dry run: from the header alone. */
export function measure(photo: Photo, wanted: WantedSetup, task: Task): Print {
  refuseClip(photo);
  return sizeWithWarnings(photo, likelySizeOf(photo), { ...wanted, dpi: wanted.dpi ?? usualDpi }, task);
}

export async function prepare(
  photo: Photo,
  wanted: WantedSetup,
  task: Task,
): Promise<Print & { jpeg: Buffer }> {
  refuseClip(photo);
  const image = await decode(photo, task);
  const whole = await decodedSizeOf(image, photo);
  // A scan states its true resolution. Cameras and screens state 72 or 96, which means nothing.
  const { density = 0 } = wanted.size === 'original' ? await image.metadata() : {};
  const dpi = wanted.dpi ?? (density >= leastDpi ? density : usualDpi);
  const print = sizeWithWarnings(photo, whole, { ...wanted, dpi }, task);
  const { bytes } = await encodeWith(resized(image, whole, { size: scaled(print, dpi / inch) }), 'jpeg', 92);
  return { ...print, jpeg: bytes };
}
