import type { Size } from '../../system/values.js';
import { serveJobs } from '../../system/workers.js';
import { quantise } from './quantise.js';
import { encodeSixel } from './sixel-encoding.js';

export interface SixelJob extends Size {
  data: Uint8Array;
  cell: Size;
  colours: number;
  dither: boolean;
}

serveJobs(
  (job: SixelJob) => new TextEncoder().encode(encodeSixel(quantise(job, job.colours, job.dither), job.cell)),
  ({ buffer }) => [buffer],
);
