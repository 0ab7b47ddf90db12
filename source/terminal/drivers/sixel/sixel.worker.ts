import type { Size } from '../../../system/settings/values.js';
import { serveJobs } from '../../../system/workers.js';
import { encodeSixel } from './encoding.js';
import { quantise } from './quantise.js';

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
