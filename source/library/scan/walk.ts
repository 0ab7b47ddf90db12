import { type Problem, explain, isAbort } from '../../system/errors.js';
import { limits } from '../../system/limits.js';
import type { Settings } from '../../system/settings/table.js';
import { type Listing, type Subfolder, inFolder } from './listing.js';
import type { FolderToScan } from './steps.js';

export interface ScanOptions {
  settings: Settings;
  jobs?: number;
  signal?: AbortSignal;
  /** Leave this thread free, for the keyboard. */
  background?: boolean;
  /** Trust the index, and look only at the folders that it lacks or doubts. */
  cached?: boolean;
  /** Someone waits for this, so it goes ahead of other scans. */
  urgent?: boolean;
  /** Files looked at; `total` is left out until every folder has been listed. */
  progress?: (done: number, total?: number) => void;
  /** Links that lead nowhere, and the like. */
  warn?: (problem: Problem) => void;
  /** Broken files and unreadable folders. */
  fail?: (problem: Problem) => void;
}

/** Links between albums can multiply without ever forming a circle. */
const mostLinksToOneFolder = 16;

export interface Walker<Found extends Listing<unknown>> {
  list: (target: FolderToScan) => Promise<Found>;
  /** Deals with a folder's files, while the walk goes on into the subfolders named. */
  visit: (folder: string, found: Found, subfolders: Subfolder[]) => Promise<void> | void;
  /** Whether to go into a folder below the root. */
  enter?: (folder: string) => boolean;
}

/** Walks a folder and all below it, side by side. Only a failure at the root itself throws. */
export async function walk<Found extends Listing<unknown>>(
  root: string,
  options: ScanOptions,
  walker: Walker<Found>,
): Promise<void> {
  const { imagesFolder, thumbnailsFolder, skip } = options.settings;
  const rules = { imagesFolder, thumbnailsFolder, skip };
  const followed = new Map<string, number>();

  const visit = async (folder: string, trail: string[], depth: number): Promise<void> => {
    let found: Found;
    try {
      found = await walker.list({ folder, trail, rules });
    } catch (error) {
      if (depth === 0 || isAbort(error)) throw error;
      return options.fail?.(explain(error, folder));
    }
    for (const problem of found.warnings) options.warn?.(problem);
    for (const problem of found.failures) options.fail?.(problem);
    const subfolders = found.folders.filter(({ name, link }) => {
      const path = inFolder(folder, name);
      const links = link ? (followed.get(link.to) ?? 0) + 1 : 0;
      if (link) followed.set(link.to, links);
      if (depth >= limits.folderDepth) {
        options.fail?.({
          path,
          cause: `it lies deeper than the limit of ${limits.folderDepth} folders`,
          remedy: 'Move it up',
        });
      } else if (links > mostLinksToOneFolder) {
        options.warn?.({
          path,
          cause: `skipped, because ${mostLinksToOneFolder} other links lead to the same folder`,
        });
      }
      return depth < limits.folderDepth && links <= mostLinksToOneFolder;
    });
    const below = subfolders
      .filter(({ name }) => walker.enter?.(inFolder(folder, name)) ?? true)
      .map(({ name, link }) =>
        visit(inFolder(folder, name), link ? [...trail, link.from] : trail, depth + 1),
      );
    const here = Promise.resolve(walker.visit(folder, found, subfolders));
    // This frame lives as long as the walk below it, and must not keep every listing alive.
    found.files = [];
    await Promise.all([here, ...below]);
  };
  await visit(root, [], 0);
}
