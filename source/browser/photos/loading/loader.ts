import { basename, dirname, join } from 'node:path';
import type { Album } from '../../../library/album.js';
import { indexedContents, indexedTree } from '../../../library/index/last-seen.js';
import type { Contents } from '../../../library/photo.js';
import { refreshAlbum, sampleLibrary, scanLibrary } from '../../../library/scan/scan.js';
import type { ScanOptions } from '../../../library/scan/walk.js';
import { explain, isAbort } from '../../../system/errors.js';
import { ancestry, exists, isFolder, isWithin } from '../../../system/files/files.js';
import type { Browser } from '../../core/feature.js';
import { type State, isModal } from '../../core/state.js';
import type { Store } from '../../core/store.js';
import { currentAlbum, isLoading, isOnAlbum, showsAlbum } from '../state/current.js';
import { forget } from '../state/selection.js';
import { albumTree, selection, tileList } from '../state/slices.js';
import { receiveContents } from '../state/tiles.js';
import { goToAlbum, receiveTree } from '../state/tree.js';
import { refreshResults } from './results.js';
import { Watcher } from './watcher.js';

/** An album up to this size is read from the index within the frame that shows it. A larger one follows. */
const smallAlbum = 400;
/** The disk is not touched for an album that the cursor only passes over. */
const restMilliseconds = 120;

const holds = (album: Album, path: string): boolean =>
  album.path === path || album.albums.some((child) => isWithin(path, child.path) && holds(child, path));

/** Brings the library to the state: first what the index knows, then what the disk says, then what changes. */
export class Loader {
  /** Goes up whenever photos may have changed, for whatever is derived from them. */
  generation = 0;
  /** Until the first scan has ended, the index may lack photos. */
  isChecked = false;
  readonly #store: Store;
  readonly #controller = new AbortController();
  readonly #options: ScanOptions;
  readonly #watcher: Watcher;
  #resting: NodeJS.Timeout | undefined;
  #scanning: Promise<void> | undefined;
  #scanAgain = false;
  #poll: NodeJS.Timeout | undefined;
  #latestRead = 0;
  #reads = 0;

