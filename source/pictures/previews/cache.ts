// Previews on disk. It is only a cache: whatever goes wrong here, the picture is made from the photo instead.
import { existsSync } from 'node:fs';
import { readFile, readdir, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import pMap from 'p-map';
import { writeAtomically } from '../../system/files/atomic-write.js';
import { digest } from '../../system/files/files.js';
import { ownFolder } from '../../system/files/folders.js';
import { onDisk } from '../../system/files/names.js';

/** Part of every name, so that previews made in an older way are never found, and age out. */
const formatVersion = 1;

/** Each file ends with a digest of the rest, since a damaged JPEG often still decodes, to the wrong picture. */
const sealLength = digest('').length;

export const previewsFolder = (): string => join(ownFolder('cache'), 'previews');

export interface CachedPreview {
  path: string;
  bytes: number;
  used: number;
}

const nothing = (): undefined => undefined;

/** Every file in a folder and below it. Another process may be removing them meanwhile. */
export async function entriesIn(folder: string): Promise<CachedPreview[]> {
  const names = (await readdir(onDisk(folder), { recursive: true }).catch(nothing)) ?? [];
  const read = async (name: string): Promise<CachedPreview[]> => {
    const path = join(folder, name);
    const stats = await stat(onDisk(path)).catch(nothing);
    return stats?.isFile() ? [{ path, bytes: stats.size, used: stats.mtimeMs }] : [];
  };
  return (await pMap(names, read, { concurrency: 2 })).flat();
}

export const totalBytes = (entries: readonly CachedPreview[]): number =>
  entries.reduce((sum, { bytes }) => sum + bytes, 0);

export class PreviewCache {
  readonly #folder = previewsFolder();
  readonly #limit: number;
  /** Unknown until the first write has had the folder counted. */
  #bytes = Infinity;
  #trimming: Promise<void> | undefined;

  constructor(limit: number) {
    this.#limit = limit;
  }

  pathOf(key: string): string {
    const name = digest(`${formatVersion} ${key}`);
    return join(this.#folder, name.slice(0, 2), `${name.slice(2)}.jpg`);
  }

  has(key: string): boolean {
    return existsSync(onDisk(this.pathOf(key)));
  }

  async read(key: string): Promise<Buffer | undefined> {
    const path = onDisk(this.pathOf(key));
    const file = await readFile(path).catch(nothing);
    const bytes = file?.subarray(0, -sealLength);
    if (!bytes || file?.subarray(-sealLength).toString() !== digest(bytes)) {
      await rm(path, { force: true, recursive: true }).catch(nothing);
      return undefined;
    }
    // The modification time records the last use, since few systems keep access times.
    await utimes(path, new Date(), new Date()).catch(nothing);
    return bytes;
  }

  /** Fails where the cache can't be written to. */
  async write(key: string, bytes: Buffer): Promise<void> {
    const file = Buffer.concat([bytes, Buffer.from(digest(bytes))]);
    await writeAtomically(this.pathOf(key), file, { private: true });
    this.#bytes += file.length;
    if (this.#bytes > this.#limit) this.#trimming ??= this.#trim();
  }

  /** Resolves once the cache is within its limit. */
  async settled(): Promise<void> {
    await this.#trimming;
  }

  async #trim(): Promise<void> {
    while (this.#bytes > this.#limit) {
      // What is written meanwhile may be counted twice, which errs on the safe side.
      this.#bytes = 0;
      const entries = await entriesIn(this.#folder);
      let total = totalBytes(entries);
      // Going well below the limit spares a count at every write.
      const target = total > this.#limit ? this.#limit * 0.85 : total;
      for (const { path, bytes } of entries.sort((a, b) => a.used - b.used)) {
        if (total <= target) break;
        await rm(onDisk(path), { force: true }).catch(nothing);
        total -= bytes;
      }
      this.#bytes += total;
    }
    this.#trimming = undefined;
  }
}
