import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A new folder that holds these files: `{ 'trip/a.jpg': bytes or a promise of them, 'empty/': null }`. */
export async function folderWith(files = {}) {
  const folder = mkdtempSync(join(process.env.TINTYPE_TEST_ROOT, 'folder-'));
  await addFiles(folder, files);
  return folder;
}

export async function addFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(content === null ? path : dirname(path), { recursive: true });
    if (content !== null) writeFileSync(path, await content);
  }
}

const entries = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => !name.split('/').includes('.tintype'))
    .sort();

/** The files below a folder, without tintype's trash. */
export const filesIn = (folder) => entries(folder).filter((name) => statSync(join(folder, name)).isFile());

export const checksum = (path) => createHash('sha256').update(readFileSync(path)).digest('hex');

/** Every name, byte and modification time below a folder, without tintype's trash. */
export function snapshot(folder) {
  const describe = (path, stats = statSync(path)) =>
    stats.isFile() ? `${checksum(path)} ${Math.round(stats.mtimeMs)} ${stats.mode.toString(8)}` : 'folder';
  return Object.fromEntries(entries(folder).map((name) => [name, describe(join(folder, name))]));
}

/** The checksum of every file below a folder, its trash and kept originals included. */
export const contentsBelow = (folder) =>
  new Set(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => checksum(join(entry.parentPath, entry.name))),
  );
