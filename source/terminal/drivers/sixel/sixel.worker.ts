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

/** Fewer colours take fewer bytes, and so fewer pieces. */
function encode(job: SixelJob): string {
  const { cell, colours, dither, limits } = job;
  const pieces = sixelPieces(quantise(job, colours, dither), cell, limits);
  if (pieces.length <= limits.mostPictures || colours <= 4) return pieces.join('');
  return encode({ ...job, colours: Math.ceil(colours / 3), dither: false });
}

serveJobs(
  (job: SixelJob) => new TextEncoder().encode(encode(job)),
  ({ buffer }) => [buffer],
);
