// The rule for all that tintype makes. An output is replaced without trace only by a newer rendering of the same
// photos, or by an archive that holds all that it held. Any other keeps its name or goes to the trash. A file that
// tintype did not write stays, unless `force` sends it there too; a source always stays.

import { rename } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { distrustAround } from '../../library/index/store.js';
import { filesOf } from '../../library/photo.js';
import { keptWhileUnreachable, unreachableIn } from '../../library/scan/unreachable.js';
import type { Selection } from '../../library/selection.js';
import { errorCode, explain, Failure, isExplained } from '../../system/errors.js';
import { produceAtomically } from '../../system/files/atomic-write.js';
import { exists, isWithin, realPath, statOf } from '../../system/files/files.js';
import { Identities } from '../../system/files/identity.js';
import { compareNames, onDisk } from '../../system/files/names.js';
import { withNameBlamed } from '../../system/files/refused-names.js';
import { checkNewPath } from '../../system/files/windows-names.js';
import { accessOf, isPrivate, setAccess } from '../../system/permissions/access.js';
import type { Report, Task } from '../../system/task.js';
import { counted } from '../../system/text/text.js';
import { updateAccess, copyFileChecked, haveSameContent } from '../mechanism/checked-copy.js';
import { warnOfDamage } from './damage-warning.js';
import { missingFrom, trashSearch } from './inputs.js';
import { OutputsList, recordFor, sealAt, type InputFile, type OutputRecord } from './list.js';
import { provenanceOf, decideReplacement, type PlannedOutput, type Provenance } from './replacing.js';
import { trashingIn } from './trashing.js';

/** Writes the content at a temporary path. A dry run never calls it. */
type Produce = (temporary: string) => Promise<void>;

/** An archive, a disc image or a PDF. */
export interface Bundle {
  /** Asked for once it has been produced; on a dry run, only if there is an earlier one to compare it with. */
  inputs: () => Promise<InputFile[]> | InputFile[];
  /** For one volume of several: what they hold together. */
  allInputs?: () => Promise<InputFile[]>;
}

export interface Outputs {
  /** Whether tintype wrote the file, and nobody has changed it. */
  isOwn: (path: string) => boolean;
  /** Whether an earlier output is to keep this name, so that another is called for. */
  isTaken: (path: string, planned: PlannedOutput) => Promise<boolean>;
  /** Throws if the path may not be written. */
  check: (path: string) => void;
  /** Without `planned` it is a cache, such as an album's thumbnail, which is not recorded and replaces any of its own. */
  write: (path: string, planned: PlannedOutput | undefined, produce: Produce) => Promise<void>;
  /** Untouched copies of a photo's files, each at its path. One that is there already is left as it is. */
  copy: (of: PlannedOutput['of'], files: readonly { file: string; path: string }[]) => Promise<void>;
  writeBundle: (path: string, bundle: Bundle, produce: Produce) => Promise<void>;
  /** Sends a file to the trash, and with `produce` puts another in its place. */
  discard: (path: string, reason: string, produce?: Produce) => Promise<void>;
}

const isAboutDestination = (error: unknown): boolean =>
  ['ENOSPC', 'EDQUOT', 'EFBIG', 'EROFS', 'EACCES'].includes(errorCode(error) ?? '');

const isSource = {
  cause: 'it is one of the originals, which are never overwritten',
  remedy: 'Choose another --out',
};
const notOwn = 'not written by tintype, or changed since';

interface Options {
  /** The folder that is written to, or that holds the file that is. */
  folder: string;
  force?: boolean;
  selection: Selection;
}

