import { createHash } from 'node:crypto';
import type { Encrypt } from '../../changes/archives/age.js';
import { backupLabel, isEncryptedArchive } from '../../changes/archives/unpack.js';
import { warnOfAttributes } from '../../changes/mechanism/checked-copy.js';
import { warnIfDamaged } from '../../changes/originals/kept.js';
import { guessedDateOf, renderedFrom, withChecksums } from '../../changes/outputs/inputs.js';
import type { InputFile } from '../../changes/outputs/list.js';
import type { Outputs } from '../../changes/outputs/outputs.js';
import type { Photo } from '../../library/photo.js';
import { UsageError } from '../../system/errors.js';
import { nameAsText } from '../../system/files/names.js';
import { type FileResult, type Task, done } from '../../system/task.js';
import { NothingToWrite, eachShared } from '../left-out.js';
import { type Naming, planNames } from '../output-names.js';
import { isPhoto, keptName, keptOriginalsOf, type OtherFile } from './backup.js';
import {
  checkAllowed,
  originalFile,
  originalsOf,
  exportFilesOf,
  sizesOf,
  type ExportFile,
  type ExportRules,
} from './files.js';
import { type Zip, writeZip } from './zip.js';

interface ArchiveOptions {
  out: string;
  naming: Naming<Photo | OtherFile>;
  rules: ExportRules;
  outputs: Outputs;
}

/** A zip's names are UTF-8, and its readers take a backslash for a slash and `c:` for a drive. */
const forZip = (path: string): string => nameAsText(path).replace(/\\|(?<=^[a-z]):/gi, '_');

async function lockFor(
  { recipients = [], passphrase }: ExportRules,
  dryRun: boolean,
): Promise<Encrypt | undefined> {
  const { encrypterFor } = await import('../../changes/archives/age.js');
  if (recipients.length > 0) return encrypterFor({ recipients });
  if (!passphrase)
    throw new UsageError({
      cause: 'an encrypted archive needs a key',
      remedy: 'Give a passphrase or a recipient',
    });
  return dryRun ? undefined : encrypterFor({ passphrase: await passphrase() });
}

/** Adds a file as it is, and gives its checksum. */
async function addOriginal(zip: Zip, entry: string, exported: ExportFile): Promise<string> {
  const hash = createHash('sha256');
  async function* read(): AsyncIterable<Buffer> {
    for await (const chunk of exported.read()) {
      hash.update(chunk);
      yield chunk;
    }
  }
  await zip.add(entry, { ...exported, read });
  return hash.digest('hex');
}

export async function toArchive(
  items: readonly (Photo | OtherFile)[],
  { out, naming, rules, outputs }: ArchiveOptions,
  task: Task,
): Promise<FileResult[]> {
  outputs.check(out);
  const encrypt = isEncryptedArchive(out) ? await lockFor(rules, task.dryRun) : undefined;
  const names = await planNames(items, { ...naming, mend: forZip });
  /** By entry. A dry run leaves the checksums empty. */
  const inputs = new Map<string, InputFile>();
  let files: FileResult[] = [];

  const fill = async (zip?: Zip): Promise<void> => {
    const signal = zip ? AbortSignal.any([task.signal, zip.broken]) : task.signal;
    // Photos are rendered side by side, and then wait their turn, so that the entries are always in date order.
    let earlier: Promise<unknown> = Promise.resolve();
    const packOriginals = async (item: Photo | OtherFile, turn: Promise<unknown>): Promise<void> => {
      const own = originalsOf(item, rules).map((path, at) => ({ path, entry: names.get(item)?.[at] ?? '' }));
      const kept = keptOriginalsOf(item, task).map((path) => ({ path, entry: keptName(path) }));
      const all = await Promise.all(
        [...own, ...kept].map(async (file) => ({ ...file, exported: await originalFile(file.path) })),
      );
      warnOfAttributes(
        own.map(({ path }) => path),
        task,
      );
      if (isPhoto(item) && item.dateSource === 'file' && (all[0]?.exported.modified.getTime() ?? 0) < 0) {
        const cause = "its date is its file's time, and a zip holds no time before 1970";
        task.warn({ path: item.path, cause, remedy: 'Write the date down with tintype set --date' });
      }
      await turn;
      for (const { exported, ...file } of all) {
        if (inputs.has(file.entry)) continue;
        const content = zip ? await addOriginal(zip, file.entry, exported) : '';
        if (zip && kept.some(({ path }) => path === file.path)) warnIfDamaged(file.path, content, task);
        const guessedDate = isPhoto(item) && file.path === item.path ? guessedDateOf(item) : undefined;
        inputs.set(file.entry, { ...file, bytes: exported.length, content, guessedDate });
      }
    };
    const packRendering = async (item: Photo | OtherFile, turn: Promise<unknown>): Promise<void> => {
      checkAllowed(item, rules);
      const [entry = ''] = names.get(item) ?? [];
      const source = renderedFrom(item.path);
      const [exported] = zip ? await exportFilesOf(item, rules, { ...task, signal }) : [];
      await turn;
      if (exported) await zip?.add(entry, exported);
      inputs.set(entry, { ...source, entry });
    };
    files = await eachShared({ ...task, signal }, 'Packing', items, async (item) => {
      const packed = (rules.originals ? packOriginals : packRendering)(item, earlier);
      earlier = Promise.allSettled([earlier, packed]).then(() => undefined);
      await packed;
      return { ...done(item.path, [out]), ...sizesOf(item, rules) };
    });
    signal.throwIfAborted();
    if (!files.some(({ status }) => status === 'done')) throw new NothingToWrite(files);
  };

  try {
    if (task.dryRun) await fill();
    const comment = rules.originals ? `${backupLabel}1` : '';
    await outputs.writeBundle(out, { inputs: () => withChecksums([...inputs.values()]) }, (temporary) =>
      writeZip(temporary, { encrypt, comment, signal: task.signal }, fill),
    );
    return files;
  } catch (error) {
    return NothingToWrite.resultsOf(error);
  }
}
