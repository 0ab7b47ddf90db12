import { basename, dirname, join } from 'node:path';
import type { Album } from '../../library/album.js';
import { indexedContents, indexedTree } from '../../library/index/last-seen.js';
import type { Contents } from '../../library/photo.js';
import { type ScanOptions, refreshAlbum, sampleLibrary, scanLibrary } from '../../library/scan/scan.js';
import { explain, isAbort } from '../../system/errors.js';
import { ancestry, exists, isFolder, isWithin } from '../../system/files/files.js';
import type { Settings } from '../../system/settings/table.js';
import { currentAlbum, isLoading } from '../state/current.js';
import type { Store } from '../store.js';
import { refreshResults } from './results.js';
import { Watcher } from './watcher.js';

/** An album up to this size is read from the index within the frame that shows it. A larger one follows. */
const smallAlbum = 400;
/** The disk is not touched for an album that the cursor only passes over. */
const restMilliseconds = 120;

const holds = (album: Album, path: string): boolean =>
  album.path === path || album.albums.some((child) => isWithin(path, child.path) && holds(child, path));

/** Brings the library to the state: first what the index knows, then what the disk says, then what changes. */
export class Feed {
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

  constructor(store: Store, settings: Settings) {
    this.#store = store;
    this.#options = { settings, signal: this.#controller.signal, background: true };
    this.#watcher = new Watcher(settings, () => void this.rescan());
    store.subscribe((before) => {
      const { album, tree, contents } = store.state;
      if (album === before.album && (before.tree || !tree) && (contents || !before.contents)) return;
      clearTimeout(this.#resting);
      this.#resting = setTimeout(
        () => {
          this.#fromIndex();
          void this.#fromDisk();
        },
        contents || !before.tree ? restMilliseconds : restMilliseconds / 2,
      ).unref();
    });
  }

  start(): void {
    const { root, album } = this.#store.state;
    const indexed = indexedTree(root, this.#options.settings);
    // An index that has yet to hear of the album asked for would put the cursor somewhere else.
    const tree = indexed && (holds(indexed, album) || !isFolder(album)) ? indexed : undefined;
    if (tree) this.#store.dispatch({ type: 'receiveTree', tree });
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
      while (!this.#store.state.tree && this.#scanning)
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
    if (this.#store.state.view === 'tree') void this.rescan();
    else this.#watcher.tellWhenQuiet();
  }

  /** Puts the cursor on a photo or an album that has just come into the library. */
  async reveal(path: string): Promise<void> {
    const before = this.#store.state.album;
    await this.rescan();
    const { album, results, editor } = this.#store.state;
    // Someone who has gone elsewhere meanwhile is left there.
    if (album !== before || results || editor) return;
    const place = isFolder(path) ? { album: path } : { album: this.albumOf(path), goal: path };
    this.#store.dispatch({ type: 'goToAlbum', ...place });
  }

  /** Checks the whole library. A request during a check leads to one more, and resolves after that. */
  rescan(showProgress = false): Promise<void> {
    this.#scanAgain = true;
    return (this.#scanning ??= this.#scanWhileAsked(showProgress).finally(
      () => (this.#scanning = undefined),
    ));
  }

  #forgetGone(touched: ReadonlySet<string>): void {
    const { selected, clipboard } = this.#store.state;
    const gone = [...selected.keys(), ...(clipboard?.tiles.keys() ?? [])].filter(
      (path) => ancestry(path).some((above) => touched.has(above)) && !exists(path),
    );
    if (gone.length > 0) this.#store.dispatch({ type: 'forget', paths: new Set(gone) });
  }

  #fromIndex(): void {
    const { album, contents: known, tree } = this.#store.state;
    const contents = known || !tree ? undefined : indexedContents(album, this.#options.settings);
    if (contents) this.#store.dispatch({ type: 'receiveContents', album, contents });
  }

  async #fromDisk(): Promise<void> {
    const { album, offline } = this.#store.state;
    if (offline || this.#controller.signal.aborted) return;
    const read = ++this.#latestRead;
    this.#watcher.focus(album);
    const contents = await refreshAlbum(album, this.#options).catch(
      (error: unknown): Contents | undefined => {
        // What the index has stays on the screen; the next scan tells whether the album is gone or only out of reach.
        const problem = { ...explain(error, album), path: album };
        return isAbort(error) || this.#store.state.contents ? undefined : { photos: [], broken: [problem] };
      },
    );
    const overtaken = read !== this.#latestRead && this.#store.state.contents;
    if (contents && !overtaken) this.#store.dispatch({ type: 'receiveContents', album, contents });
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
    let scan = { stage: 'Reading photos', done: 0, total: undefined as number | undefined };
    const ticker = setInterval(() => showProgress && store.set({ scan }), 250);
    const log: ScanOptions['warn'] = (problem) => store.dispatch({ type: 'logProblem', problem });
    try {
      if (!store.state.tree)
        store.dispatch({ type: 'receiveTree', tree: await sampleLibrary(root, this.#options) });
      const progress = (done: number, total?: number): void => void (scan = { ...scan, done, total });
      const tree = await scanLibrary(root, { ...this.#options, progress, warn: log, fail: log });
      this.generation++;
      if (wasOffline) store.set({ offline: undefined, unreadable: new Map(), message: undefined });
      store.dispatch({ type: 'receiveTree', tree });
      await Promise.all([this.#fromDisk(), this.#watcher.follow(tree, started)]);
    } catch (error) {
      if (isAbort(error) || wasOffline) return;
      store.set({ offline: explain(error, root) });
      store.complain(explain(error, root));
    } finally {
      clearInterval(ticker);
      if (store.state.scan) store.set({ scan: undefined });
      this.isChecked = true;
    }
  }
}
