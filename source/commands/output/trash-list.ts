import { dirname, join, sep } from 'node:path';
import prettyBytes from 'pretty-bytes';
import type { UnusedOriginal } from '../../changes/originals/unused.js';
import type { Trashed } from '../../changes/trash/contents.js';
import { bytesOf, isVersion, summaryOf, withoutThumbnails } from '../../changes/trash/summary.js';
import { toTheMinute } from '../../metadata/dates/wall-clock.js';
import { tableLines } from '../../system/text/columns.js';
import { counted, printable } from '../../system/text/text.js';
import type { Output } from './output.js';

export function trashJson(trash: readonly Trashed[], output: Output): unknown {
  const items = withoutThumbnails(trash).map(({ path, files, isAlbum, kind, bytes, time }) => ({
    ...output.pathFields(path),
    kind,
    album: isAlbum,
    companions: files.slice(1).map(({ name }) => output.path(join(dirname(path), name))),
    bytes,
    time: new Date(time).toISOString(),
  }));
  return { items, bytes: bytesOf(trash) };
}

/** Earlier versions are only counted, since each rotation and rating leaves one. */
export function trashLines(trash: readonly Trashed[], output: Output): string[] {
  const rows = withoutThumbnails(trash)
    .filter((one) => !isVersion(one))
    .map(({ path, files, isAlbum, kind, bytes, time }) => {
      const remarks = [
        files.length > 1 && `with ${counted(files.length - 1, 'companion')}`,
        kind === 'undone' && 'undone',
      ].filter(Boolean);
      const name = printable(output.path(path)) + (isAlbum ? sep : '');
      return [
        toTheMinute(time),
        prettyBytes(bytes),
        name + output.style.dim(remarks.length > 0 ? ` (${remarks.join(', ')})` : ''),
      ];
    });
  return [...tableLines(rows, [1]), `The trash holds ${summaryOf(trash)}.`];
}

export const originalsSummary = (originals: readonly UnusedOriginal[]): string =>
  `${counted(originals.length, 'original')} with no photo left, ${prettyBytes(bytesOf(originals))}`;

export function originalsJson(originals: readonly UnusedOriginal[], output: Output): unknown {
  const items = originals.map(({ path, bytes, time, taken }) => ({
    ...output.pathFields(path),
    kind: 'original',
    bytes,
    time: new Date(time).toISOString(),
    taken,
  }));
  return { items, bytes: bytesOf(originals) };
}

export function originalsLines(originals: readonly UnusedOriginal[], output: Output): string[] {
  const rows = originals.map(({ path, bytes, time, taken }) => [
    toTheMinute(time),
    prettyBytes(bytes),
    printable(output.path(path)) + output.style.dim(taken ? ` (taken ${taken.slice(0, 10)})` : ''),
  ]);
  return rows.length > 0
    ? [...tableLines(rows, [1]), `${originalsSummary(originals)}. To look at one: tintype show PATH`]
    : [];
}
