// A site lists the files that tintype wrote in it. Nothing else there is ever replaced or deleted.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../system/atomic-write.js';
import { Failure } from '../../system/errors.js';
import { entryAt, unlessMissing } from '../../system/files.js';
import { onDisk } from '../../system/names.js';
import { generatorTag } from './pages.js';

export const manifestName = '.tintype-site.json';
const version = 1;

/** The only names that a site has. The list may have come from a server, and is not trusted to hold no others. */
const siteFile =
  /^((albums\/([a-z0-9-]+\/)+)?(index|sheet|catalogue)\.html|(assets|media\/[0-9a-f]{2})\/[a-z0-9-]+\.[0-9a-f]{12}(\.\d+)?\.(css|js|jpg|mp4))$/;

export const isSiteFile = (file: string): boolean => siteFile.test(file);

export const isPage = (file: string): boolean => file.endsWith('.html');

/** `shownAs` is what messages call the folder. */
export function readManifest(folder: string, shownAs = folder): string[] {
  const text = unlessMissing(() => readFileSync(onDisk(join(folder, manifestName)), 'utf8'));
  if (text === undefined) return [];
  const path = `${shownAs.replace(/\/$/, '')}/${manifestName}`;
  let stored: { version?: unknown; files?: unknown } | null;
  try {
    stored = JSON.parse(text) as typeof stored;
  } catch {
    stored = null; // Reported below, like any other damage.
  }
  if (Number(stored?.version) > version) {
    throw new Failure({ path, cause: 'this site was built by a newer tintype', remedy: 'Update tintype' });
  }
  if (!Array.isArray(stored?.files)) {
    const remedy = 'Delete it and try again; files that the site no longer uses will then stay';
    throw new Failure({ path, cause: "the site's list of files is damaged", remedy });
  }
  return stored.files.filter((file): file is string => typeof file === 'string' && isSiteFile(file));
}

export function manifestText(files: Iterable<string>): string {
  return `${JSON.stringify({ version, files: [...new Set(files)].sort() }, null, 1)}\n`;
}

/** Leaves a file alone, with its time, if it has this content already. */
export async function writeIfChanged(path: string, content: string | Buffer): Promise<void> {
  const old = unlessMissing(() => readFileSync(onDisk(path)));
  if (!old?.equals(Buffer.from(content))) await writeAtomically(path, content);
}

/** Pages have ordinary names, so one of that name may be someone's own. */
export function isForeignPage(path: string): boolean {
  const entry = isPage(path) ? entryAt(path) : undefined;
  return entry !== undefined && !(entry.isFile() && readFileSync(onDisk(path)).includes(generatorTag));
}
