// Decides what becomes of each file of each photo that arrives.
import { basename, dirname, join } from 'node:path';
import { isSidecarName } from '../../library/records.js';
import { entryAt, isWithin, realPath, statOf } from '../../system/files.js';
import { splitExtension } from '../../system/names.js';
import { type FileResult, type Task, done, skipped } from '../../system/task.js';
import { FreeNames, namesWithStem } from '../free-names.js';
import { carryOriginals } from '../originals.js';
import type { Action, Job } from '../plan.js';
import { copyFileChecked } from '../transfer.js';
import { type Arrival, filesOf, nameIn } from './arrivals.js';
import type { Source } from './fetch.js';
import type { Holdings } from './holdings.js';

export const duplicate = 'a duplicate of what the library holds';

const superseded = 'the library holds it, turned or edited since';

type Outcome = [result: FileResult, action?: Action];

export interface Placing {
  holdings: Holdings;
  /** With `--move`, the real paths of all the sources' files. Those that lie in the library are about to go. */
  leaving?: ReadonlySet<string>;
  /** Whether the albums of an archive are kept, and with them a photo that is in several. */
  keepsAlbums: boolean;
  task: Task;
}

/** Gives the function that plans for one photo after another, each knowing of those before it. */
export function placer({
  holdings,
  leaving,
  keepsAlbums,
  task,
}: Placing): (arrival: Arrival, folder: string) => Promise<Job> {
  const names = new FreeNames();
  /** Each new file, and the one that it comes from. */
  const planned = new Map<string, string>();
  const isLink = (path: string): boolean => entryAt(path)?.isSymbolicLink() ?? false;

  const twinOf = (file: string, source: Source): Promise<string | undefined> =>
    holdings.twinOf(file, (held) => {
      const from = planned.get(held);
      if (from) return !(keepsAlbums && source.keepsTree && isWithin(from, source.path));
      // A link to the source itself is no copy of it.
      return leaving ? !leaving.has(realPath(held)) : !isLink(held) || realPath(held) !== realPath(file);
    });

  return async ({ photo, source }, folder) => {
    const files = filesOf(photo);
    const moves = (file: string): boolean => leaving !== undefined && !source.nameOf && !isLink(file);
    const hold = (path: string, file: string): void => {
      planned.set(path, file);
      if (!isSidecarName(file)) holdings.add(path, file);
    };
    const bring = (file: string, path: string, reason: string | null = null): Outcome => {
      hold(path, file);
      const renamed = basename(path) === basename(file) ? null : 'renamed, because its name was taken';
      const content = (staged: string): Promise<void> => copyFileChecked(file, staged, task.signal);
      return [
        done(nameIn(source, file), [path], reason ?? renamed),
        moves(file) ? { kind: 'move', path: file, to: path } : { kind: 'create', path, content },
      ];
    };
    const leave = (file: string, twin: string): Outcome =>
      moves(file)
        ? [skipped(file, `${duplicate}; moved to the trash`, [twin]), { kind: 'trash', path: file, twin }]
        : [skipped(nameIn(source, file), duplicate, [twin])];

    /** The library has a part of the photo, so what it lacks goes beside that. */
    const complete = async (file: string, beside: string, name: string): Promise<Outcome> => {
      const path = join(beside, name);
      if (!names.has(beside, name)) {
        names.take(beside, [name]);
        return bring(file, path, 'put beside the rest of its photo, which the library holds');
      }
      if (!isSidecarName(file)) return bring(file, names.forFiles(folder, [file])[0] ?? '');
      const held = planned.get(path) ?? path;
      if (statOf(held)?.size === statOf(file)?.size && (await holdings.areSame(file, held)))
        return leave(file, path);
      return [
        skipped(
          nameIn(source, file),
          'its photo is a duplicate, and has a different sidecar in the library',
          [path],
        ),
      ];
    };

    const twins: (string | undefined)[] = [];
    for (const file of files) twins.push(isSidecarName(file) ? undefined : await twinOf(file, source));
    const successor = twins[0] ? undefined : await holdings.successorOf(photo);
    const anchor = successor ?? twins.find(Boolean);
    const outcomes: Outcome[] = [];
    if (realPath(dirname(photo.path)) === realPath(folder)) {
      for (const file of files) hold(file, file);
      outcomes.push(...files.map((file): Outcome => [skipped(file, 'it is there already', [file])]));
    } else if (anchor) {
      const wanted = namesWithStem(
        files.map((file) => basename(file)),
        splitExtension(basename(anchor))[0],
      );
      for (const [index, file] of files.entries()) {
        const twin = twins[index];
        // No identical copy of it is in the library, so even --move leaves it where it is.
        if (successor && file === photo.path)
          outcomes.push([skipped(nameIn(source, file), superseded, [successor])]);
        else
          outcomes.push(
            twin ? leave(file, twin) : await complete(file, dirname(anchor), wanted[index] ?? ''),
          );
      }
    } else {
      const paths = names.forFiles(folder, files);
      outcomes.push(...files.map((file, index) => bring(file, paths[index] ?? '')));
    }
    return {
      files: outcomes.map(([result]) => result),
      actions: outcomes.flatMap(([, action]) => action ?? []),
      prepare: anchor
        ? undefined
        : () => carryOriginals({ path: photo.path, isAlbum: false, files }, folder, task),
    };
  };
}
