// What MPEG's transport and program streams share. Neither has a header: all is learnt from the video's packets.
import type { Size } from '../../../system/settings/values.js';
import { type Bytes, unlessDamaged } from '../bytes.js';
import type { Header } from '../header.js';
import { saidInAvchd } from './avchd.js';
import { h264Sequence, h265Size } from './h264.js';
import { asLength, displayed } from './said.js';

export const startCode = Buffer.of(0, 0, 1);

/** A piece of the video, and the time at which the frame that starts in it is shown, in 90,000ths of a second. */
export interface VideoPiece {
  content: Buffer;
  time?: number;
}

const timeAt = (packet: Buffer, at: number): number | undefined =>
  at + 5 > packet.length
    ? undefined
    : ((packet.readUInt8(at) >> 1) & 7) * 2 ** 30 +
      (packet.readUInt16BE(at + 1) >> 1) * 2 ** 15 +
      (packet.readUInt16BE(at + 3) >> 1);

/** Takes the header off a packet of an elementary stream, in MPEG-2's form or in MPEG-1's. */
export function unpacked(packet: Buffer): VideoPiece {
  const byte = (at: number): number => packet[at] ?? 0;
  if (byte(6) >> 6 === 2)
    return { content: packet.subarray(9 + byte(8)), time: byte(7) & 0x80 ? timeAt(packet, 9) : undefined };
  let at = 6;
  while (byte(at) === 0xff) at++;
  if (byte(at) >> 6 === 1) at += 2;
  const length = [1, 1, 5, 10][byte(at) >> 4] ?? 1;
  return { content: packet.subarray(at + length), time: length > 1 ? timeAt(packet, at) : undefined };
}

/** The height of a pixel over its width, in MPEG-1. */
const pixelHeights = [
  1, 1, 0.6735, 0.7031, 0.7615, 0.8055, 0.8437, 0.8935, 0.9157, 0.9815, 1.0255, 1.0695, 1.095, 1.1575, 1.2015,
];
/** The shape of the whole picture, in MPEG-2. */
const pictureShapes = [NaN, NaN, 4 / 3, 16 / 9, 2.21];

function mpegSize(header: Buffer): Size | undefined {
  const [width, height] = [header.readUInt16BE(0) >> 4, header.readUInt16BE(1) & 0xfff];
  const shape = header.readUInt8(3) >> 4;
  // Only MPEG-2 has an extension straight after.
  const isSecond = header.readUInt8(header.indexOf(startCode, 8) + 3) === 0xb5;
  const stretch = isSecond
    ? ((pictureShapes[shape] ?? NaN) * height) / width
    : 1 / (pixelHeights[shape] ?? 1);
  return displayed(width, height, stretch);
}

/** A slice of MPEG-2 may start as a unit of H.264 does, so its sequence header is looked for first. */
export function sizeInVideo(video: Buffer): Size | undefined {
  const after = (...code: number[]): Buffer | undefined => {
    const at = video.indexOf(Buffer.of(...startCode, ...code));
    return at < 0 ? undefined : video.subarray(at + 3 + code.length, at + 1024);
  };
  return unlessDamaged(() => {
    const mpeg = after(0xb3);
    // MPEG-4 uses that code too, and starts its frames with one that MPEG-2 lacks.
    if (after(0xb6)) return undefined;
    if (mpeg) return mpegSize(mpeg);
    if (after(0xb5)) return undefined;
    const h265 = after(0x40, 1, 0x0c) && after(0x42, 1);
    if (h265) return h265Size(h265);
    const h264 = after(0x67) ?? after(0x27) ?? after(0x47);
    return h264 && h264Sequence(h264).size;
  });
}

const timesIn = (pieces: VideoPiece[]): number[] =>
  [...new Set(pieces.flatMap(({ time }) => time ?? []))].sort((a, b) => a - b);

/** Frames are stored out of order, so several are looked at. The last is shown for as long as any other. */
function secondsBetween(first: number[], last: number[]): number | undefined {
  const steps = [first, last].flatMap((times) => times.slice(1).map((time, at) => time - (times[at] ?? 0)));
  const frame = steps.reduce((least, step) => Math.min(least, step), steps[0] ?? 0);
  // The clock starts again after 26 hours. One that went back otherwise belongs to recordings that were joined.
  const span = ((last.at(-1) ?? NaN) - (first[0] ?? NaN) + 2 ** 33) % 2 ** 33;
  return span < 2 ** 32 ? asLength((span + frame) / 90_000) : undefined;
}

/** Nearly every clip tells all in the first. The last holds the space between two key frames of a broadcast. */
const windows = [32_768, 262_144, 2_097_152];

/** `videoIn` gives the pieces in a part of the file. `undefined` is for a file with sound alone. */
export function readMpeg(
  bytes: Bytes,
  format: 'mts' | 'mpg',
  videoIn: (offset: number, length: number) => VideoPiece[],
): Header | undefined {
  let [first, last]: [VideoPiece[], VideoPiece[]] = [[], []];
  let [video, size]: [Buffer, Size | undefined] = [Buffer.alloc(0), undefined];
  for (const length of windows) {
    first = videoIn(0, length);
    video = Buffer.concat(first.map(({ content }) => content));
    size = sizeInVideo(video);
    if (size || length >= bytes.size) break;
  }
  if (first.length === 0) return undefined;
  for (const length of windows) {
    last = videoIn(Math.max(0, bytes.size - length), length);
    if (timesIn(last).length >= 3 || length >= bytes.size) break;
  }
  return {
    format,
    size,
    movie: { ...saidInAvchd(video), seconds: secondsBetween(timesIn(first), timesIn(last)) },
  };
}
