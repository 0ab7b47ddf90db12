// Tiles by the million. They stay in the index's tables, and one is made only when it is asked for.
import { dirname } from 'node:path';
import type { Album } from '../../../library/album.js';
import type { PhotoList } from '../../../library/index/photo-list.js';
import type { Broken, Photo } from '../../../library/photo.js';

export type Tile =
  | { kind: 'album'; path: string; album: Album }
  | { kind: 'photo'; path: string; photo: Photo; note?: string; remark?: string }
  | { kind: 'broken'; path: string; problem: Broken };

export interface Tiles {
  readonly length: number;
  at: (place: number) => Tile | undefined;
  /** -1 where no tile has this path. */
  placeOf: (path: string) => number;
}

/** Its photo is unpacked at the first look, since much is done with paths alone. */
export class ListedTile {
  readonly kind = 'photo';
  readonly path: string;
  readonly #list: PhotoList;
  readonly #place: number;

  constructor(list: PhotoList, place: number) {
    this.path = list.pathAt(place) ?? '';
    this.#list = list;
    this.#place = place;
  }

  get photo(): Photo {
    const photo = this.#list.at(this.#place);
    if (!photo) throw new RangeError(`There is no photo at ${this.#place}`);
    return photo;
  }
}

/** All the tiles of an album or of results: any albums first, then photos, then broken files. */
export class AllTiles implements Tiles {
  readonly length: number;
  readonly #photos: PhotoList | undefined;
  readonly #photosStart: number;
  /** By their places: the tiles that are not in `#photos`, and those that have changed since. */
  readonly #inHand: ReadonlyMap<number, Tile>;
  #places: Map<string, number> | undefined;

  private constructor(
    length: number,
    inHand: ReadonlyMap<number, Tile>,
    photosStart: number,
    photos?: PhotoList,
  ) {
    this.length = length;
    this.#inHand = inHand;
    this.#photosStart = photosStart;
    this.#photos = photos;
  }

  static of(first: readonly Tile[], photos?: PhotoList, last: readonly Tile[] = []): AllTiles {
    const inHand = new Map(first.entries());
    const photosEnd = first.length + (photos?.length ?? 0);
    last.forEach((tile, at) => inHand.set(photosEnd + at, tile));
    return new AllTiles(photosEnd + last.length, inHand, first.length, photos);
  }

  at(place: number): Tile | undefined {
    const isListed = this.#photos && place >= 0 && place < this.length && !this.#inHand.has(place);
    return isListed ? new ListedTile(this.#photos, place - this.#photosStart) : this.#inHand.get(place);
  }

  placeOf(path: string): number {
    this.#places ??= new Map(Array.from(this.#inHand, ([place, tile]) => [tile.path, place]));
    return this.#places.get(path) ?? this.#unlessChanged(this.#photos?.placeOf(path));
  }

  /** The path of the photo that has this file as a companion. */
  ownerOf(file: string): string | undefined {
    const inHand = [...this.#inHand.values()].find(
      (tile) =>
        tile.kind === 'photo' && dirname(tile.path) === dirname(file) && tile.photo.companions.includes(file),
    );
    return (inHand ?? this.at(this.#unlessChanged(this.#photos?.placeOfCompanion(file))))?.path;
  }

  /** The tiles of what lies in some folders, by their places. */
  inFolders(isWanted: (folder: string) => boolean): Map<number, Tile> {
    const tiles = new Map([...this.#inHand].filter(([, { path }]) => isWanted(dirname(path))));
    for (const listed of this.#photos?.placesIn(isWanted) ?? []) {
      const place = this.#unlessChanged(listed);
      const tile = this.at(place);
      if (tile) tiles.set(place, tile);
    }
    return tiles;
  }

  /** With other tiles in some places. */
  changing(changed: Iterable<[place: number, tile: Tile]>): AllTiles {
    return new AllTiles(this.length, new Map([...this.#inHand, ...changed]), this.#photosStart, this.#photos);
  }

  #unlessChanged(listed = -1): number {
    return listed < 0 || this.#inHand.has(listed + this.#photosStart) ? -1 : listed + this.#photosStart;
  }
}

export const noTiles = AllTiles.of([]);

export function albumsAmong(tiles: Tiles): number {
  let count = 0;
  while (tiles.at(count)?.kind === 'album') count++;
  return count;
}

export const hasPhotos = (tiles: Tiles): boolean => tiles.at(albumsAmong(tiles))?.kind === 'photo';

export function tilesBetween(tiles: Tiles, from = 0, to = tiles.length): Tile[] {
  const length = Math.max(0, Math.min(to, tiles.length) - from);
  return Array.from({ length }, (_, at) => tiles.at(from + at)).filter((tile) => tile !== undefined);
}

/** The albums and the broken files stay where they are. */
export function withPhotosReversed(tiles: Tiles): Tiles {
  const first = albumsAmong(tiles);
  let last = tiles.length - 1;
  while (tiles.at(last)?.kind === 'broken') last--;
  const mirrored = (place: number): number =>
    place >= first && place <= last ? first + last - place : place;
  return {
    length: tiles.length,
    at: (place) => tiles.at(mirrored(place)),
    placeOf: (path) => mirrored(tiles.placeOf(path)),
  };
}

/** How many of the numbers from 0 up pass a test that, once failed, fails for all the rest. */
function countWhile(most: number, passes: (at: number) => boolean): number {
  let [low, high] = [0, most];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function withoutPaths(tiles: Tiles, paths: Iterable<string>): Tiles {
  const places = new Set(Array.from(paths, (path) => tiles.placeOf(path)));
  const hidden = [...places].filter((place) => place >= 0).sort((a, b) => a - b);
  if (hidden.length === 0) return tiles;
  return {
    length: tiles.length - hidden.length,
    at: (place) => tiles.at(place + countWhile(hidden.length, (at) => (hidden[at] ?? 0) - at <= place)),
    placeOf(path) {
      const place = tiles.placeOf(path);
      if (place < 0 || places.has(place)) return -1;
      return place - countWhile(hidden.length, (at) => (hidden[at] ?? 0) < place);
    },
  };
}
