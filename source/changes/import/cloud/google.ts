// Google Takeout: a folder for each year, and one for each album with a second copy of its photos.
import { basename, dirname } from 'node:path';
import { rejected } from '../../../metadata/facts/labels.js';
import { allTagsOf } from '../../../metadata/facts/tags.js';
import { sidecarText } from '../../../metadata/sidecars.js';
import { unlessRefused } from '../../../system/files/files.js';
import { type ExportFindings, type SourceFolder, isTakeoutJson, tell } from './folders.js';

/** `Photos from 2019` in the user's language. Older exports had a folder for each day. */
const byDate =
  /^(?:(?:photos|fotos|foto['_]s|foto|fotky|bilder|billeder|kuvat|zdjęcia|фото)\s(?:from|de|von|aus|uit|van|del|da|dal|fra|från|vuodelta|z|z roku|за)\s\d{4}|(?:фото\s)?\d{4}\s?(?:г\.|года|年の写真|年的照片|年的相片|년의 사진)|\d{4}-\d\d-\d\d(?:-\d\d)?(?: #\d+)?)$/iu;

const notAlbums = /^(?:archive|trash|bin|failed videos|untitled)(?:\(\d+\))?$/i;

interface AlbumJson {
  title?: unknown;
  description?: unknown;
  albumData?: AlbumJson | null;
}

/** Its name is `metadata.json` in the user's language. The folder's own name lacks what a file name can't hold. */
function albumIn(path: string): { title: string; description: unknown } | undefined {
  let json: AlbumJson | null;
  try {
    json = JSON.parse(unlessRefused(() => sidecarText(path)) ?? 'null') as AlbumJson | null;
  } catch {
    return undefined; // The folder's name will do.
  }
  const { title, description } = json?.albumData ?? json ?? {};
  return typeof title === 'string' ? { title: title.trim(), description } : undefined;
}

const nameOf = (path: string): string => basename(path).normalize().replaceAll('\u00a0', ' ');

function readFolder(
  { parts, photos, loose }: SourceFolder,
  roots: Set<string>,
  findings: ExportFindings,
): void {
  const [{ folder }] = parts;
  const records = new Map(parts.flatMap((part) => part.records.map((record) => [record.name, record])));
  const jsons = [...records.values()].filter(isTakeoutJson);
  const isInExport = roots.has(dirname(folder));
  if (!isInExport && jsons.length === 0) return;
  const files = loose.filter((path) => /\.json$/i.test(path));
  const [album] = files
    .filter((path) => !records.get(basename(path))?.sidecar)
    .flatMap((path) => {
      const found = albumIn(path);
      return found ? { path, ...found } : [];
    });
  const isShelf = jsons.length > 0 && jsons.every(({ sidecar }) => sidecar?.shelf);
  const byName = isInExport && !isShelf && !notAlbums.test(nameOf(folder)) ? nameOf(folder) : '';
  const title = album?.title ?? byName;
  const tags = title && !byDate.test(title.replaceAll('\u00a0', ' ')) ? [title] : [];
  if (album?.description && tags.length > 0)
    findings.unused.set(
      album.path,
      "the album's description has no place to go; its photos are tagged with its title",
    );
  else if (album)
    findings.used.set(
      album.path,
      tags.length > 0 ? "an album's details; its photos are tagged with its title" : ownRecords,
    );

  for (const photo of isInExport || album || byDate.test(nameOf(folder)) ? photos : []) {
    const isTrashed = photo.companions.some(
      (path) => records.get(basename(path))?.sidecar?.shelf === 'trash',
    );
    tell(findings, photo, (known) => ({
      ...allTagsOf([known, { tags }]),
      ...(isTrashed && { rating: rejected }),
    }));
  }
}

const ownRecords = "the export's own records, which say nothing of a photo";

export function readGoogleExport(folders: readonly SourceFolder[], findings: ExportFindings): void {
  const parts = folders.flatMap((folder) => folder.parts.map((part) => ({ ...part, whole: folder })));
  const roots = new Set(
    parts
      .filter(({ folder, whole }) => {
        const [above, top] = [nameOf(dirname(folder)), nameOf(dirname(dirname(folder)))];
        const hasJson = whole.parts.some(({ records }) => records.some(isTakeoutJson));
        const isYear = byDate.test(nameOf(folder)) && !/^\d{4}-/.test(nameOf(folder));
        return /^Takeout\b/.test(top)
          ? hasJson || /^Google (Ph|F)oto/.test(above)
          : hasJson && (isYear || above.startsWith('Google '));
      })
      .map(({ folder }) => dirname(folder)),
  );
  for (const folder of folders) {
    readFolder(folder, roots, findings);
    const jsons = new Set(
      folder.parts.flatMap(({ records }) => records.filter(isTakeoutJson).map(({ name }) => name)),
    );
    for (const path of folder.loose) {
      const isAtTop = roots.has(dirname(path)) || /^Takeout\b/.test(nameOf(dirname(path)));
      if (jsons.has(basename(path)))
        findings.unused.set(
          path,
          'no photo here has its name; if the export has more zip files, undo this and give them all to one import',
        );
      else if (isAtTop && /\.(json|html)$/i.test(path)) findings.used.set(path, ownRecords);
    }
  }
}
