import { dirname, join } from 'node:path';
import { quickDigestOf } from '../../library/duplicates/find.js';
import { scanLibrary } from '../../library/library.js';
import { type Photo, filesOf } from '../../library/photo.js';
import { isSidecarName } from '../../library/scan/records.js';
import { scanOptionsFor } from '../../library/selection.js';
import { remembering } from '../../system/collections.js';
import { isExplained } from '../../system/errors.js';
import { checksumOf, isFolder, statOf, unlessRefused } from '../../system/files/files.js';
import type { Task } from '../../system/task.js';
import { type Trashed, trashOf } from '../trash/contents.js';
import { isVersion } from '../trash/summary.js';

/** A file that the library has, or will have. Until then its bytes are `at` its source. */
interface KnownFile {
  path: string;
  at: string;
}

/** The pictures and clips in a library, by content. Only files of one size are ever read. */
export class LibraryFiles {
  /** Files wait here until one of their size arrives, and are then sorted by their quick digests. */
  readonly #bySize = new Map<number, KnownFile[]>();
  readonly #byDigest = new Map<string, KnownFile[]>();
  readonly #photos = new Map<string, Photo>();
  /** The versions in the trash from before a photo was turned or edited. */
  readonly #earlier = new Map<number, (KnownFile & { taken: string })[]>();
  /** By a sidecar's path, where its earlier versions lie. */
  readonly #earlierSidecars = new Map<string, string[]>();
  readonly #quickDigest = remembering(quickDigestOf);
  readonly #checksum = remembering(checksumOf);

  static async of(libraries: readonly string[], task: Task): Promise<LibraryFiles> {
    const libraryFiles = new LibraryFiles();
    // What is wrong in the library is no failure of the import.
    const options = { ...scanOptionsFor(task, 'Reading the library'), warn: undefined, fail: undefined };
    for (const library of libraries.filter(isFolder)) {
      for (const table of await (await scanLibrary(library, options)).tables(options)) {
        for (const photo of table.photos()) {
          const { path, bytes, companions } = photo;
          for (const file of filesOf(photo)) libraryFiles.#photos.set(file, photo);
          libraryFiles.add(path, path, bytes);
          for (const other of companions) if (!isSidecarName(other)) libraryFiles.add(other, other);
        }
      }
      libraryFiles.#addEarlier(trashOf(library, { ...task, warn: () => undefined }));
    }
    return libraryFiles;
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
    for (const known of this.#earlier.get(bytes) ?? []) {
      if (known.taken === taken && (await this.areSame(file, known.at))) return known.path;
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

  /** A library's file that can't be read is no copy to rely on. */
  async areSame(file: string, known: string): Promise<boolean> {
    const sampled = this.#quickDigest(file);
    try {
      if (this.#quickDigest(known) !== sampled) return false;
      return (await this.#checksum(known)) === (await this.#checksum(file));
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
    for (const known of waiting.splice(0)) {
      const key = `${bytes} ${unlessRefused(() => this.#quickDigest(known.at)) ?? ''}`;
      this.#byDigest.set(key, [...(this.#byDigest.get(key) ?? []), known]);
    }
    for (const { path, at } of this.#byDigest.get(`${bytes} ${this.#quickDigest(file)}`) ?? []) {
      if (counts(path) && (await this.areSame(file, at))) return path;
    }
    return undefined;
  }
}
