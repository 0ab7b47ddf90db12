import { availableParallelism } from 'node:os';
import type { Sharp } from 'sharp';
import { isOutOfMemory } from '../../system/errors.js';
import { JobThread } from '../../system/workers.js';
import { open } from '../sharp.js';
import type { DecodeJob } from './decoders.worker.js';

/** A HEIC takes up to 400 MB while it is decoded, so few run at once. The first is used most, and stays warm. */
const threads = Array.from(
  { length: Math.min(availableParallelism(), 4) },
  () => new JobThread<DecodeJob, Uint8Array>('decoders'),
);

const waiting: (() => void)[] = [];

/** Jobs wait here and not in a thread, so that one that is no longer wanted is never begun. */
export async function decodeInWorker(job: DecodeJob, signal?: AbortSignal): Promise<Sharp> {
  let thread;
  while (!(thread = threads.find(({ load }) => load === 0)))
    await new Promise<void>((resume) => waiting.push(resume));
  try {
    signal?.throwIfAborted();
    const tiff = await thread.run(job);
    return open(Buffer.from(tiff.buffer, tiff.byteOffset, tiff.length), { unlimited: true });
  } catch (error) {
    // A decoder that ran out of memory is in no state for the next file.
    if (isOutOfMemory(error)) thread.stop();
    throw error;
  } finally {
    waiting.shift()?.();
  }
}
