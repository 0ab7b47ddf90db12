// HEIC, BMP and the TIFFs that sharp can't read. Their decoders are slow and block, so they run here. Each gives a
// plain TIFF, unless it is asked for tiles.
import { readFileSync } from 'node:fs';
import { damaged, inMemory } from '../../metadata/containers/bytes.js';
import { Failure, isOutOfMemory } from '../../system/errors.js';
import { onDisk } from '../../system/files/names.js';
import { serveJobs } from '../../system/workers.js';
import { rgbaTiff } from './bare-tiff.js';
import { type HeicJob, decodeHeicJob } from './heic/jobs.js';
import { asWindowsBmp } from './os2-bmp.js';
import { plainTiffOf } from './tiff/unusual.js';

export interface FileJob {
  format: 'bmp' | 'tiff';
  path: string;
}

export type DecodeJob = FileJob | HeicJob;

async function decodeBmp(file: Buffer): Promise<Buffer> {
  const { decode } = await import('bmp-ts');
  const { data, width, height } = decode(asWindowsBmp(file), { toRGBA: true });
  return rgbaTiff(data, { width, height });
}

async function decodeFile({ format, path }: FileJob): Promise<Buffer> {
  const file = readFileSync(onDisk(path));
  try {
    return format === 'tiff' ? plainTiffOf(inMemory(file)) : await decodeBmp(file);
  } catch (error) {
    if (error instanceof Failure || isOutOfMemory(error)) throw error;
    throw damaged(`the ${format.toUpperCase()} is damaged or cut short`);
  }
}

serveJobs(
  async (job: DecodeJob) => (job.format === 'heic' ? decodeHeicJob(job) : [await decodeFile(job)]),
  (results) => results.map(({ buffer }) => buffer as ArrayBuffer),
);
