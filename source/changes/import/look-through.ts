// Reads the files of one source of an import.
import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { readFamilies } from '../../library/contents.js';
import { filesOf } from '../../library/photo.js';
import { isCardBookkeeping } from '../../library/scan/cards.js';
import { type FileEntry, listFolder } from '../../library/scan/listing.js';
import { type FileRecord, isSidecarName, readRecord } from '../../library/scan/records.js';
import { isLitter, skipperFor } from '../../library/scan/skip.js';
import { walk } from '../../library/scan/walk.js';
import { Failure, type Problem, explain, isAbort } from '../../system/errors.js';
import { isFolder, listNames } from '../../system/files/files.js';
import { onDisk } from '../../system/files/names.js';
import { type FileResult, type Task, failed, leftOut, skipped } from '../../system/task.js';
import { storeName } from '../trash/store.js';
import type { FolderPart, SourceFolder } from './cloud/folders.js';
import type { ImportSource } from './fetch.js';

export const nameIn = (source: ImportSource, path: string): string => source.nameOf?.(path) ?? path;

async function recordsOf(
  folder: string,
  files: readonly FileEntry[],
  advance: () => void,
): Promise<FileRecord[]> {
  const records: FileRecord[] = [];
  for (const entry of files) {
    records.push(readRecord(folder, entry));
    advance();
    // A card is slow, and the keyboard must not wait for it.
    if (records.length % 16 === 0) await setImmediate();
  }
  return records;
}

/** What one source holds: the folders that were read, or the file that was named. */
export interface Looked {
  parts: FolderPart[];
  named?: SourceFolder;
  rest: FileResult[];
}

export async function lookThrough(source: ImportSource, task: Task, advance: () => void): Promise<Looked> {
  const looked: Looked = { parts: [], rest: [] };
  const skip = (path: string, reason: string): void =>
    void looked.rest.push((isLitter(path) ? skipped : leftOut)(nameIn(source, path), reason));
  const fail = ({ path = source.path, ...problem }: Problem): void =>
    void looked.rest.push(failed(nameIn(source, path), new Failure(problem)));
  const isSkipped = skipperFor(task.settings);
  const list = (folder: string, trail: string[]) => {
    const names = listNames(folder).filter((name) => name !== storeName);
    for (const name of names.filter(isSkipped))
      skip(
        join(folder, name),
        isFolder(join(folder, name))
          ? 'a folder that is hidden, or has a name that tintype skips'
          : 'not a photo: hidden, or a name that tintype skips',
      );
    return listFolder(
      folder,
      names.filter((name) => !isSkipped(name)),
      trail,
    );
  };

  try {
    if (isFolder(source.path)) {
      const warn = ({ path = '', cause }: Problem): void =>
        skip(path, cause.replace('skipped, because', 'not a photo:'));
      await walk(
        source.path,
        { ...task, progress: undefined, warn, fail },
        {
          list: ({ folder, trail }) => Promise.resolve(list(folder, trail)),
          async visit(folder, { files }) {
            const isCards = ({ name }: FileEntry): boolean =>
              isCardBookkeeping(join(folder, name)) && !isSidecarName(name);
            for (const { name } of files.filter(isCards))
              looked.rest.push(
                skipped(nameIn(source, join(folder, name)), "the camera's own index or thumbnail"),
              );
            const records = await recordsOf(
              folder,
              files.filter((file) => !isCards(file)),
              advance,
            );
            looked.parts.push({ source, folder, records });
          },
        },
      );
    } else {
      statSync(onDisk(source.path));
      const folder = dirname(source.path);
      const all = readFamilies(folder, [basename(source.path)]);
      const photos = all.photos.filter((photo) => filesOf(photo).includes(source.path));
      const broken = all.broken.filter(({ path }) => path === source.path);
      const loose = photos.length + broken.length > 0 ? [] : [source.path];
      looked.named = { parts: [{ source, folder, records: [] }], photos, broken, loose };
    }
  } catch (error) {
    if (isAbort(error)) throw error;
    fail(explain(error, source.path));
  }
  return looked;
}
