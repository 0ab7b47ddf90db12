import { basename, join } from 'node:path';
import { stemKey } from '../../library/companions/grouping.js';
import { renamedWith } from '../../library/companions/sidecar-names.js';
import { isSidecarName } from '../../library/scan/records.js';
import { listNames, unlessMissing } from '../../system/files/files.js';
import { clashSuffix, nameKey, splitExtension } from '../../system/files/names.js';

/** The names in a folder, as keys: all of them, the stems of those that are not sidecars, and what the sidecars are for. */
interface Taken {
  names: Set<string>;
  stems: Set<string>;
  described: Set<string>;
}

/** Gives out names that are free, and would stay so where case is ignored. It remembers those that it has given. */
export class FreeNames {
  readonly #folders = new Map<string, Taken>();
  readonly #counts: (path: string) => boolean;

  /** `counts` says which of the files that are there already keep their names from being given out. */
  constructor(counts: (path: string) => boolean = () => true) {
    this.#counts = counts;
  }

  #takenIn(folder: string): Taken {
    let taken = this.#folders.get(folder);
    if (!taken) {
      this.#folders.set(folder, (taken = { names: new Set(), stems: new Set(), described: new Set() }));
      this.take(
        folder,
        (unlessMissing(() => listNames(folder)) ?? []).filter((name) => this.#counts(join(folder, name))),
      );
    }
    return taken;
  }

  take(folder: string, names: readonly string[]): void {
    const taken = this.#takenIn(folder);
    for (const name of names) {
      taken.names.add(nameKey(name));
      (isSidecarName(name) ? taken.described : taken.stems).add(stemKey(name));
    }
  }

  has(folder: string, name: string): boolean {
    return this.#takenIn(folder).names.has(nameKey(name));
  }

  /** A name is also unfit where a sidecar would come to describe the wrong photo. */
  areFree(folder: string, wanted: readonly string[]): boolean {
    const { names, stems, described } = this.#takenIn(folder);
    const confuses = (name: string): boolean =>
      isSidecarName(name)
        ? stems.has(stemKey(name))
        : described.has(stemKey(name)) || described.has(nameKey(name));
    return !wanted.some((name) => names.has(nameKey(name)) || confuses(name));
  }

  /** Paths in `folder` for a photo's files, the lead first. If one must have a new name, all get it together. */
  forFiles(folder: string, files: readonly string[]): string[] {
    const names = files.map((path) => basename(path));
    const [lead = ''] = names;
    for (let attempt = 1; ; attempt++) {
      const renamed = namesWithStem(names, splitExtension(lead)[0] + clashSuffix(attempt));
      if (!this.areFree(folder, renamed)) continue;
      this.take(folder, renamed);
      return renamed.map((name) => join(folder, name));
    }
  }

  forAlbum(folder: string, name: string): string {
    let attempt = 1;
    while (this.has(folder, name + clashSuffix(attempt))) attempt++;
    this.take(folder, [name + clashSuffix(attempt)]);
    return join(folder, name + clashSuffix(attempt));
  }
}

/** The names of a photo's files, the lead first, under another stem. */
export function namesWithStem(names: readonly string[], stem: string): string[] {
  const [lead = ''] = names;
  const given = new Set<string>();
  return names.map((name) => {
    const renamed = renamedWith(name, lead, stem);
    // Two sidecars with odd names may both be in line for the plain one. The second keeps its own within the new.
    const unique = given.has(renamed) ? `${stem}.${name}` : renamed;
    given.add(unique);
    return unique;
  });
}
