// A nightly backup that lacks one photo of the night before sends a whole archive to the trash. So that these don't
// fill the drive, those before the latest are cut down to what no later one holds.
import { createWriteStream, openSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import yauzl from 'yauzl';
import { ZipFile } from 'yazl';
import { explain } from '../../system/errors.js';
import { produceAtomically } from '../../system/files/atomic-write.js';
import { onDisk } from '../../system/files/names.js';
import type { Task } from '../../system/task.js';
import { forgetSizes } from '../trash/size.js';
import { removeIfEmpty } from '../trash/slots.js';
import { missingFrom, type TrashSearch } from './inputs.js';
import { type InputFile, type OutputRecord, describes } from './list.js';

/** Writes some entries of one of tintype's zip files to a new one. */
async function copyEntries(from: string, to: string, names: ReadonlySet<string | undefined>): Promise<void> {
  const source = await yauzl.fromFdPromise(openSync(onDisk(from), 'r'), { autoClose: false });
  try {
    const zip = new ZipFile();
    const output = zip.outputStream.pipe(new PassThrough());
    const stop = (error: unknown): void => void output.destroy(error as Error);
    zip.on('error', stop);
    for await (const entry of source.eachEntry()) {
      if (!names.has(entry.fileName)) continue;
      const options = { mtime: entry.getLastModDate(), size: entry.uncompressedSize, compress: false };
      zip.addReadStreamLazy(entry.fileName, options, (give) => {
        source.openReadStreamPromise(entry).then((stream) => give(null, stream.on('error', stop)), stop);
      });
    }
    zip.end({ comment: source.comment, forceZip64Format: false });
    await pipeline(output, createWriteStream(onDisk(to)));
  } finally {
    source.close();
  }
}

async function shrinkBackup(
  { trashedAt = '', holds = [] }: OutputRecord,
  later: readonly InputFile[],
  trash: TrashSearch,
  { warn, dryRun }: Task,
): Promise<void> {
  const rest = await missingFrom(later, holds, trash);
  const bytesOf = (some: readonly InputFile[]): number => some.reduce((sum, { bytes }) => sum + bytes, 0);
  // One that is mostly something else is no repeat, and stays as it is.
  if (bytesOf(rest) > bytesOf(holds) / 2) return;
  const isCut = rest.length > 0 && /\.zip$/i.test(trashedAt);
  const smaller = trashedAt.replace(/\.zip$/i, '-rest$&');
  for (const input of isCut ? [] : rest) {
    if (await trash.has(input)) continue;
    const cause =
      'the trash holds several earlier versions of it, since each has something that the later ones lack';
    return warn({ path: basename(trashedAt), cause, remedy: 'Look them over with tintype trash' });
  }
  if (isCut && !dryRun) {
    const names = new Set(rest.map(({ entry }) => entry));
    await produceAtomically(smaller, (temporary) => copyEntries(trashedAt, temporary, names), {
      durable: true,
    });
  }
  if (!dryRun) await rm(onDisk(trashedAt));
  const fate = isCut
    ? `cut down to ${basename(smaller)}, with what no later one holds`
    : 'dropped, since all that it held is kept elsewhere';
  warn({ cause: `an older ${basename(trashedAt)} in the trash ${dryRun ? 'would be' : 'was'} ${fate}` });
  if (dryRun) return;
  forgetSizes([trashedAt]);
  await removeIfEmpty(dirname(dirname(trashedAt)));
}

/** `later` is all that the new output holds, and the one that it has just sent to the trash. */
export async function shrinkOldBackups(
  earlier: readonly OutputRecord[],
  later: readonly InputFile[],
  trash: TrashSearch,
  task: Task,
): Promise<void> {
  for (const line of earlier) {
    try {
      if (line.holds && line.trashedAt && describes(line, line.trashedAt))
        await shrinkBackup(line, later, trash, task);
    } catch (error) {
      task.warn(explain(error, line.trashedAt));
    }
  }
}
