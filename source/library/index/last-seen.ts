// What the index last saw. Nothing here touches the library's own disk, which may be slow or offline.
import type { Album } from '../album.js';
import { contentsOf, joinContents } from '../contents.js';
import type { Contents } from '../photo.js';
import type { Rules } from '../scan/skip.js';
import { recordsAt, summariesWithin, summaryAt } from './store.js';
import { albumAt, foldersOf } from './summary.js';

export function indexedTree(root: string, { imagesFolder }: Rules): Album | undefined {
  const summaries = summariesWithin(root);
  return summaries.has(root) ? albumAt(root, (path) => summaries.get(path), imagesFolder) : undefined;
}

export function indexedContents(album: string, { imagesFolder }: Rules): Contents | undefined {
  const parts = foldersOf(album, summaryAt, imagesFolder).flatMap((folder) => {
    const records = recordsAt(folder);
    return records ? contentsOf(folder, records) : [];
  });
  return parts.length > 0 ? joinContents(parts) : undefined;
}
