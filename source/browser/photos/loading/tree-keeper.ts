// Keeps the album tree in step with the disk. The whole library is checked at the start and on request; after that,
// only where a change, a watch or a round points.
import type { Album } from '../../../library/album.js';
import type { Library, LibraryPart } from '../../../library/library.js';
import { sampleLibrary } from '../../../library/scan/scan.js';
import type { ScanOptions } from '../../../library/scan/walk.js';
import { explain, isAbort } from '../../../system/errors.js';
import { isFolder, isWithin } from '../../../system/files/files.js';
import type { Store } from '../../core/store.js';
import { albumTree } from '../state/slices.js';
import { receiveTree } from '../state/tree.js';
import { Rounds } from './rounds.js';
import { Watcher } from './watcher.js';

const tickMilliseconds = 250;
/** A drive that comes back tells nobody. */
const offlineRest = 2000;

const holds = (album: Album, path: string): boolean =>
  album.path === path || album.albums.some((child) => isWithin(path, child.path) && holds(child, path));

const joined = (parts: readonly LibraryPart[]): LibraryPart => ({
  folders: new Set(parts.flatMap(({ folders }) => [...folders])),
  trees: new Set(parts.flatMap(({ trees }) => [...trees])),
});

export class TreeKeeper {
  readonly watcher: Watcher;
  /** Goes up with each new tree. */
  generation = 0;
  isChecked = false;
  readonly #store: Store;
  readonly #library: Library;
  readonly #options: ScanOptions;
  readonly #refreshAlbum: () => Promise<void>;
  readonly #rounds = new Rounds();
  /** What is waiting to be checked. `undefined` is the whole library. */
  readonly #asked: (LibraryPart | undefined)[] = [];
  #checking: Promise<void> | undefined;
  #following = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(store: Store, library: Library, options: ScanOptions, refreshAlbum: () => Promise<void>) {
    this.#store = store;
    this.#library = library;
    this.#options = options;
    this.#refreshAlbum = refreshAlbum;
    this.watcher = new Watcher(library.root, options.settings, (part) => void this.check(part));
  }

  get busy(): boolean {
    return !this.isChecked || this.watcher.busy || this.#following > 0 || this.#checking !== undefined;
  }

  start(): void {
    const { album } = albumTree.of(this.#store.state);
    const indexed = this.#library.isKnown ? this.#library.tree : undefined;
    // An index that has yet to hear of the album asked for would put the cursor somewhere else.
    const tree = indexed && (holds(indexed, album) || !isFolder(album)) ? indexed : undefined;
    if (tree) this.#receive(tree);
    // With an index to show, the first pictures come before the check.
    if (tree) this.#timer = setTimeout(() => void this.check(), tickMilliseconds);
    else void this.check();
  }

  stop(): void {
    this.watcher.close();
    clearTimeout(this.#timer);
  }

  /** Resolves once the first check has ended. */
  checked(): Promise<void> {
    return this.isChecked ? Promise.resolve() : (this.#checking ?? this.check());
  }

  /** Checks a part, or the whole library. A request during a check leads to one more, and resolves after that. */
  check(part?: LibraryPart): Promise<void> {
    this.#asked.push(part);
    return (this.#checking ??= this.#checkWhileAsked().finally(() => (this.#checking = undefined)));
  }

  #receive(tree: Album): void {
    if (tree === albumTree.of(this.#store.state).tree) return;
    this.generation++;
    this.#store.update((state) => receiveTree(state, tree));
  }

  async #checkWhileAsked(): Promise<void> {
    let milliseconds = 0;
    clearTimeout(this.#timer);
    while (this.#asked.length > 0 && !this.#options.signal?.aborted) {
      const parts = this.#asked.splice(0);
      const started = performance.now();
      const isPart = this.isChecked && !this.#store.state.offline && parts.every((one) => one !== undefined);
      await this.#check(isPart ? joined(parts) : undefined);
      milliseconds = performance.now() - started;
    }
    if (this.#options.signal?.aborted) return;
    const rest = this.#store.state.offline ? offlineRest : this.#rounds.restAfter(milliseconds);
    this.#timer = setTimeout(() => void this.check(this.#rounds.next(this.#library)), rest).unref();
  }

  async #check(part: LibraryPart | undefined): Promise<void> {
    const store = this.#store;
    const { root, offline: wasOffline } = store.state;
    const started = Date.now();
    let scan = { doing: 'Reading photos', done: 0, total: undefined as number | undefined };
    let treeSoFar: (() => Album) | undefined;
    const ticker = setInterval(() => {
      if (!part && !wasOffline) store.setSlice(albumTree, { scan });
      // On a slow drive even the rough tree takes a while, and is shown as it grows.
      const tree = treeSoFar?.();
      if (tree && holds(tree, albumTree.of(store.state).album)) this.#receive(tree);
    }, tickMilliseconds);
    const log: ScanOptions['warn'] = (problem) => store.log(problem);
    try {
      if (!albumTree.of(store.state).tree)
        this.#receive(await sampleLibrary(root, this.#options, (tree) => (treeSoFar = tree)));
      treeSoFar = undefined;
      const progress = (done: number, total?: number): void => void (scan = { ...scan, done, total });
      const { tree } = await this.#library.check({ ...this.#options, progress, warn: log, fail: log }, part);
      if (wasOffline) store.set({ offline: undefined, unreadable: new Map(), message: undefined });
      this.#receive(tree);
      this.#following++;
      void this.watcher.follow(tree, started).then(() => this.#following--);
      await this.#refreshAlbum();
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
