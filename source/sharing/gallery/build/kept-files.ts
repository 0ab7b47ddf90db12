// What a rebuild must not remove, although the photos that it has read don't call for it.
import { readFileSync } from 'node:fs';
import { dirname, join, posix, relative, sep } from 'node:path';
import { sealAt } from '../../../changes/outputs/list.js';
import type { Rules } from '../../../library/scan/skip.js';
import { keptWhileUnreachable } from '../../../library/scan/unreachable.js';
import { formatOfName } from '../../../metadata/formats.js';
import { originOf } from '../../../metadata/provenance/seal.js';
import { digest, isWithin, unlessMissing } from '../../../system/files/files.js';
import { onDisk } from '../../../system/files/names.js';
import type { Task } from '../../../system/task.js';
import { mediaFilesOf, photoSlug, slugOf, type Media } from '../site/media.js';
import { isPage, isSiteFile, type Manifest } from './manifest.js';

/** The pictures, clips and styles that some pages use. */
export const filesUsedBy = (site: string, pages: readonly string[]): string[] =>
  pages
    .flatMap(
      (page) =>
        unlessMissing(() => readFileSync(onDisk(join(site, page)), 'utf8'))?.match(
          /(assets|media\/\w\w)\/[\w.-]+/g,
        ) ?? [],
    )
    .filter(isSiteFile);

/** What the site has of an album, or of one photo. */
function filesFor(
  path: string,
  base: string,
  site: string,
  { files }: Manifest,
  { imagesFolder }: Rules,
): string[] {
  // The site would be laid out differently with it, so any file may be its own.
  if (!isWithin(path, base)) return files;
  const pagesBelow = (folder: string): string[] => {
    const names = relative(base, folder)
      .split(sep)
      .filter((name) => name && name !== imagesFolder);
    const start = names.length > 0 ? `albums/${names.map((name) => slugOf(name, 'album')).join('/')}` : '';
    // Albums whose names give the same slug are numbered.
    const pattern = new RegExp(start && `^${start.replaceAll('/', '(-\\d+)?/')}(-\\d+)?/`);
    return files.filter((file) => isPage(file) && pattern.test(file));
  };
  if (formatOfName(path)) {
    const start = `${photoSlug({ path })}.`;
    const isItsOwn = (file: string): boolean =>
      file.startsWith('media/') && posix.basename(file).startsWith(start);
    const shown = filesUsedBy(site, pagesBelow(dirname(path))).filter(isItsOwn);
    // Its album may have had another name.
    return shown.length > 0 ? shown : files.filter(isItsOwn);
  }
  const pages = pagesBelow(path);
  return [...pages, ...filesUsedBy(site, pages)];
}

/**
 * The files of albums and photos that can't be read now. They are put on record, since the pages that show whose they
 * are may be about to be replaced. `wanted` are those that the site is to have anyway.
 */
export function keptForUnreachable(
  unreachable: readonly string[],
  {
    base,
    site,
    before,
    wanted,
  }: { base: string; site: string; before: Manifest; wanted: ReadonlySet<string> },
  task: Task,
): Manifest['kept'] {
  const kept: Manifest['kept'] = new Map();
  const listed = new Set(before.files);
  for (const path of unreachable) {
    const found = before.kept.get(digest(path)) ?? filesFor(path, base, site, before, task.settings);
    const files = [...new Set(found)].filter((file) => listed.has(file) && !wanted.has(file));
    if (files.length === 0) continue;
    kept.set(digest(path), files);
    task.fail(keptWhileUnreachable(path, 'what the site has of it is kept'));
  }
  return kept;
}

/** Whether the site shows none of these photos, and so is another gallery and no earlier state of this one. */
export function isOtherGallery(site: string, { files }: Manifest, media: readonly Media[]): boolean {
  const pictures = files.filter((file) => file.startsWith('media/'));
  const [wanted, origins] = [
    new Set(media.flatMap(mediaFilesOf)),
    new Set(media.map(({ photo }) => originOf(photo))),
  ];
  if (pictures.length === 0 || pictures.some((file) => wanted.has(file))) return false;
  return !pictures.some((file) => origins.has(sealAt(join(site, file))?.origin ?? ''));
}
