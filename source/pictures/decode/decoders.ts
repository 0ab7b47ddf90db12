import { availableParallelism } from 'node:os';
import type { Sharp } from 'sharp';
import { isOutOfMemory } from '../../system/errors.js';
import { JobThread } from '../../system/workers.js';
import { open } from '../sharp.js';
import type { DecodeJob, FileJob } from './decoders.worker.js';

/** A picture that is decoded whole takes hundreds of megabytes, so few run at once. The first stays warm. */
const threads = Array.from(
  { length: Math.min(availableParallelism(), 4) },
  () => new JobThread<DecodeJob, Uint8Array[]>('decoders'),
);

/** Jobs wait here and not in a thread, so that one that is no longer wanted is never begun. */
const waiting: ((thread: (typeof threads)[number]) => void)[] = [];

function startWaiting(): void {
  for (const thread of threads) while (thread.load === 0 && waiting.length > 0) waiting.shift()?.(thread);
}

interface Options {
  signal?: AbortSignal;
  /** It takes next to no time, so it goes before the others. */
  quick?: boolean;
}

export function decodeInWorker(job: DecodeJob, { signal, quick }: Options): Promise<Buffer[]> {
  const runIn = async (thread: (typeof threads)[number]): Promise<Buffer[]> => {
    signal?.throwIfAborted();
    try {
      return (await thread.run(job)).map(({ buffer, byteOffset, length }) =>
        Buffer.from(buffer, byteOffset, length),
      );
    } catch (error) {
      // A decoder that ran out of memory is in no state for the next file.
      if (isOutOfMemory(error)) thread.stop();
      throw error;
    } finally {
      queueMicrotask(startWaiting);
    }
  };
  return new Promise((resolve) => {
    waiting[quick ? 'unshift' : 'push']((thread) => resolve(runIn(thread)));
    startWaiting();
  });
}

export async function decodeAsTiff(job: FileJob, signal?: AbortSignal): Promise<Sharp> {
  const [tiff = Buffer.alloc(0)] = await decodeInWorker(job, { signal });
  return open(tiff, { unlimited: true });
}
