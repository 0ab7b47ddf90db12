import { MessageChannel } from 'node:worker_threads';
import type { Size } from '../../../system/settings/values.js';
import { serveJobs } from '../../../system/workers.js';
import { type SixelLimits, sixelPieces } from './pieces.js';
import { quantise } from './quantise.js';

export interface SixelJob extends Size {
  data: Uint8Array;
  cell: Size;
  colours: number;
  dither: boolean;
  limits: SixelLimits;
}

const { port1: nowhere } = new MessageChannel();
nowhere.close();

/** Frees an array at once. This thread collects its garbage so seldom that a dozen pictures' worth would pile up. */
const discard = ({ buffer }: Uint8Array): void => nowhere.postMessage(null, [buffer as ArrayBuffer]);

/** Fewer colours take fewer bytes, and so fewer pieces. */
function encode(job: SixelJob): string {
  const { cell, colours, dither, limits } = job;
  const picture = quantise(job, colours, dither);
  const pieces = sixelPieces(picture, cell, limits);
  discard(picture.indices);
  if (pieces.length <= limits.mostPictures || colours <= 4) return pieces.join('');
  return encode({ ...job, colours: Math.ceil(colours / 3), dither: false });
}

serveJobs(
  (job: SixelJob) => {
    const sequence = encode(job);
    discard(job.data);
    return new TextEncoder().encode(sequence);
  },
  ({ buffer }) => [buffer],
);
