import type { Encrypt } from '../../changes/age.js';
import { isEncryptedArchive } from '../../changes/archive.js';
import type { Outputs } from '../../changes/outputs.js';
import type { Photo } from '../../library/photo.js';
import { UsageError } from '../../system/errors.js';
import { nameAsText } from '../../system/names.js';
import { type FileResult, type Task, done } from '../../system/task.js';
import { NothingToWrite, eachShared } from '../left-out.js';
import { type Naming, planNames } from '../names.js';
import { type Recipe, checkAllowed, piecesOf } from './pieces.js';
import { type Zip, writeZip } from './zip.js';

interface Job {
  out: string;
  naming: Naming;
  recipe: Recipe;
  outputs: Outputs;
}

/** A zip's names are UTF-8, and its readers take a backslash for a slash and `c:` for a drive. */
const forZip = (path: string): string => nameAsText(path).replace(/\\|(?<=^[a-z]):/gi, '_');

async function lockFor(
  { recipients = [], passphrase }: Recipe,
  dryRun: boolean,
): Promise<Encrypt | undefined> {
  const { encrypterFor } = await import('../../changes/age.js');
  if (recipients.length > 0) return encrypterFor({ recipients });
  if (!passphrase)
    throw new UsageError({
      cause: 'an encrypted archive needs a key',
      remedy: 'Give a passphrase or a recipient',
    });
  return dryRun ? undefined : encrypterFor({ passphrase: await passphrase() });
}

export async function toArchive(
  photos: readonly Photo[],
  { out, naming, recipe, outputs }: Job,
  task: Task,
): Promise<FileResult[]> {
  outputs.check(out);
  const encrypt = isEncryptedArchive(out) ? await lockFor(recipe, task.dryRun) : undefined;
  const names = planNames(photos, { ...naming, mend: forZip });
  let files: FileResult[] = [];
  const fill = async (zip?: Zip): Promise<void> => {
    const signal = zip ? AbortSignal.any([task.signal, zip.broken]) : task.signal;
    // Photos are rendered side by side, and then wait their turn, so that the entries are always in date order.
    let earlier: Promise<unknown> = Promise.resolve();
    const pack = async (photo: Photo, turn: Promise<unknown>): Promise<FileResult> => {
      checkAllowed(photo, recipe);
      const pieces = zip ? await piecesOf(photo, recipe, signal) : [];
      await turn;
      for (const [at, piece] of pieces.entries()) await zip?.add(names.get(photo)?.[at] ?? '', piece);
      return done(photo.path, [out]);
    };
    files = await eachShared({ ...task, signal }, 'Packing', photos, (photo) => {
      const packed = pack(photo, earlier);
      earlier = Promise.allSettled([earlier, packed]).then(() => undefined);
      return packed;
    });
    signal.throwIfAborted();
    if (!files.some(({ status }) => status === 'done')) throw new NothingToWrite(files);
  };
  try {
    await (task.dryRun
      ? fill()
      : outputs.produce(out, (temporary) => writeZip(temporary, { encrypt, signal: task.signal }, fill)));
    return files;
  } catch (error) {
    return NothingToWrite.resultsOf(error);
  }
}
