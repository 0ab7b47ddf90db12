// An answer from the index: photos in order, which can be counted and grouped, and are unpacked a page at a time.
import { basename, dirname } from 'node:path';
import { groupedBy, rememberingLast } from '../../system/collections.js';
import type { Steps } from '../../system/steps.js';
import { familyOf } from '../companions/sidecar-names.js';
import type { Photo } from '../photo.js';
import { inFolder } from '../scan/listing.js';
import type { Facet } from './facets.js';
import { type Numbering, numberRows, orderRows, pathOf } from './merge.js';
import type { Rows } from './rows.js';
import type { FolderTable } from './table.js';

/** For looking here and there, as a screen does. */
const smallPage = 32;
/** For going through them all. Each table is unpacked once a page, however its photos mingle with others. */
const largePage = 2000;
/** So few are garbage before the collector has moved them to where they would linger. */
const unpackedAtOnce = 200;

export class PhotoList {
  readonly length: number;
  readonly #numbering: Numbering;
  readonly #order: Uint32Array;
  readonly #page = rememberingLast(32, (page: number) =>
    this.slice(page * smallPage, (page + 1) * smallPage),
  );
  /** By a row's number, its place in the list; plus one, so that 0 is none. */
  #places: Uint32Array | undefined;
  #tablesByFolder: Map<string, number> | undefined;

  private constructor(numbering: Numbering, order: Uint32Array) {
    this.#numbering = numbering;
    this.#order = order;
    this.length = order.length;
  }

  /** Oldest first. No two tables may be of one folder. */
  static *of(
    tables: Iterable<FolderTable>,
    rowsOf: (table: FolderTable) => Rows = () => true,
  ): Steps<PhotoList> {
    const numbering = yield* numberRows(tables);
    return new PhotoList(numbering, yield* orderRows(numbering, rowsOf));
  }

  get tables(): readonly FolderTable[] {
    return this.#numbering.tables;
  }

  /** Some of these, in the same order. */
  only(chosen: ReadonlyMap<FolderTable, Rows>): PhotoList {
    const { tables, starts, tableOf } = this.#numbering;
    if (tables.every((table) => chosen.get(table) === true)) return this;
    const isChosen = new Uint8Array(tableOf.length);
    tables.forEach((table, at) => {
      const rows = chosen.get(table) ?? false;
      if (rows === true) isChosen.fill(1, starts[at], starts[at + 1]);
      else if (rows) isChosen.set(rows, starts[at]);
    });
    const [all, order] = [this.#order, new Uint32Array(this.length)];
    let count = 0;
    for (let place = 0; place < order.length; place++)
      count += isChosen[(order[count] = all[place] ?? 0)] ?? 0;
    return count === this.length ? this : new PhotoList(this.#numbering, order.slice(0, count));
  }

  at(place: number): Photo | undefined {
    return place < 0 ? undefined : this.#page(Math.floor(place / smallPage))[place % smallPage];
  }

  pathAt(place: number): string | undefined {
    const photo = this.#order[place];
    return photo === undefined ? undefined : pathOf(this.#numbering, photo);
  }

  slice(from = 0, to = this.length): Photo[] {
    return this.#gather(from, to, (table, rows) => table.photosAt(rows));
  }

  *pages(): Generator<Photo[]> {
    for (let from = 0; from < this.length; from += largePage) {
      const packed = this.#gather(from, from + largePage, (table, rows) => table.packedAt(rows));
      while (packed.length > 0) yield packed.splice(0, unpackedAtOnce).map((unpack) => unpack());
    }
  }

  /** The same with paths alone, which is far quicker. */
  *pagesOfPaths(): Generator<string[]> {
    for (let from = 0; from < this.length; from += largePage) {
      yield this.#gather(from, from + largePage, (table, rows) => {
        const names = table.names();
        return rows.map((row) => inFolder(table.folder, names[row] ?? ''));
      });
    }
  }

  /** How many photos have each value of a facet. */
  groups(facet: Facet): Map<string, number> {
    const { tables, starts } = this.#numbering;
    const places = this.#placesByNumber();
    const groups = new Map<string, number>();
    tables.forEach((table, at) => {
      const [values, byRow, start] = [table.values(facet), table.valuesByRow(facet), starts[at] ?? 0];
      const counts = new Uint32Array(values.length);
      for (let row = 0; row < table.length; row++) {
        const value = byRow.length > 0 ? (byRow[row] ?? 0) : 0;
        if (places[start + row]) counts[value] = (counts[value] ?? 0) + 1;
      }
      values.forEach((value, which) => {
        if (counts[which]) groups.set(value, (groups.get(value) ?? 0) + counts[which]);
      });
    });
    return groups;
  }

  /** The place of the photo with this path, or -1. */
  placeOf(path: string): number {
    const { table, start } = this.#tableAt(dirname(path));
    const row = table?.rowOf(basename(path));
    return row === undefined ? -1 : (this.#placesByNumber()[start + row] ?? 0) - 1;
  }

  /** The places of the photos that lie in some folders. */
  placesIn(isWanted: (folder: string) => boolean): number[] {
    const { tables, starts } = this.#numbering;
    return tables.flatMap(({ folder }, at) =>
      isWanted(folder)
        ? Array.from(
            this.#placesByNumber().subarray(starts[at], starts[at + 1]),
            (place) => place - 1,
          ).filter((place) => place >= 0)
        : [],
    );
  }

  /** The place of the photo that has this file as a companion, or -1. */
  placeOfCompanion(path: string): number {
    const { table } = this.#tableAt(dirname(path));
    const family = familyOf(basename(path));
    const rows = table?.names().flatMap((name, row) => (familyOf(name) === family ? row : [])) ?? [];
    const photo = table?.photosAt(rows).find(({ companions }) => companions.includes(path));
    return photo ? this.placeOf(photo.path) : -1;
  }

  #tableAt(folder: string): { table: FolderTable | undefined; start: number } {
    const { tables, starts } = this.#numbering;
    this.#tablesByFolder ??= new Map(tables.map((table, at) => [table.folder, at]));
    const at = this.#tablesByFolder.get(folder) ?? -1;
    return { table: tables[at], start: starts[at] ?? 0 };
  }

  #placesByNumber(): Uint32Array {
    if (this.#places) return this.#places;
    const places = new Uint32Array(this.#numbering.tableOf.length);
    for (let place = 0; place < this.length; place++) places[this.#order[place] ?? 0] = place + 1;
    return (this.#places = places);
  }

  #gather<Item>(from: number, to: number, read: (table: FolderTable, rows: number[]) => Item[]): Item[] {
    const { tables, starts, tableOf } = this.#numbering;
    const photos = this.#order.subarray(from, to);
    const items = new Array<Item>(photos.length);
    for (const [at = 0, places] of groupedBy(photos.keys(), (place) => tableOf[photos[place] ?? 0])) {
      const rows = places.map((place) => (photos[place] ?? 0) - (starts[at] ?? 0));
      if (tables[at]) read(tables[at], rows).forEach((item, index) => (items[places[index] ?? 0] = item));
    }
    return items;
  }
}
