import { JobThread } from '../../../system/workers.js';
import { type Driver, type Surface, spanOf } from '../driver.js';
import type { SixelJob } from './sixel.worker.js';

const thread = new JobThread<SixelJob, Uint8Array>('sixel');

export const sixel = ({ cell, sixelColours }: Surface): Driver => ({
  dot: { width: 1, height: 1 },
  enlarges: false,
  async encode(pixels, size, thrifty) {
    // A copy, since the thread takes the memory over and the caller may still need it.
    const data = new Uint8Array(pixels.data);
    const colours = Math.max(2, Math.min(sixelColours, thrifty ? 96 : 256));
    const { buffer } = await thread.run({ ...pixels, data, cell, colours, dither: !thrifty }, [data.buffer]);
    const sequence = Buffer.from(buffer);
    return { ...spanOf(size, cell), size, bytes: sequence.length, draw: () => sequence };
  },
});
