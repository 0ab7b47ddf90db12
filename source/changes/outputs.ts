// The rule for all that tintype makes: an output replaces only a file that tintype wrote and nobody has changed.
// `force` replaces others too, by way of the trash, and never a source.
import { readFileSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import type { Photo } from '../library/photo.js';
import { formatOfName } from '../metadata/formats.js';
import { type Seal, originOf, sealOn } from '../metadata/seal.js';
import { produceAtomically } from '../system/atomic-write.js';
import { Failure, errorCode, explain } from '../system/errors.js';
import { entryAt, realPath, statOf } from '../system/files.js';
import { onDisk } from '../system/names.js';
import { type Task, done } from '../system/task.js';
import type { Change } from './change.js';
import { type LedgerLine, addToLedger, ledgerOf, ledgerStamp } from './ledger.js';

export interface Outputs {
  /** What tintype noted of the file at a path, if it is one of its own. */
  sealAt: (path: string) => Partial<Seal> | undefined;
  /** Whether an earlier run put a different photo under this name, so that another name is called for. */
  isOthers: (path: string, photo: Photo) => boolean;
  /** Throws if the path may not be written. */
  check: (path: string) => void;
  /** `of` is the photo that an unsealed file is a copy of. On a dry run these two only check. */
  write: (path: string, bytes: Buffer, of?: Photo) => Promise<void>;
  produce: (path: string, produce: (temporary: string) => Promise<void>, of?: Photo) => Promise<void>;
}

/** No picture that tintype writes is larger. */
const largestSealed = 1_000_000_000;

const isAboutPlace = (error: unknown): boolean =>
  ['ENOSPC', 'EDQUOT', 'EFBIG', 'EROFS', 'EACCES'].includes(errorCode(error) ?? '');

/** `change` is the id for undo, if anything went to the trash. */
export async function withOutputs<Result extends object>(
  task: Task,
  { force, sources }: { force?: boolean; sources: readonly Photo[] },
  work: (outputs: Outputs) => Promise<Result>,
): Promise<Result & { change: string | null }> {
  const ledgers = new Map<string, Map<string, LedgerLine>>();
  let sourceFiles: Set<string> | undefined;
  let forcing: Promise<{ change: Change; release: () => void }> | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  const sealAt: Outputs['sealAt'] = (path) => {
    const stats = entryAt(path);
    if (!stats?.isFile()) return undefined;
    const ledger = ledgers.get(dirname(path)) ?? ledgerOf(dirname(path));
    ledgers.set(dirname(path), ledger);
    const line = ledger.get(basename(path));
    if (line?.stamp === ledgerStamp(stats)) return line;
    return formatOfName(path) && stats.size < largestSealed ? sealOn(readFileSync(onDisk(path))) : undefined;
  };

  const identityOf = (path: string): string => {
    const stats = statOf(path);
    return stats?.ino ? `${stats.dev}:${stats.ino}` : realPath(path);
  };

  /** Gives whether someone else's file is in the way, and is to go to the trash. */
  const mustForce = (path: string): boolean => {
    const stats = entryAt(path);
    if (!stats) return false;
    sourceFiles ??= new Set(sources.flatMap((photo) => [photo.path, ...photo.companions]).map(identityOf));
    if (sourceFiles.has(identityOf(path)))
      throw new Failure({
        path,
        cause: 'it is one of the originals, which are never overwritten',
        remedy: 'Choose another --out',
      });
    if (statOf(path)?.isFile() === false)
      throw new Failure({ path, cause: 'it is not a plain file', remedy: 'Choose another name' });
    if (sealAt(path)) return false;
    if (force) return true;
    throw new Failure({
      path,
      cause: 'a file that tintype did not write is there',
      remedy: 'Choose another --out, or add --force to move it to the trash',
    });
  };

  const beginForcing = async (folder: string): Promise<{ change: Change; release: () => void }> => {
    const [{ beginChange }, { takeTurn }] = await Promise.all([
      import('./change.js'),
      import('./journal/recover.js'),
    ]);
    const release = await takeTurn(task);
    const change = await beginChange(`Replace files in ${basename(folder)}`, folder, task).catch(
      (error: unknown) => {
        release();
        throw error;
      },
    );
    return { change, release };
  };

  /** A journal takes one run at a time. */
  const replace = async (path: string, content: (staged: string) => Promise<void>): Promise<void> => {
    const { change } = await (forcing ??= beginForcing(dirname(path)));
    const job = {
      files: [done(path, [path])],
      actions: [
        { kind: 'trash' as const, path },
        { kind: 'create' as const, path, content },
      ],
    };
    const applied = queue.then(() => change.apply([job]));
    queue = applied;
    const [error] = await applied;
    if (error) throw error as Error;
  };

  const put = async (
    path: string,
    produce: (temporary: string) => Promise<void>,
    isSealed: boolean,
    of?: Photo,
  ): Promise<void> => {
    const forced = mustForce(path);
    if (task.dryRun) return;
    await (forced ? replace(path, produce) : produceAtomically(path, produce)).catch((error: unknown) => {
      // The error names the temporary file, or none.
      throw isAboutPlace(error) ? new Failure(explain(error, path)) : error;
    });
    if (isSealed) return;
    const line: LedgerLine = {
      version: 1,
      name: basename(path),
      stamp: ledgerStamp(statSync(onDisk(path))),
      origin: of && originOf(of),
    };
    ledgers.get(dirname(path))?.set(line.name, line);
    await addToLedger(dirname(path), line);
  };

  const outputs: Outputs = {
    sealAt,
    isOthers: (path, photo) => (sealAt(path)?.origin ?? originOf(photo)) !== originOf(photo),
    check: (path) => void mustForce(path),
    write: (path, bytes, of) =>
      put(path, (temporary) => writeFile(onDisk(temporary), bytes), sealOn(bytes) !== undefined, of),
    produce: (path, produce, of) => put(path, produce, false, of),
  };

  const close = async (): Promise<string | null> => {
    // If it couldn't be begun, each file that needed it has reported why.
    const begun = await forcing?.catch(() => undefined);
    try {
      return (await begun?.change.close())?.change ?? null;
    } finally {
      begun?.release();
    }
  };
  const result = await work(outputs).catch(async (error: unknown) => {
    await close();
    throw error;
  });
  return { ...result, change: await close() };
}
