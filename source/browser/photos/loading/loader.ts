import { lstat, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { PhotoList } from '../../../library/index/photo-list.js';
import { type AlbumTables, Library, partAround } from '../../../library/library.js';
import type { ScanOptions } from '../../../library/scan/walk.js';
import { explain, isAbort } from '../../../system/errors.js';
import { ancestry, isFolder } from '../../../system/files/files.js';
import { onDisk } from '../../../system/files/names.js';
import { atOnce } from '../../../system/steps.js';
import type { Browser } from '../../core/feature.js';
import { type State, isModal } from '../../core/state.js';
import type { Store } from '../../core/store.js';
import { currentAlbum, isLoading, showsAlbum } from '../state/current.js';
import { forget } from '../state/selection.js';
import { type AlbumContents, albumTree, selection, tileList } from '../state/slices.js';
import { receiveContents } from '../state/tiles.js';
import { goToAlbum } from '../state/tree.js';
import { refreshResults } from './results.js';
import { TreeKeeper } from './tree-keeper.js';

/** An album up to this size is read from the index within the frame that shows it. A larger one follows. */
const smallAlbum = 20_000;
/** The disk is not touched for an album that the cursor only passes over. */
const restMilliseconds = 120;

/** Where a path can't be looked at, it is as good as gone. */
const nothing = (): undefined => undefined;

const contentsIn = ({ tables, broken }: AlbumTables): AlbumContents => ({
  photos: atOnce(PhotoList.of(tables)),
  broken,
});

/** Brings albums to the state: first what the index knows, then what the disk says, then what changes. */
export class Loader {
  readonly library: Library;
  readonly options: ScanOptions;
  /** The index knew the library before this run, and so is seldom far wrong. */
  readonly wasIndexed: boolean;
  readonly #store: Store;
  readonly #controller = new AbortController();
  readonly #keeper: TreeKeeper;
  #changes = 0;
  #resting: NodeJS.Timeout | undefined;
  #latestRead = 0;
  #reads = 0;

  constructor({ store, activity, options: { settings } }: Browser) {
    this.#store = store;
    this.options = { settings, signal: this.#controller.signal, background: true };
    this.library = new Library(store.state.root, settings);
    this.wasIndexed = this.library.isKnown;
    this.#keeper = new TreeKeeper(store, this.library, this.options, () => this.#fromDisk());
    store.subscribe((before) => this.#followCursor(before));
    activity.busyWhile(() => this.#keeper.busy || this.#reads > 0 || this.#resting !== undefined);
  }

  /** Goes up whenever photos may have changed, for whatever is derived from them. */
  get generation(): number {
    return this.#changes + this.#keeper.generation;
  }

  /** Until the first scan has ended, the index may lack photos. */
  get isChecked(): boolean {
    return this.#keeper.isChecked;
  }

  start(): void {
    this.#keeper.start();
  }

  stop(): void {
    this.#controller.abort();
    this.#keeper.stop();
    clearTimeout(this.#resting);
  }

  beforeFrame(): void {
    if ((currentAlbum(this.#store.state)?.own ?? Infinity) <= smallAlbum) this.#fromIndex();
  }

  /** Resolves once the current album's photos are known, or when waiting longer would feel like a hang. */
  async catchUp(): Promise<void> {
    const load = async (): Promise<void> => {
      while (!albumTree.of(this.#store.state).tree && this.#keeper.busy)
        await new Promise((resolve) => setTimeout(resolve, 10));
      this.#fromIndex();
      if (isLoading(this.#store.state)) await this.#fromDisk();
    };
    await Promise.race([load(), new Promise((resolve) => setTimeout(resolve, 1000).unref())]);
  }

  /** Resolves once the first scan has ended. */
  checked(): Promise<void> {
    return this.#keeper.checked();
  }

  /** The album that a photo belongs to. */
  albumOf(photo: string): string {
    const folder = dirname(photo);
    const isImages =
      basename(folder) === this.options.settings.imagesFolder && folder !== this.#store.state.root;
    return isImages ? dirname(folder) : folder;
  }

  indexedContentsOf(album: string): AlbumContents | undefined {
    const indexed = this.library.albumAt(album);
    return indexed && contentsIn(indexed);
  }

  /** From the index where it has the album, unless `fresh`. */
  async contentsOf(album: string, fresh = false): Promise<AlbumContents> {
    const indexed = fresh ? undefined : this.indexedContentsOf(album);
    return indexed ?? contentsIn(await this.library.checkAlbum(album, this.options));
  }

  /** Where an album's photos go: its images folder, if it keeps one. */
  photoFolderOf(album: string): string {
    const images = join(album, this.options.settings.imagesFolder);
    return isFolder(images) ? images : album;
  }

  /** After a change to these paths: resolves once the photos on the screen are up to date. The tree follows. */
  async refresh(paths: readonly string[]): Promise<void> {
    await Promise.all([
      this.#fromDisk(),
      refreshResults(this.#store, this, paths),
      this.#forgetGone(new Set(paths)),
    ]);
    this.#changes++;
    void this.#keeper.check(partAround(paths));
  }

  /** Puts the cursor on a photo or an album that has just come into the library. */
  async reveal(path: string): Promise<void> {
    const { album } = albumTree.of(this.#store.state);
    const [stats] = await Promise.all([
      stat(onDisk(path)).catch(nothing),
      this.#keeper.check(partAround([path])),
    ]);
    // Someone who has gone elsewhere meanwhile is left there.
    if (!showsAlbum(this.#store.state, album) || isModal(this.#store.state)) return;
    this.#store.update((state) =>
      stats?.isDirectory() ? goToAlbum(state, path) : goToAlbum(state, this.albumOf(path), path),
    );
  }

  /** Checks the whole library. */
  rescan(): Promise<void> {
    return this.#keeper.check();
  }

  get #contents(): AlbumContents | undefined {
    return tileList.of(this.#store.state).contents;
  }

  #followCursor(before: State): void {
    const [now, was] = [albumTree.of(this.#store.state), albumTree.of(before)];
    const lostContents = !this.#contents && tileList.of(before).contents;
    if (now.album === was.album && (was.tree || !now.tree) && !lostContents) return;
    clearTimeout(this.#resting);
    const load = (): void => {
      this.#resting = undefined;
      this.#fromIndex();
      void this.#fromDisk();
    };
    this.#resting = setTimeout(
      load,
      this.#contents || !was.tree ? restMilliseconds : restMilliseconds / 2,
    ).unref();
  }

  async #forgetGone(touched: ReadonlySet<string>): Promise<void> {
    const { selected, clipboard } = selection.of(this.#store.state);
    const gone = new Set<string>();
    for (const path of [...selected.keys(), ...(clipboard?.tiles.keys() ?? [])]) {
      const isTouched = ancestry(path).some((above) => touched.has(above));
      if (isTouched && !(await lstat(onDisk(path)).catch(nothing))) gone.add(path);
    }
    if (gone.size > 0) this.#store.update((state) => forget(state, gone));
  }

  #show(album: string, found: AlbumTables): void {
    const { photos, broken } = this.#contents ?? {};
    const isAsShown =
      photos?.tables.length === found.tables.length &&
      found.tables.every((table) => photos.tables.includes(table)) &&
      JSON.stringify(broken) === JSON.stringify(found.broken);
    if (!isAsShown) this.#store.update((state) => receiveContents(state, album, contentsIn(found)));
  }

  #fromIndex(): void {
    const { album, tree } = albumTree.of(this.#store.state);
    const found = this.#contents || !tree ? undefined : this.library.albumAt(album);
    if (found) this.#show(album, found);
  }

  async #fromDisk(): Promise<void> {
    const { album } = albumTree.of(this.#store.state);
    if (this.#store.state.offline || this.#controller.signal.aborted) return;
    const read = ++this.#latestRead;
    this.#reads++;
    await this.#keeper.watcher.focus(album);
    const found = await this.library
      .checkAlbum(album, { ...this.options, urgent: true })
      .catch((error: unknown): AlbumTables | undefined => {
        // What the index has stays on the screen; the next scan tells whether the album is gone or only out of reach.
        const problem = { ...explain(error, album), path: album };
        return isAbort(error) || this.#contents ? undefined : { tables: [], broken: [problem] };
      });
    this.#reads--;
    const overtaken = read !== this.#latestRead && this.#contents;
    if (found && !overtaken) this.#show(album, found);
  }
}

const loaders = new WeakMap<Store, Loader>();

/** The one loader of a run. */
export function loaderOf(browser: Browser): Loader {
  const loader = loaders.get(browser.store) ?? new Loader(browser);
  loaders.set(browser.store, loader);
  return loader;
}
