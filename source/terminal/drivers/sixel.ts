import { JobThread, leastBusy } from '../../system/workers.js';
import { type Driver, type Surface, spanOf } from './driver.js';
import type { SixelJob } from './sixel.worker.js';

/** Two, so that the picture that is wanted now need not wait behind one that may be wanted later. */
const threads = [0, 1].map(() => new JobThread<SixelJob, string>('sixel'));

export const sixel = ({ cell, sixelColours }: Surface): Driver => ({
  dot: { width: 1, height: 1 },
  enlarges: false,
  async encode(pixels, size, thrifty) {
    // A copy, since the thread takes the memory over and the caller may still need it.
    const data = new Uint8Array(pixels.data);
    const colours = Math.max(2, Math.min(sixelColours, thrifty ? 96 : 256));
    const sequence = await leastBusy(threads).run({ ...pixels, data, cell, colours, dither: !thrifty }, [
      data.buffer,
    ]);
    return { ...spanOf(size, cell), size, bytes: sequence.length, draw: () => sequence };
  },
});