  constructor({ store, activity, options: { settings } }: Browser) {
    this.#store = store;
    this.#options = { settings, signal: this.#controller.signal, background: true };
    this.#watcher = new Watcher(store.state.root, settings, () => void this.rescan());
    store.subscribe((before) => this.#followCursor(before));
    activity.busyWhile(
      () =>
        !this.isChecked ||
        this.#reads > 0 ||
        this.#watcher.busy ||
        (this.#resting ?? this.#scanning) !== undefined,
    );
  }

  start(): void {
    const { root } = this.#store.state;
    const { album } = albumTree.of(this.#store.state);
    const indexed = indexedTree(root, this.#options.settings);
    // An index that has yet to hear of the album asked for would put the cursor somewhere else.
    const tree = indexed && (holds(indexed, album) || !isFolder(album)) ? indexed : undefined;
    if (tree) this.#receive(tree);
    // With an index to show, the first pictures come before the check.
    if (tree) this.#poll = setTimeout(() => void this.rescan(true), 250);
    else void this.rescan(true);
  }

  stop(): void {
    this.#controller.abort();
    this.#watcher.close();
    clearTimeout(this.#poll);
    clearTimeout(this.#resting);
  }

  beforeFrame(): void {
    if ((currentAlbum(this.#store.state)?.own ?? Infinity) <= smallAlbum) this.#fromIndex();
  }

  /** Resolves once the current album's photos are known, or when waiting longer would feel like a hang. */
  async catchUp(): Promise<void> {
    const load = async (): Promise<void> => {
      while (!albumTree.of(this.#store.state).tree && this.#scanning)
        await new Promise((resolve) => setTimeout(resolve, 10));
      this.#fromIndex();
      if (isLoading(this.#store.state)) await this.#fromDisk();
    };
    await Promise.race([load(), new Promise((resolve) => setTimeout(resolve, 1000).unref())]);
  }

  /** Resolves once the first scan has ended. */
  checked(): Promise<void> {
    return this.isChecked ? Promise.resolve() : (this.#scanning ?? this.rescan(true));
  }

  /** The album that a photo belongs to. */
  albumOf(photo: string): string {
    const folder = dirname(photo);
    const isImages =
      basename(folder) === this.#options.settings.imagesFolder && folder !== this.#store.state.root;
    return isImages ? dirname(folder) : folder;
  }

  /** From the index where it has the album, unless `fresh`. */
  async contentsOf(album: string, fresh = false): Promise<Contents> {
    return (
      (fresh ? undefined : indexedContents(album, this.#options.settings)) ??
      refreshAlbum(album, this.#options)
    );
  }

  /** Where an album's photos go: its images folder, if it keeps one. */
  photoFolderOf(album: string): string {
    const images = join(album, this.#options.settings.imagesFolder);
    return isFolder(images) ? images : album;
  }

  /** After a change to these paths: resolves once the photos on the screen are up to date. The tree follows. */
  async refresh(paths: readonly string[]): Promise<void> {
    await Promise.all([this.#fromDisk(), refreshResults(this.#store, this, paths)]);
    this.#forgetGone(new Set(paths));
    this.generation++;
    // Among photos, changes come in runs, and one scan will do for them all.
    if (isOnAlbum(this.#store.state)) void this.rescan();
    else this.#watcher.tellWhenQuiet();
  }

  /** Puts the cursor on a photo or an album that has just come into the library. */
  async reveal(path: string): Promise<void> {
    const { album } = albumTree.of(this.#store.state);
    await this.rescan();
    // Someone who has gone elsewhere meanwhile is left there.
    if (!showsAlbum(this.#store.state, album) || isModal(this.#store.state)) return;
    this.#store.update((state) =>
      isFolder(path) ? goToAlbum(state, path) : goToAlbum(state, this.albumOf(path), path),
    );
  }

  /** Checks the whole library. A request during a check leads to one more, and resolves after that. */
  rescan(showProgress = false): Promise<void> {
    this.#scanAgain = true;
    return (this.#scanning ??= this.#scanWhileAsked(showProgress).finally(
      () => (this.#scanning = undefined),
    ));
  }

  get #contents(): Contents | undefined {
    return tileList.of(this.#store.state).contents;
  }

  #receive(tree: Album): void {
    this.#store.update((state) => receiveTree(state, tree));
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

  #forgetGone(touched: ReadonlySet<string>): void {
    const { selected, clipboard } = selection.of(this.#store.state);
    const gone = [...selected.keys(), ...(clipboard?.tiles.keys() ?? [])].filter(
      (path) => ancestry(path).some((above) => touched.has(above)) && !exists(path),
    );
    if (gone.length > 0) this.#store.update((state) => forget(state, new Set(gone)));
  }

  #fromIndex(): void {
    const { album, tree } = albumTree.of(this.#store.state);
    const contents = this.#contents || !tree ? undefined : indexedContents(album, this.#options.settings);
    if (contents) this.#store.update((state) => receiveContents(state, album, contents));
  }

  async #fromDisk(): Promise<void> {
    const { album } = albumTree.of(this.#store.state);
    if (this.#store.state.offline || this.#controller.signal.aborted) return;
    const read = ++this.#latestRead;
    this.#reads++;
    this.#watcher.focus(album);
    const contents = await refreshAlbum(album, this.#options).catch(
      (error: unknown): Contents | undefined => {
        // What the index has stays on the screen; the next scan tells whether the album is gone or only out of reach.
        const problem = { ...explain(error, album), path: album };
        return isAbort(error) || this.#contents ? undefined : { photos: [], broken: [problem] };
      },
    );
    this.#reads--;
    const overtaken = read !== this.#latestRead && this.#contents;
    if (contents && !overtaken) this.#store.update((state) => receiveContents(state, album, contents));
  }

  async #scanWhileAsked(showProgress: boolean): Promise<void> {
    let milliseconds = 0;
    clearTimeout(this.#poll);
    while (this.#scanAgain && !this.#controller.signal.aborted) {
      this.#scanAgain = false;
      const started = performance.now();
      await this.#scan(showProgress);
      milliseconds = performance.now() - started;
    }
    // Network drives tell of no changes, and a drive that comes back tells nobody. So look, but for little of the time.
    const pause = this.#store.state.offline ? 2000 : Math.max(10_000, 60 * milliseconds);
    if (!this.#controller.signal.aborted) this.#poll = setTimeout(() => void this.rescan(), pause).unref();
  }

  async #scan(showProgress: boolean): Promise<void> {
    const store = this.#store;
    const { root, offline: wasOffline } = store.state;
    const started = Date.now();
    let scan = { doing: 'Reading photos', done: 0, total: undefined as number | undefined };
    const ticker = setInterval(() => showProgress && store.setSlice(albumTree, { scan }), 250);
    const log: ScanOptions['warn'] = (problem) => store.log(problem);
    try {
      if (!albumTree.of(store.state).tree) this.#receive(await sampleLibrary(root, this.#options));
      const progress = (done: number, total?: number): void => void (scan = { ...scan, done, total });
      const tree = await scanLibrary(root, { ...this.#options, progress, warn: log, fail: log });
      this.generation++;
      if (wasOffline) store.set({ offline: undefined, unreadable: new Map(), message: undefined });
      this.#receive(tree);
      await Promise.all([this.#fromDisk(), this.#watcher.follow(tree, started)]);
    } catch (error) {
      if (isAbort(error) || wasOffline) return;
      store.set({ offline: explain(error, root) });
      store.complain(explain(error, root));
    } finally {
      clearInterval(ticker);
      if (albumTree.of(store.state).scan) store.setSlice(albumTree, { scan: undefined });
      this.isChecked = true;
    }
  }
}

const loaders = new WeakMap<Store, Loader>();

/** The one loader of a run. */
export function loaderOf(browser: Browser): Loader {
  const loader = loaders.get(browser.store) ?? new Loader(browser);
  loaders.set(browser.store, loader);
  return loader;
}
