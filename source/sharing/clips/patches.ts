// A copy of a clip is the same file, of the same length, with some bytes overwritten as it is read.
import { open } from 'node:fs/promises';
import type { WallClock } from '../../metadata/dates/wall-clock.js';
import { onDisk } from '../../system/files/names.js';
import type { Range } from './tracks.js';

/** What a copy is to keep. */
export interface Keeping {
  metadata: 'none' | 'dates' | 'located';
  /** Takes the place of the clip's own. */
  date?: WallClock;
}

/** Zeros, unless it has bytes of its own. */
export type Patch = Range & { bytes?: Buffer };

export const patchAt = (start: number, bytes: Buffer): Patch => ({ start, end: start + bytes.length, bytes });

/** Changes in place what it finds among the frames, in a part of the file that starts at `offset`. */
export type Sweep = (part: Buffer, offset: number) => void;

export interface Alterations {
  /** In order, and apart from one another. */
  patches: readonly Patch[];
  sweep?: Sweep;
}

/** A sweep is shown this much on either side, and so sees whole anything as long as a JPEG segment or an MPEG packet. */
export const sweepMargin = 66_000;
const pieceBytes = 1 << 20;

export async function* altered(
  path: string,
  { patches, sweep }: Alterations,
  range: Range,
): AsyncIterable<Buffer> {
  const margin = sweep ? sweepMargin : 0;
  const file = await open(onDisk(path));
  try {
    for (let [at, first] = [range.start, 0]; at < range.end; at += pieceBytes) {
      const [offset, end] = [Math.max(0, at - margin), Math.min(at + pieceBytes, range.end)];
      const room = Buffer.allocUnsafe(end + margin - offset);
      let filled = 0;
      for (let read = 1; read > 0 && filled < room.length; filled += read)
        read = (await file.read(room, filled, room.length - filled, offset + filled)).bytesRead;
      const part = room.subarray(0, filled);
      sweep?.(part, offset);
      const piece = part.subarray(at - offset, end - offset);
      while ((patches[first]?.end ?? Infinity) <= at) first++;
      for (
        let next = first, patch = patches[next];
        patch && patch.start < at + piece.length;
        patch = patches[++next]
      ) {
        const [from, to] = [Math.max(patch.start, at), Math.min(patch.end, at + piece.length)];
        if (patch.bytes) patch.bytes.copy(piece, from - at, from - patch.start, to - patch.start);
        else piece.fill(0, from - at, to - at);
      }
      yield piece;
    }
  } finally {
    await file.close();
  }
}

/** Every place where `mark` starts. */
export function placesOf(part: Buffer, mark: Buffer | string): number[] {
  const places = [];
  for (let at = part.indexOf(mark); at >= 0; at = part.indexOf(mark, at + 1)) places.push(at);
  return places;
}