function outputsFor(
  { force, selection }: Options,
  listOf: (path: string) => OutputsList,
  send: (path: string, reason: string, successor?: string) => Promise<string | undefined>,
  task: Task,
): Outputs {
  const identities = new Identities();
  const trash = trashSearch();
  let sources: Set<string> | undefined;

  const lineAt = (path: string): OutputRecord | undefined =>
    exists(path) ? listOf(path).current(basename(path)) : undefined;

  /** Where the list is lost, or is of version 1, the file itself shows what kind it is. */
  const provenanceAt = async (path: string, { of }: PlannedOutput): Promise<Provenance | undefined> => {
    const line = lineAt(path);
    if (line?.kind) return line;
    const seal = sealAt(path);
    if (!line && !seal) return undefined;
    const isOriginal = await haveSameContent(path, realPath(of.path));
    return { origin: (line ?? seal)?.origin, kind: isOriginal ? 'original' : seal && 'rendering' };
  };

  const isOwn = (path: string): boolean => (lineAt(path) ?? sealAt(path)) !== undefined;

  const check = (path: string): void => {
    if (!exists(path)) return checkNewPath(path);
    const refuse = (cause: string, remedy: string): never => {
      throw new Failure({ path, cause, remedy });
    };
    sources ??= new Set(selection.photos.flatMap(filesOf).map(identities.file));
    if (sources.has(identities.file(path))) refuse(isSource.cause, isSource.remedy);
    if (statOf(path)?.isFile() === false) refuse('it is not a plain file', 'Choose another name');
    if (!force && !isOwn(path))
      refuse(
        'a file that tintype did not write is there',
        'Choose another --out, or add --force to move it to the trash',
      );
  };

  /** `objection` says why what is there must go to the trash, if it must. Gives where that went, or on a dry run its path. */
  const put = async (
    path: string,
    produce: Produce,
    objection: () => Promise<string | undefined> | string | undefined,
    keepsPrivate = false,
  ): Promise<string | undefined> => {
    const reasonNow = async (): Promise<string | undefined> => (exists(path) ? objection() : undefined);
    if (task.dryRun) {
      const reason = await reasonNow();
      return reason && send(path, reason);
    }
    let trashedAt: string | undefined;
    const install = async (temporary: string): Promise<void> => {
      const reason = await reasonNow();
      // The permissions that someone has given it hold from night to night.
      if (statOf(path) && !isPrivate(temporary)) setAccess(temporary, accessOf(path));
      if (reason && !(await haveSameContent(path, temporary)))
        trashedAt = await send(path, reason, temporary);
      else await rename(onDisk(temporary), onDisk(path));
    };
    await produceAtomically(path, produce, { install, keepsPrivate }).catch((error: unknown) => {
      // The error names the temporary file, or none.
      throw isAboutDestination(error)
        ? new Failure(explain(error, path), error)
        : withNameBlamed(error, [path]);
    });
    return trashedAt;
  };

  const record = async (
    path: string,
    about: Partial<OutputRecord>,
    old?: OutputRecord,
    trashedAt?: string,
  ): Promise<void> => {
    if (task.dryRun) return;
    if (old && trashedAt) await listOf(path).add({ ...old, trashedAt });
    await listOf(path).add({ ...recordFor(path), ...about });
  };

  const write: Outputs['write'] = async (path, planned, produce) => {
    check(path);
    const [old, about] = planned ? [lineAt(path), provenanceOf(planned)] : [];
    const trashedAt = await put(
      path,
      produce,
      async () => {
        if (!planned) return isOwn(path) ? undefined : notOwn;
        const earlier = await provenanceAt(path, planned);
        return earlier ? (await decideReplacement(earlier, planned, trash)).reason : notOwn;
      },
      planned?.kind === 'original',
    );
    if (about) await record(path, about, old, trashedAt);
  };

  return {
    isOwn,
    check,
    write,
    async isTaken(path, planned) {
      try {
        const earlier = await provenanceAt(path, planned);
        return (earlier && (await decideReplacement(earlier, planned, trash)).keepsName) ?? false;
      } catch (error) {
        if (isExplained(error)) return false; // Writing it meets the same fault, and reports it.
        throw error;
      }
    },
    async copy(of, files) {
      const planned: PlannedOutput = { kind: 'original', of };
      const missing: (typeof files)[number][] = [];
      for (const { file, path } of files) {
        if (identities.areSame(path, file)) throw new Failure({ path, ...isSource });
        if (!(await haveSameContent(path, realPath(file)))) missing.push({ file, path });
        else if (isOwn(path) && !task.dryRun) {
          updateAccess(file, path);
          await record(path, provenanceOf(planned));
        }
      }
      for (const { path } of missing) check(path);
      for (const { file, path } of missing)
        if (lineAt(path)?.photo?.path === of.path) warnOfDamage(file, path, task);
      for (const { file, path } of missing)
        await write(path, planned, (temporary) =>
          copyFileChecked(file, temporary, { ...task, asNewFile: true }),
        );
    },
    async writeBundle(path, { inputs, allInputs = inputs }, produce) {
      check(path);
      const [old, earlier] = [lineAt(path), listOf(path).linesFor(basename(path))];
      const unreachable = unreachableIn(selection, task);
      const objection = async (): Promise<string | undefined> => {
        if (!old?.holds) return isOwn(path) ? 'of unknown contents' : notOwn;
        const missing = await missingFrom(await allInputs(), old.holds, trash);
        for (const unread of unreachable.filter((one) => missing.some((input) => isWithin(input.path, one))))
          task.fail(
            keptWhileUnreachable(
              unread,
              `the earlier ${basename(path)}, which holds it, is kept in the trash`,
            ),
          );
        return missing.length > 0
          ? `with ${counted(missing.length, 'file')} that the new one lacks`
          : undefined;
      };
      const trashedAt = await put(path, produce, objection);
      if (!task.dryRun) await record(path, { holds: await inputs() }, old, trashedAt);
      if (!trashedAt || !earlier.some((line) => line.trashedAt)) return;
      const { shrinkOldBackups } = await import('./old-backups.js');
      await shrinkOldBackups(earlier, [...(await allInputs()), ...(old?.holds ?? [])], trash, task);
    },
    async discard(path, reason, produce) {
      await (produce ? put(path, produce, () => reason) : send(path, reason));
    },
  };
}

/** The result gains `trashed` and the id for undo, if anything went to the trash. */
export async function withOutputs<Result extends object>(
  task: Task,
  options: Options,
  work: (outputs: Outputs) => Promise<Result>,
): Promise<Result & Omit<Report, 'files'>> {
  checkNewPath(options.folder);
  const lists = new Map<string, OutputsList>();
  const trashing = trashingIn(options.folder, task);
  const trashed: NonNullable<Report['trashed']> = [];

  const listOf = (path: string): OutputsList => {
    const list = lists.get(dirname(path)) ?? new OutputsList(dirname(path));
    lists.set(dirname(path), list);
    return list;
  };
  const send = async (path: string, reason: string, successor?: string): Promise<string | undefined> => {
    const at = task.dryRun ? path : await trashing.replace(path, successor);
    trashed.push({ path, reason });
    return at;
  };

  const result = await work(outputsFor(options, listOf, send, task))
    .finally(() => task.dryRun || distrustAround([...lists.keys()]))
    .catch(async (error: unknown) => {
      await trashing.close();
      throw error;
    });
  const outcome = await trashing.close();
  for (const list of lists.values()) await list.tidy();
  trashed.sort((a, b) => compareNames(a.path, b.path));
  return { ...result, ...outcome, ...(trashed.length > 0 && { trashed }) };
}
