// Whether two names are one file is decided here, and nowhere else. Paths alone can't say: links, bind mounts and
// drives that ignore case all give one file several. No system tells of every alias either (a share mounted twice
// looks like two), so whatever removes a copy also checks afterwards that the other is still there.
import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { groupedBy, remembering } from '../collections.js';
import { ancestry, exists, isWithin, listNames, realPath, unlessRefused } from './files.js';
import { nameAsText, nameKey, onDisk } from './names.js';

/** Node has already turned any byte of an argument that is not UTF-8 into U+FFFD. Accents may be composed either way. */
const looksLike = (name: string, typed: string): boolean =>
  [nameAsText(name), Buffer.from(onDisk(name)).toString()].some(
    (spelling) => spelling.normalize() === typed.normalize(),
  );

/**
 * It remembers what it has seen of the disk, so make one for each piece of work. What can't be listed or examined is
 * taken as it was named, and whatever then opens it says why that fails.
 */
export class Identities {
  readonly #namesIn = remembering((folder: string) => new Set(unlessRefused(() => listNames(folder))));

  readonly #namesByKey = remembering((folder: string) => groupedBy(this.#namesIn(folder), nameKey));

  /** An absolute path, with each name spelled as its folder lists it. */
  readonly spelled: (path: string) => string = remembering((path) => {
    if (dirname(path) === path) return path;
    const [folder, typed] = [this.spelled(dirname(path)), basename(path)];
    const asTyped = join(folder, typed);
    if (this.#namesIn(folder).has(typed)) return asTyped;
    const matches = unlessRefused(() => exists(asTyped))
      ? (this.#namesByKey(folder).get(nameKey(typed)) ?? [])
      : /^[ -~]*$/.test(typed)
        ? []
        : [...this.#namesIn(folder)].filter((name) => looksLike(name, typed));
    return join(folder, (matches.length === 1 ? matches[0] : undefined) ?? typed);
  });

  /** Where a path leads. */
  readonly #real = (path: string): string => this.spelled(unlessRefused(() => realPath(path)) ?? path);

  /**
   * Equal for all paths that lead to one file or folder, hard links among them. It goes by the spelling on disk,
   * because FUSE gives each spelling an inode number of its own.
   */
  readonly file: (path: string) => string = remembering((path) => {
    const real = this.#real(path);
    const stats = unlessRefused(() => statSync(onDisk(real), { bigint: true }));
    if (stats?.ino) return `${stats.dev}:${stats.ino}`;
    return dirname(real) === real ? real : this.entry(real);
  });

  /** Equal for two paths if removing one removes the other. A link, hard or symbolic, is an entry of its own. */
  entry(path: string): string {
    return `${this.file(dirname(path))}/${basename(this.spelled(path))}`;
  }

  /** The entry that a path leads to, through any symbolic links. */
  target(path: string): string {
    return this.entry(this.#real(path));
  }

  areSame(first: string, second: string): boolean {
    return first === second || this.file(first) === this.file(second);
  }

  /** The path itself or a folder above it, whichever is `folder` by another name or the same. */
  ancestorThatIs(path: string, folder: string): string | undefined {
    if (isWithin(path, folder)) return folder;
    return [...ancestry(path), ...ancestry(this.#real(path))].find((above) => this.areSame(above, folder));
  }

  isWithin(path: string, folder: string): boolean {
    return this.ancestorThatIs(path, folder) !== undefined;
  }
}

/** The absolute path of what a person typed, spelled as on disk. */
export const locate = (typed: string, identities = new Identities()): string =>
  identities.spelled(resolve(typed));
