import { type FSWatcher, watch } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import type { Album } from '../../../library/album.js';
import { type LibraryPart, partAround } from '../../../library/library.js';
import { isMissing } from '../../../system/errors.js';
import { onDisk } from '../../../system/files/names.js';
import type { Settings } from '../../../system/settings/table.js';

/** The system's supply of watches is shared with every other program. The loader's rounds find changes in the rest. */
const mostFolders = process.platform === 'linux' ? 2000 : 150;
/** On Windows a watch keeps the folders above it from being renamed, so there one watch covers the whole library. */
const watchesAllAtOnce = process.platform === 'win32';
const quietMilliseconds = 300;
/** A long copy shows up as it goes. */
const longestWaitMilliseconds = 3000;
/** File times come from a coarser clock than ours. */
const clockSlackMilliseconds = 50;

/** The albums nearest the top, which is where new folders are dropped. */
function nearestTheTop(tree: Album): string[] {
  const albums = [tree];
  for (const album of albums) {
    for (const child of album.albums) if (albums.length < mostFolders) albums.push(child);
  }
  return albums.map(({ path }) => path);
}

/** Tells where the library has changed, once it has gone quiet. */
export class Watcher {
  readonly #root: string;
  readonly #settings: Settings;
  readonly #changed: (part: LibraryPart) => void;
  readonly #watches = new Map<string, FSWatcher>();
  /** Those that the system had no watch for. They are not tried again. */
  readonly #refused = new Set<string>();
  #albums = new Set<string>();
  #focused: string[] = [];
  #timer: NodeJS.Timeout | undefined;
  #noticed = { folders: new Set<string>(), trees: new Set<string>() };
  #firstEvent = 0;
  #closed = false;

  constructor(root: string, settings: Settings, changed: (part: LibraryPart) => void) {
    this.#root = root;
    this.#settings = settings;
    this.#changed = changed;
  }

  /** A change has been noticed, and not yet told of. */
  get busy(): boolean {
    return this.#timer !== undefined;
  }

  /** `since` is when the scan that gave this tree began: a folder may have changed after it and before its watch. */
  async follow(tree: Album, since: number): Promise<void> {
    this.#albums = new Set(watchesAllAtOnce ? [this.#root] : nearestTheTop(tree));
    this.#dropUnwanted();
    for (const path of [...this.#albums].filter(
      (album) => !this.#watches.has(album) && !this.#refused.has(album),
    ))
      await this.#add(path, since);
  }

  /** The album on the screen is always watched. */
  async focus(album: string): Promise<void> {
    this.#focused = watchesAllAtOnce ? [this.#root] : [album, join(album, this.#settings.imagesFolder)];
    this.#dropUnwanted();
    await Promise.all(this.#focused.map((path) => this.#add(path)));
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#timer);
    for (const path of this.#watches.keys()) this.#drop(path);
  }

  async #add(path: string, since = Infinity): Promise<void> {
    const isNeeded = (): boolean => !this.#closed && !this.#watches.has(path);
    try {
      // `watch` holds up this thread. After `stat`, a network drive has its answer ready.
      if (!isNeeded() || !(await stat(onDisk(path))).isDirectory() || !isNeeded()) return;
      const options = { persistent: false, recursive: watchesAllAtOnce };
      const watcher = watch(onDisk(path), options, (_, name) => this.#notice(path, name ?? ''));
      this.#watches.set(
        path,
        watcher.on('error', () => this.#drop(path)),
      );
      if (since < Infinity && (await stat(onDisk(path))).mtimeMs > since - clockSlackMilliseconds)
        this.#notice(path, '');
    } catch (error) {
      if (!isMissing(error)) this.#refused.add(path);
    }
  }

  #drop(path: string): void {
    this.#watches.get(path)?.close();
    this.#watches.delete(path);
  }

  #dropUnwanted(): void {
    for (const path of this.#watches.keys()) {
      if (!this.#albums.has(path) && !this.#focused.includes(path)) this.#drop(path);
    }
  }

  #notice(folder: string, name: string): void {
    const isPassedOver = (part: string): boolean =>
      part.startsWith('.') || part === this.#settings.thumbnailsFolder;
    if (name.split(sep).some(isPassedOver)) return;
    // A watch stays with a folder that is moved or replaced, so the name needs a new one.
    if (name) this.#drop(join(folder, name));
    this.tellWhenQuiet(
      name ? partAround([join(folder, name)]) : { folders: new Set([folder]), trees: new Set() },
    );
  }

  tellWhenQuiet({ folders, trees }: LibraryPart): void {
    if (this.#closed) return;
    for (const folder of folders) this.#noticed.folders.add(folder);
    for (const path of trees) this.#noticed.trees.add(path);
    if (this.#timer === undefined) this.#firstEvent = performance.now();
    else if (performance.now() - this.#firstEvent > longestWaitMilliseconds) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      this.#changed(this.#noticed);
      this.#noticed = { folders: new Set(), trees: new Set() };
    }, quietMilliseconds).unref();
  }
}
