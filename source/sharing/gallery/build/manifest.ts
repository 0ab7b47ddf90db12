// A site lists the files that tintype wrote in it. Nothing else there is ever replaced or deleted.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Failure } from '../../../system/errors.js';
import { writeAtomically } from '../../../system/files/atomic-write.js';
import { unlessMissing } from '../../../system/files/files.js';
import { onDisk } from '../../../system/files/names.js';

export const manifestName = '.tintype-site.json';
const version = 1;

/** The only names that a site has. The list may have come from a server, and is not trusted to hold no others. */
const siteFile =
  /^((albums\/([a-z0-9-]+\/)+)?(index|sheet|catalogue)\.html|(assets|media\/[0-9a-f]{2})\/[a-z0-9-]+\.[0-9a-f]{12}(\.\d+)?\.(css|js|jpg|mp4|webm))$/;

export const isSiteFile = (file: string): boolean => siteFile.test(file);

export const isPage = (file: string): boolean => file.endsWith('.html');

export const isClipFile = (file: string): boolean => /\.(mp4|webm)$/.test(file);

export interface Manifest {
  files: string[];
  /** The files that are kept for what could not be read, by a digest of its path. */
  kept: Map<string, string[]>;
  /** The size of each clip as it was written, since a clip has no seal. */
  clipBytes?: Record<string, unknown>;
  /** A digest of each file that has been changed by hand, by which an upload knows its own earlier work. */
  byHand?: Record<string, unknown>;
}

const siteFilesIn = (list: unknown): string[] =>
  Array.isArray(list)
    ? list.filter((file): file is string => typeof file === 'string' && isSiteFile(file))
    : [];

/** `shownAs` is what messages call the folder. */
export function readManifest(folder: string, shownAs = folder): Manifest {
  const text = unlessMissing(() => readFileSync(onDisk(join(folder, manifestName)), 'utf8'));
  if (text === undefined) return { files: [], kept: new Map() };
  const path = `${shownAs.replace(/\/$/, '')}/${manifestName}`;
  let stored: {
    version?: unknown;
    files?: unknown;
    kept?: object;
    clipBytes?: object;
    byHand?: object;
  } | null;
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
  const kept = Object.entries(stored.kept ?? {}).map(([key, files]) => [key, siteFilesIn(files)] as const);
  return {
    files: siteFilesIn(stored.files),
    kept: new Map(kept),
    clipBytes: { ...stored.clipBytes },
    byHand: { ...stored.byHand },
  };
}

const unlessEmpty = (record: object = {}): object | undefined =>
  Object.keys(record).length > 0 ? record : undefined;

export function manifestText({ files, kept, clipBytes, byHand }: Manifest): string {
  const stored = {
    version,
    files: [...new Set(files)].sort(),
    kept: unlessEmpty(Object.fromEntries(kept)),
    clipBytes: unlessEmpty(clipBytes),
    byHand: unlessEmpty(byHand),
  };
  return `${JSON.stringify(stored, null, 1)}\n`;
}

/** Leaves a file alone, with its time, if it has this content already. */
export async function writeIfChanged(path: string, content: string | Buffer): Promise<void> {
  const old = unlessMissing(() => readFileSync(onDisk(path)));
  if (!old?.equals(Buffer.from(content))) await writeAtomically(path, content);
}
