// One folder's photos as the index keeps them: a row for each, in the order of the wall clock, and stored by column.
// A question reads only the columns that it is about, and a photo is unpacked only when it is to be shown.
import { basename, dirname } from 'node:path';
import { groupedBy, rememberingLast } from '../../system/collections.js';
import { digest } from '../../system/files/files.js';
import { fold } from '../../system/text/text.js';
import { byDate, secondsOf } from '../order.js';
import type { Photo } from '../photo.js';
import { inFolder } from '../scan/listing.js';
import { type Facet, facetNames, facets } from './facets.js';
import { deflated, inflated, lineOf, photoFrom } from './packing.js';
import { joinSections, sectionAt, sectionStart, textAt } from './sections.js';

/** The sections of a table. Each facet has two, its values and which each row has. Blocks of whole photos follow. */
const section = { clocks: 0, names: 1, texts: 2, textEnds: 3, facets: 4, blocks: 4 + 2 * facetNames.length };
const photosInBlock = 128;

/** What words are sought in, without case or accents and one a line. */
function textOf({ companions, tags, tagPaths, people, title, caption }: Photo, name: string): string {
  if (companions.length + tags.length + tagPaths.length + people.length === 0 && !title && !caption)
    return fold(name);
  const files = companions.filter((path) => !/\.(xmp|json|aae)$/i.test(path)).map((path) => basename(path));
  const parents = tagPaths.flatMap((path) => path.split('|'));
  return fold([name, ...files, ...tags, ...parents, ...people, title, caption].filter(Boolean).join('\n'));
}

function facetSections(photos: readonly Photo[], facet: Facet): [values: string, rows: string] {
  const values = new Map<string, number>();
  const rows = photos.map((photo) => {
    const value = facets[facet](photo);
    if (!values.has(value)) values.set(value, values.size);
    return values.get(value);
  });
  return [JSON.stringify([...values.keys()]), values.size > 1 ? JSON.stringify(rows) : '[]'];
}

/** The photos all lie in this folder. */
export function packTable(folder: string, unsorted: readonly Photo[]): Buffer {
  const photos = unsorted.toSorted(byDate);
  const nameStart = inFolder(folder, '').length;
  const names = photos.map(({ path }) => path.slice(nameStart));
  const texts = photos.map((photo, row) => textOf(photo, names[row] ?? ''));
  let end = 0;
  const textEnds = new Uint32Array(texts.map(({ length }) => (end += length)));
  const blocks: Buffer[] = [];
  for (let row = 0; row < photos.length; row += photosInBlock) {
    const lines = photos.slice(row, row + photosInBlock).map(lineOf);
    blocks.push(deflated(lines.join('\n')));
  }
  return joinSections([
    new Uint8Array(new Float64Array(photos.map(secondsOf)).buffer),
    JSON.stringify(names),
    texts.join(''),
    new Uint8Array(textEnds.buffer),
    ...facetNames.flatMap((facet) => facetSections(photos, facet)),
    ...blocks,
  ]);
}

const namesIn = rememberingLast(64, (bytes: Buffer) => JSON.parse(textAt(bytes, section.names)) as string[]);

const rowsByName = rememberingLast(
  4,
  (bytes: Buffer) => new Map(namesIn(bytes).map((name, row) => [name, row])),
);

/** What words are sought in. */
interface Texts {
  /** Of all rows, end to end. */
  text: string;
  /** Where each row's ends. */
  ends: Uint32Array;
  /** What every row's starts with, such as a camera's `img_`. */
  opening: string;
}

function textsFrom(text: string, ends: Uint32Array): Texts {
  let opening = text.slice(0, ends[0]);
  for (let row = 1; row < ends.length && opening; row++) {
    const [start = 0, end = 0] = [ends[row - 1], ends[row]];
    while (start + opening.length > end || !text.startsWith(opening, start)) opening = opening.slice(0, -1);
  }
  return { text, ends, opening };
}

/** A table is never changed: it stays what the folder was when it was read. */
export class FolderTable {
  readonly folder: string;
  readonly length: number;
  readonly #bytes: Buffer;
  #texts: Texts | undefined;

  constructor(folder: string, bytes: Buffer) {
    this.folder = folder;
    this.#bytes = bytes;
    const clockBytes = sectionStart(bytes, section.clocks + 1) - sectionStart(bytes, section.clocks);
    this.length = clockBytes / Float64Array.BYTES_PER_ELEMENT;
  }

  /** Differs between tables that hold different things. */
  digest(): string {
    return digest(this.#bytes);
  }

  /** See `secondsOf`. */
  clocks(): Float64Array {
    return new Float64Array(this.#aligned(section.clocks));
  }

  names(): readonly string[] {
    return namesIn(this.#bytes);
  }

  paths(): string[] {
    return this.names().map((name) => inFolder(this.folder, name));
  }

  rowOf(name: string): number | undefined {
    return rowsByName(this.#bytes).get(name);
  }

  /** They are kept, since a person types many searches. */
  texts(): Texts {
    const bytes = this.#bytes;
    return (this.#texts ??= textsFrom(
      textAt(bytes, section.texts),
      new Uint32Array(this.#aligned(section.textEnds)),
    ));
  }

  /** Each value once. */
  values(facet: Facet): string[] {
    return JSON.parse(textAt(this.#bytes, section.facets + 2 * facetNames.indexOf(facet))) as string[];
  }

  /** Which of `values` each row has. It is empty where there is but one. */
  valuesByRow(facet: Facet): number[] {
    return JSON.parse(textAt(this.#bytes, section.facets + 2 * facetNames.indexOf(facet) + 1)) as number[];
  }

  /** Each gives its photo when called. Until then it takes little memory. */
  packedAt(rows: readonly number[]): (() => Photo)[] {
    const names = this.names();
    const linesOf = rememberingLast(2, (block: number) =>
      inflated(sectionAt(this.#bytes, section.blocks + block)).split('\n'),
    );
    return rows.map((row) => {
      const line = linesOf(Math.floor(row / photosInBlock))[row % photosInBlock] ?? '';
      return () => photoFrom(line, inFolder(this.folder, names[row] ?? ''));
    });
  }

  photosAt(rows: readonly number[]): Photo[] {
    return this.packedAt(rows).map((unpack) => unpack());
  }

  photos(): Photo[] {
    return this.photosAt(Array.from({ length: this.length }, (_, row) => row));
  }

  /** Typed arrays can't start at any byte, so this copies. */
  #aligned(index: number): ArrayBufferLike {
    const { buffer, byteOffset } = this.#bytes;
    const [start, end] = [sectionStart(this.#bytes, index), sectionStart(this.#bytes, index + 1)];
    return buffer.slice(byteOffset + start, byteOffset + end);
  }
}

/** For photos that were not read through the index. */
export const tablesOf = (photos: readonly Photo[]): FolderTable[] =>
  Array.from(
    groupedBy(photos, ({ path }) => dirname(path)),
    ([folder, some]) => new FolderTable(folder, packTable(folder, some)),
  );
