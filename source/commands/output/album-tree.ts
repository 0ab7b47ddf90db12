import { type Album, masterDate } from '../../library/album.js';
import { siblingOrder } from '../../library/index/summary.js';
import { alignColumns } from '../../system/text/columns.js';
import { counted, grouped, printable } from '../../system/text/text.js';
import type { Output } from './output.js';

export interface TreeView {
  depth?: number;
  oldestFirst?: boolean;
}

const childAlbumsOf = (
  { albums }: Album,
  level: number,
  { depth = Infinity, oldestFirst }: TreeView,
): Album[] => (level >= depth ? [] : oldestFirst ? albums.toSorted(siblingOrder(false)) : albums);

export function albumJson(album: Album, output: Output, view: TreeView, level = 0): object {
  const { name, path, date, guessed, photos, cover } = album;
  const albums = childAlbumsOf(album, level, view).map((child) => albumJson(child, output, view, level + 1));
  return {
    name,
    ...output.pathFields(path),
    date,
    guessed,
    photos,
    cover: cover && output.path(cover),
    albums,
  };
}

export function treeLines(root: Album, output: Output, view: TreeView): string[] {
  const { bold, dim } = output.style;
  const rows: { album: Album; branch: string; level: number }[] = [];
  const add = (album: Album, level: number, branch: string, trunk: string): void => {
    rows.push({ album, branch, level });
    childAlbumsOf(album, level, view).forEach((child, index, { length }) => {
      const last = index === length - 1;
      add(child, level + 1, trunk + (last ? '└── ' : '├── '), trunk + (last ? '    ' : '│   '));
    });
  };
  add(root, 0, '', '');
  const cells = rows.map(({ album, branch }) => [
    branch + printable(album.name),
    masterDate(album),
    grouped(album.photos),
  ]);
  return alignColumns(cells, [2]).map(([name = '', date = '', count = ''], index) => {
    const { album, branch = '', level = 0 } = rows[index] ?? {};
    const label = name.slice(branch.length);
    return `${dim(branch)}${level < 2 ? bold(label) : label}  ${album?.guessed ? dim(date) : date}  ${dim(count)}`;
  });
}

/** What follows the tree, for a person at a terminal. */
export function treeFooter(albums: Album[]): string {
  const [root] = albums;
  const legend = albums.some(({ guessed }) => guessed) ? '; ~ marks a date that is a guess' : '';
  return `${counted(root?.photos ?? 0, 'photo')} in ${counted(Math.max(1, albums.length - 1), 'album')}${legend}`;
}
