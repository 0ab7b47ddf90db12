import { createWriteStream } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import type { Encrypt } from '../../changes/archives/age.js';
import { onDisk } from '../../system/files/names.js';
import type { ExportFile } from './files.js';

export interface Zip {
  /** Resolves once the entry has been taken in, so that no more is held in memory than is being worked on. */
  add: (name: string, exported: ExportFile) => Promise<void>;
  /** Aborted once the archive can't be finished. */
  broken: AbortSignal;
}

/** Streams what `fill` adds into a file, encrypting on the way if asked. Any failure is the whole archive's. */
export async function writeZip(
  path: string,
  { encrypt, comment, signal }: { encrypt?: Encrypt; comment: string; signal: AbortSignal },
  fill: (zip: Zip) => Promise<void>,
): Promise<void> {
  const zip = new ZipFile();
  const clear = zip.outputStream.pipe(new PassThrough());
  const failure = new AbortController();
  const waiting = new Set<(reason: unknown) => void>();
  const stop = (reason: unknown): void => {
    failure.abort(reason);
    clear.destroy();
    for (const reject of waiting) reject(new DOMException('The archive was given up', 'AbortError'));
  };
  zip.on('error', stop);
  const content = encrypt ? await encrypt(clear) : clear;
  const written = pipeline(content, createWriteStream(onDisk(path)), { signal }).catch(stop);

  const add = async (name: string, exported: ExportFile): Promise<void> => {
    if (failure.signal.aborted) throw new DOMException('The archive was given up', 'AbortError');
    // The writer keeps its callback to the end, so that must let go of the content.
    const pending = [exported];
    // The writer fails on a time before 1970. Photos are compressed already.
    const options = {
      mtime: new Date(Math.max(0, exported.modified.getTime())),
      size: exported.length,
      compress: false,
    };
    await new Promise<void>((resolve, reject) => {
      waiting.add(reject);
      zip.addReadStreamLazy(name, options, (give) => {
        const stream = Readable.from(pending.pop()?.read() ?? [], { objectMode: false });
        stream.on('error', stop).on('end', () => waiting.delete(reject) && resolve());
        give(null, stream);
      });
    });
  };
  await fill({ add, broken: failure.signal }).then(() => zip.end({ comment, forceZip64Format: false }), stop);
  await written;
  failure.signal.throwIfAborted();
}
