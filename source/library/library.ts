// A folder and all below it, as the index knows it: where commands and the browser get trees and photos.
import { dirname } from 'node:path';
import { type Problem, explain, isAbort } from '../system/errors.js';
import { ancestry } from '../system/files/files.js';
import { type Steps, inTurns } from '../system/steps.js';
import type { Album } from './album.js';
import { isIntact } from './index/sections.js';
import { partAt, saveFolders, summariesWithin, summaryAt } from './index/store.js';
import { type BuiltAlbums, type Days, type Summary, albumAt, foldersOf } from './index/summary.js';
import { FolderTable } from './index/table.js';
import type { Broken } from './photo.js';
import { inFolder } from './scan/listing.js';
import { type ScanOptions, basisOf, isTrustworthy, scan, tellOfBroken } from './scan/scan.js';
import type { Rules } from './scan/skip.js';

/** What lies in an album itself, not below it. */
export interface AlbumTables {
  tables: FolderTable[];
  broken: Broken[];
}

/** Part of a library: some folders alone, and some of the paths in those with all below them. */
export interface LibraryPart {
  folders: ReadonlySet<string>;
  trees: ReadonlySet<string>;
}

/** All that a change to these files or folders can have touched. */
export const partAround = (paths: readonly string[]): LibraryPart => ({
  folders: new Set(paths.map((path) => dirname(path))),
  trees: new Set(paths),
});

function testFor({ folders, trees }: LibraryPart): (folder: string) => boolean {
  const onTheWay = new Set([...folders].flatMap((folder) => ancestry(folder)));
  return (folder) =>
    onTheWay.has(folder) || (trees.size > 0 && ancestry(folder).some((path) => trees.has(path)));
}

function savedTable(folder: string): FolderTable | undefined {
  const part = partAt(folder, 'table');
  const bytes = part && Buffer.from(part.buffer, part.byteOffset, part.length);
  return bytes && isIntact(bytes) ? new FolderTable(folder, bytes) : undefined;
}

export class Library {
  readonly root: string;
  readonly #rules: Rules;
  readonly #summaries: Map<string, Summary>;
  readonly #built: BuiltAlbums = new Map();
  /** A folder gets a new summary whenever it changes, and its table is then read again. */
  readonly #tables = new WeakMap<Summary, FolderTable>();
  /** Folders that are in the index, and could not be read when last tried. */
  readonly #unreached = new Set<string>();

  /** As the index last saw it. Only the `check` methods touch the library's own disk, which may be slow or away. */
  constructor(root: string, rules: Rules) {
    this.root = root;
    this.#rules = rules;
    this.#summaries = summariesWithin(root);
  }

  get isKnown(): boolean {
    return this.#summaries.has(this.root);
  }

