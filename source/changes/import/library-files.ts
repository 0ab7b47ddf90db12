import { dirname, join } from 'node:path';
import { glanceAt } from '../../library/duplicates/find.js';
import { type Photo, filesOf } from '../../library/photo.js';
import { isSidecarName } from '../../library/scan/records.js';
import { scanLibrary } from '../../library/scan/scan.js';
import { scanOptionsFor } from '../../library/selection.js';
import { isExplained } from '../../system/errors.js';
import { checksumOf, isFolder, statOf, unlessRefused } from '../../system/files/files.js';
import type { Task } from '../../system/task.js';
import { type Trashed, trashOf } from '../trash/contents.js';
import { isVersion } from '../trash/summary.js';
import { remembering } from '../../system/collections.js';

/** A file that the library has, or will have. Until then its bytes are `at` its source. */
interface Held {
  path: string;
  at: string;
}

/** The pictures and clips in a library, by content. Only files of one size are ever read. */
export class LibraryFiles {
  /** Files wait here until one of their size arrives, and are then sorted by a glance at them. */
  readonly #bySize = new Map<number, Held[]>();
  readonly #byGlance = new Map<string, Held[]>();
  readonly #photos = new Map<string, Photo>();
  /** The versions in the trash from before a photo was turned or edited. */
  readonly #earlier = new Map<number, (Held & { taken: string })[]>();
  /** By a sidecar's path, where its earlier versions lie. */
  readonly #earlierSidecars = new Map<string, string[]>();
  readonly #glance = remembering(glanceAt);
  readonly #checksum = remembering(checksumOf);

  static async of(libraries: readonly string[], task: Task): Promise<LibraryFiles> {
    const holdings = new LibraryFiles();
    // What is wrong in the library is no failure of the import.
    const options = { ...scanOptionsFor(task, 'Reading the library'), warn: undefined, fail: undefined };
    for (const library of libraries.filter(isFolder)) {
      await scanLibrary(library, options, ({ photos }) => {
        for (const photo of photos) {
          const { path, bytes, companions } = photo;
          for (const file of filesOf(photo)) holdings.#photos.set(file, photo);
          holdings.add(path, path, bytes);
          for (const other of companions) if (!isSidecarName(other)) holdings.add(other, other);
        }
      });
      holdings.#addEarlier(trashOf(library, { ...task, warn: () => undefined }));
    }
    return holdings;
  }

  #addEarlier(trash: readonly Trashed[]): void {
    for (const { path, files, time } of trash.filter(isVersion)) {
      for (const { name, at } of files.filter((file) => isSidecarName(file.name))) {
        const sidecar = join(dirname(path), name);
        // A photo that has come by its name since then had no part in it.
        if ((statOf(this.photoOf(sidecar)?.path ?? path)?.ctimeMs ?? Infinity) > time) continue;
        this.#earlierSidecars.set(sidecar, [...(this.#earlierSidecars.get(sidecar) ?? []), at]);
      }
      const at = files[0]?.at ?? '';
      const [taken, bytes] = [
        this.photoOf(path)?.path === path && this.photoOf(path)?.taken,
        statOf(at)?.size,
      ];
      if (taken && bytes)
        this.#earlier.set(bytes, [...(this.#earlier.get(bytes) ?? []), { path, at, taken }]);
    }
  }

  /** The library's photo that a file is part of. */
  photoOf(file: string): Photo | undefined {
    return this.#photos.get(file);
  }

  /** The photo that this one has since become. The date shows that its name has not passed to another. */
  async successorOf({ path: file, bytes, taken }: Photo): Promise<string | undefined> {
    for (const held of this.#earlier.get(bytes) ?? []) {
      if (held.taken === taken && (await this.areSame(file, held.at))) return held.path;
    }
    return undefined;
  }

  /** Whether the library's sidecar at `path` once was what this one is. */
  readonly isEarlierVersion = async (file: string, path: string): Promise<boolean> => {
    for (const at of this.#earlierSidecars.get(path) ?? []) if (await this.areSame(file, at)) return true;
    return false;
  };

  add(path: string, at: string, bytes = statOf(at)?.size ?? 0): void {
    const alike = this.#bySize.get(bytes) ?? [];
    this.#bySize.set(bytes, alike);
    alike.push({ path, at });
  }

  /** A held file that can't be read is no copy to rely on. */
  async areSame(file: string, held: string): Promise<boolean> {
    const glance = this.#glance(file);
    try {
      if (this.#glance(held) !== glance) return false;
      return (await this.#checksum(held)) === (await this.#checksum(file));
    } catch (error) {
      if (isExplained(error)) return false;
      throw error;
    }
  }

  /** The path of a file with the same bytes, among those that `counts`. */
  async twinOf(file: string, counts: (path: string) => boolean): Promise<string | undefined> {
    const bytes = statOf(file)?.size ?? -1;
    const waiting = this.#bySize.get(bytes);
    if (!waiting) return undefined;
    for (const held of waiting.splice(0)) {
      const key = `${bytes} ${unlessRefused(() => this.#glance(held.at)) ?? ''}`;
      this.#byGlance.set(key, [...(this.#byGlance.get(key) ?? []), held]);
    }
    for (const { path, at } of this.#byGlance.get(`${bytes} ${this.#glance(file)}`) ?? []) {
      if (counts(path) && (await this.areSame(file, at))) return path;
    }
    return undefined;
  }
}
