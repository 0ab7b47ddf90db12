// Brings a picture down to a palette by median cut, on a histogram of six bits a channel.
import type { Size } from '../../../system/settings/values.js';

export interface Indexed extends Size {
  palette: number[][];
  /** A place in the palette for each pixel. */
  indices: Uint8Array;
}

interface Box {
  bins: Uint32Array;
  mean: number[];
  /** The channel along which its colours spread the most, and the error that this spread causes. */
  widest: number;
  error: number;
}

const channelWeights = [3, 4, 2];
const levelOf = (bin: number, channel: number): number => (bin >> (12 - channel * 6)) & 63;

/** A 4×4 Bayer matrix. A fixed pattern hides bands in a sky and, unlike diffused error, still compresses. */
const bayer = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5].map((step) =>
  Math.round((step - 7.5) / 2.5),
);

/** Kept from one picture to the next: a thread that allots megabytes for each is slow to give them back. */
let room = new Uint32Array(0);
const counts = new Uint32Array(1 << 18);

function binsOf({ data, width, height }: Size & { data: Uint8Array }, dither: boolean): Uint32Array {
  if (room.length < width * height) room = new Uint32Array(width * height);
  const bins = room.subarray(0, width * height);
  const level = (value = 0, nudge: number): number => Math.max(0, Math.min(255, value + nudge)) >> 2;
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      const nudge = dither ? (bayer[(y & 3) * 4 + (x & 3)] ?? 0) : 0;
      bins[at] =
        (level(data[at * 3], nudge) << 12) |
        (level(data[at * 3 + 1], nudge) << 6) |
        level(data[at * 3 + 2], nudge);
    }
  }
  return bins;
}

function boxOf(bins: Uint32Array): Box {
  const box: Box = { bins, mean: [], widest: 0, error: 0 };
  channelWeights.forEach((weight, channel) => {
    let [pixels, sum, squares] = [0, 0, 0];
    for (const bin of bins) {
      const count = counts[bin] ?? 0;
      const level = levelOf(bin, channel);
      pixels += count;
      sum += count * level;
      squares += count * level * level;
    }
    box.mean.push(sum / pixels);
    const error = weight * (squares - (sum * sum) / pixels);
    if (bins.length > 1 && error > box.error) Object.assign(box, { widest: channel, error });
  });
  return box;
}

function cut(first: Box, colours: number): Box[] {
  const boxes = [first];
  while (boxes.length < colours) {
    const worst = boxes.reduce((a, b) => (b.error > a.error ? b : a));
    const isLow = (bin: number): boolean => levelOf(bin, worst.widest) <= (worst.mean[worst.widest] ?? 0);
    const halves = [worst.bins.filter(isLow), worst.bins.filter((bin) => !isLow(bin))];
    if (halves.some((half) => half.length === 0)) break;
    boxes.splice(boxes.indexOf(worst), 1, ...halves.map((half) => boxOf(half)));
  }
  return boxes;
}

export function quantise(picture: Size & { data: Uint8Array }, colours: number, dither: boolean): Indexed {
  const bins = binsOf(picture, dither);
  counts.fill(0);
  const used: number[] = [];
  for (let at = 0; at < bins.length; at++) {
    const bin = bins[at] ?? 0;
    const count = counts[bin] ?? 0;
    if (count === 0) used.push(bin);
    counts[bin] = count + 1;
  }
  const boxes = cut(boxOf(Uint32Array.from(used)), colours);
  const indexOfBin = new Uint8Array(counts.length);
  boxes.forEach((box, index) => box.bins.forEach((bin) => (indexOfBin[bin] = index)));
  const indices = new Uint8Array(bins.length);
  for (let at = 0; at < bins.length; at++) indices[at] = indexOfBin[bins[at] ?? 0] ?? 0;
  const palette = boxes.map(({ mean }) => mean.map((level) => (level * 255) / 63));
  return { width: picture.width, height: picture.height, palette, indices };
}
