import prettyBytes from 'pretty-bytes';
import { counted } from '../../system/text/text.js';
import type { Trashed } from './contents.js';

export const bytesOf = (trash: readonly { bytes: number }[]): number =>
  trash.reduce((sum, { bytes }) => sum + bytes, 0);

export const isVersion = ({ kind }: Trashed): boolean => kind === 'replaced';

export const withoutThumbnails = (trash: readonly Trashed[]): Trashed[] =>
  trash.filter(({ kind }) => kind !== 'thumbnail');

/** `3 items and 2 earlier versions, 14 MB`. */
export function summaryOf(trash: readonly Trashed[]): string {
  const versions = trash.filter(isVersion).length;
  const items = withoutThumbnails(trash).length - versions;
  const parts = [
    items > 0 || versions === 0 ? counted(items, 'item') : '',
    versions > 0 ? counted(versions, 'earlier version') : '',
  ];
  return `${parts.filter(Boolean).join(' and ')}, ${prettyBytes(bytesOf(trash))}`;
}