  /** It stays the same object until something changes. */
  get tree(): Album {
    return albumAt(this.root, this.#summaryOf, this.#rules.imagesFolder, this.#built);
  }

  /** Every folder, each before those in it. One that has never been read has no summary. */
  folders(): { folder: string; summary: Summary | undefined }[] {
    const known = (folder: string) => ({ folder, summary: this.#summaryOf(folder) });
    const folders = [known(this.root)];
    for (const { folder, summary } of folders)
      for (const name of summary?.folders ?? []) folders.push(known(inFolder(folder, name)));
    return folders;
  }

  /** Looks only at the folders that the index lacks or doubts. */
  async checkDoubts(options: ScanOptions): Promise<this> {
    const basis = basisOf(options.settings);
    const doubted = this.folders().filter(({ summary }) => !(summary && isTrustworthy(summary, basis)));
    const told = new Set<string | undefined>();
    const tell =
      (how: 'warn' | 'fail') =>
      (problem: Problem): void => {
        if (!told.has(problem.path)) options[how]?.(problem);
        told.add(problem.path);
      };
    const telling = { ...options, warn: tell('warn'), fail: tell('fail') };
    if (doubted.length > 0)
      await this.check(telling, { folders: new Set(doubted.map(({ folder }) => folder)), trees: new Set() });
    for (const { summary } of this.folders()) if (summary) tellOfBroken(summary, telling);
    return this;
  }

  /** Brings it up to date with the disk: all of it, or a part, the way there, and any folders that are new there. */
  async check(options: ScanOptions, part?: LibraryPart): Promise<this> {
    const isWanted = part ? testFor(part) : () => true;
    const unread = new Set<string>();
    let hasChanged = false as boolean;
    await scan(this.root, options, {
      known: (folder) => this.#summaries.get(folder),
      enter: (folder) => (isWanted(folder) || !this.#summaries.has(folder)) && Boolean(unread.add(folder)),
      found: (folder, summary) => {
        unread.delete(folder);
        hasChanged ||= summary !== this.#summaries.get(folder);
        this.#receive(folder, summary);
      },
    });
    for (const folder of unread) {
      if (!this.#unreached.has(folder)) this.#forgetAlbums(folder);
      this.#unreached.add(folder);
    }
    if (hasChanged) this.#forgetGone();
    return this;
  }

  /** Brings one album up to date, without looking at the albums below it. */
  async checkAlbum(album: string, options: ScanOptions): Promise<AlbumTables> {
    const folders: string[] = [];
    await scan(album, options, {
      known: (folder) => (summaryAt(folder) && this.#summaries.get(folder)) ?? undefined,
      enter: (folder) => folder === inFolder(dirname(folder), this.#rules.imagesFolder),
      found: (folder, summary) => {
        folders.push(folder);
        this.#receive(folder, summary);
      },
    });
    return { tables: await this.#tablesOf(folders, options), broken: this.#brokenIn(folders) };
  }

  /** Where the index has all of it. */
  albumAt(album: string): AlbumTables | undefined {
    const folders = foldersOf(album, this.#summaryOf, this.#rules.imagesFolder);
    const tables = folders.flatMap((folder) => this.#tableAt(folder) ?? []);
    return tables.length === folders.length ? { tables, broken: this.#brokenIn(folders) } : undefined;
  }

  readonly daysOf = (folder: string): Days | undefined => this.#summaries.get(folder)?.days;

  /** Of every folder that has photos, or of those whose days are wanted. */
  tables(options: ScanOptions, isWanted: (days: Days) => boolean = () => true): Promise<FolderTable[]> {
    const folders = this.folders().filter(({ summary }) => summary?.days && isWanted(summary.days));
    return this.#tablesOf(
      folders.map(({ folder }) => folder),
      options,
    );
  }

  readonly #summaryOf = (folder: string): Summary | undefined =>
    this.#unreached.has(folder) ? undefined : this.#summaries.get(folder);

  #brokenIn(folders: readonly string[]): Broken[] {
    return folders.flatMap((folder) => this.#summaries.get(folder)?.broken ?? []);
  }

  #receive(folder: string, summary: Summary): void {
    if (this.#unreached.delete(folder) || summary !== this.#summaries.get(folder)) this.#forgetAlbums(folder);
    this.#summaries.set(folder, summary);
  }

  #forgetAlbums(folder: string): void {
    if (this.#built.size > 0) for (const path of ancestry(folder)) this.#built.delete(path);
  }

  /** A drive that is not mounted shows as an empty folder, so what lay below one is kept for its return. */
  #forgetGone(): void {
    const present = new Set(this.folders().map(({ folder }) => folder));
    const isGone = (folder: string): boolean => {
      const above = this.#summaryOf(ancestry(folder).find((path) => present.has(path)) ?? '');
      return above !== undefined && above.photos + above.folders.length > 0;
    };
    const gone = [...this.#summaries.keys()].filter((folder) => !present.has(folder) && isGone(folder));
    for (const folder of gone) for (const known of [this.#summaries, this.#built]) known.delete(folder);
    saveFolders([], gone);
  }

  #tableAt(folder: string): FolderTable | undefined {
    const summary = this.#summaries.get(folder);
    const table = summary && (this.#tables.get(summary) ?? savedTable(folder));
    if (table) this.#tables.set(summary, table);
    return table;
  }

  *#load(folders: readonly string[]): Steps<string[]> {
    const missing: string[] = [];
    for (const folder of folders) {
      if (!this.#tableAt(folder)) missing.push(folder);
      yield;
    }
    return missing;
  }

  /** The index may have been cleared or found ruined since its summaries were read. What it lacks is read again. */
  async #tablesOf(folders: readonly string[], options: ScanOptions): Promise<FolderTable[]> {
    for (const folder of await inTurns(this.#load(folders), options.signal)) {
      await scan(folder, options, {
        known: () => undefined,
        enter: () => false,
        found: (_, summary) => this.#receive(folder, summary),
      }).catch((error: unknown) => {
        if (isAbort(error)) throw error;
        options.fail?.(explain(error, folder));
      });
    }
    return folders.flatMap((folder) => this.#tableAt(folder) ?? []);
  }
}

/** The library at `root` as it is now, or with `cached` as the index has it. */
export const scanLibrary = (root: string, options: ScanOptions): Promise<Library> =>
  new Library(root, options.settings)[options.cached ? 'checkDoubts' : 'check'](options);

/** Whether the index has heard of a folder. */
export const isIndexed = (folder: string): boolean => summaryAt(folder) !== undefined;
