// ffmpeg, where it is installed, decodes tiles in under half the time that WebAssembly takes. It also smooths the
// edges of blocks as HEVC prescribes, which libheif-js leaves out. It is trusted only with sound files of the usual
// kind: at the first doubt, the file is left to libheif.
import { availableParallelism } from 'node:os';
import pLimit from 'p-limit';
import { type Bytes, unlessDamaged } from '../../../metadata/containers/bytes.js';
import { contentOf } from '../../../metadata/containers/iso-media/boxes.js';
import { isAbort } from '../../../system/errors.js';
import { isInstalled, runProgram } from '../../../system/programs.js';
import type { GridItem } from './grid.js';
import { hevcStreamOf } from './hevc.js';
import { type ColourMatrix, matrices, placeFrame } from './ycbcr.js';

/** By ffmpeg's names, and by their numbers in ITU-T H.273. */
const matrixNamed: Record<string, ColourMatrix | undefined> = {
  bt709: matrices.bt709,
  1: matrices.bt709,
  bt470bg: matrices.bt601,
  5: matrices.bt601,
  smpte170m: matrices.bt601,
  6: matrices.bt601,
};

const words = [
  ...['-hide_banner', '-nostats', '-loglevel', 'level+info', '-xerror', '-err_detect', 'explode'],
  ...['-noautorotate', '-probesize', '32', '-f', 'hevc', '-i', 'pipe:0'],
  ...['-vf', 'showinfo=checksum=0', '-f', 'rawvideo', 'pipe:1'],
];

/** Each has threads of its own, and holds a picture's worth of memory. */
const inTurn = pLimit(Math.min(availableParallelism(), 4));

/** What the container says of the colours, which it need not. One that is not known here is `undefined`. */
function statedMatrices(bytes: Bytes, { properties, tiles }: GridItem): (ColourMatrix | undefined)[] {
  return [...new Set([...properties, ...tiles.flatMap((tile) => tile.properties)])]
    .filter(({ type }) => type === 'colr')
    .map((box) => contentOf(bytes, box))
    .filter((colour) => colour.toString('latin1', 0, 4) === 'nclx')
    .map((colour) => (colour.readUInt8(10) & 0x80 ? matrixNamed[colour.readUInt16BE(8)] : undefined));
}

/** The same of each frame, as the showinfo filter has told so far. */
const reportedMatrices = (messages: string): (ColourMatrix | undefined)[] =>
  [...messages.matchAll(/color_range:(\w+) color_space:(\S+) /g)].map(([, range, name = '']) =>
    range === 'pc' ? matrixNamed[name] : undefined,
  );

async function run(
  pixels: Buffer,
  { grid }: GridItem,
  input: Buffer,
  stated: (ColourMatrix | undefined)[],
  signal?: AbortSignal,
): Promise<boolean> {
  const { tile, count } = grid;
  const frame = Buffer.allocUnsafe(tile.width * tile.height * 1.5);
  const doubt = new AbortController();
  const waiting: Buffer[] = [];
  let [messages, filled, placed] = ['', 0, 0];
  let matrix: ColourMatrix | undefined;

  // Frames and messages come through different pipes, in either order.
  const placeFrames = (): void => {
    for (let chunk; matrix && (chunk = waiting.shift());) {
      const taken = chunk.copy(frame, filled);
      if (taken < chunk.length) waiting.unshift(chunk.subarray(taken));
      if ((filled += taken) < frame.length) continue;
      if (placed === count) return doubt.abort();
      placeFrame(pixels, grid, placed++, frame, matrix);
      filled = 0;
    }
  };
  const agree = (all: (ColourMatrix | undefined)[]): boolean => all.every((one) => one && one === all[0]);
  await runProgram('ffmpeg', words, {
    input,
    signal: AbortSignal.any([doubt.signal, ...(signal ? [signal] : [])]),
    timeoutSeconds: 300,
    onMessage(text) {
      messages += text;
      const first = matrix ? [] : reportedMatrices(messages).slice(0, 1);
      if (first.length > 0 && !agree([...first, ...stated])) return doubt.abort();
      matrix ??= first[0];
      placeFrames();
    },
    onBytes(chunk) {
      waiting.push(chunk);
      placeFrames();
    },
  });
  const ofTileSize = new RegExp(`fmt:yuvj?420p .*s:${tile.width}x${tile.height} `, 'g');
  return (
    !doubt.signal.aborted &&
    placed === count &&
    filled === 0 &&
    messages.match(ofTileSize)?.length === count &&
    agree(reportedMatrices(messages)) &&
    !/\[(error|fatal)\]/.test(messages)
  );
}

/** Gives whether it has filled in all of the picture's RGB pixels. */
export async function fillByFfmpeg(
  pixels: Buffer,
  bytes: Bytes,
  item: GridItem,
  signal?: AbortSignal,
): Promise<boolean> {
  const { width, height } = item.grid.tile;
  if (width % 2 || height % 2 || width * height * 1.5 > pixels.length || !isInstalled('ffmpeg')) return false;
  const stated = unlessDamaged(() => statedMatrices(bytes, item));
  const input = stated?.every(Boolean) && unlessDamaged(() => hevcStreamOf(bytes, item.tiles));
  if (!stated || !input) return false;
  try {
    return await inTurn(() => (signal?.throwIfAborted(), run(pixels, item, input, stated, signal)));
  } catch (error) {
    if (signal?.aborted && isAbort(error)) throw error;
    return false; // libheif will say what is wrong, if the fault is the file's.
  }
}
