// Network drives tell of no changes, and there are too few watches for a large library. So the browser goes round it,
// a few thousand files at a time, and rests between for so long that this costs about 1% of a core.
import type { Library, LibraryPart } from '../../../library/library.js';

const filesInRound = 5000;
/** A folder costs as much to look at as this many files. */
const folderWeight = 10;
/** Shorter than a worker's patience, since starting one costs more than a round. */
const shortestRest = 4000;
const restAfterLast = 10_000;
const longestRest = 60_000;

export class Rounds {
  /** The folders that this time round has yet to reach, the next one last. */
  #ahead: ReturnType<Library['folders']> = [];

  next(library: Library): LibraryPart {
    if (this.#ahead.length === 0) this.#ahead = library.folders().reverse();
    const folders = new Set<string>();
    for (let files = 0, each; files < filesInRound && (each = this.#ahead.pop());) {
      folders.add(each.folder);
      files += (each.summary?.photos ?? 0) + folderWeight;
    }
    return { folders, trees: new Set() };
  }

  /** In milliseconds, given how long the last round took. */
  restAfter(milliseconds: number): number {
    const least = this.#ahead.length > 0 ? shortestRest : restAfterLast;
    return Math.min(longestRest, Math.max(least, 100 * milliseconds));
  }
}
