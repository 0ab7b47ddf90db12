// The thumbnails, exports, gallery and archives that release 1 really wrote. fixtures/release-1 says how.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { addFiles, checksum, filesIn, folderWith, snapshot } from '../support/folders.js';
import { sizeOf } from '../support/pictures.js';
import { tintype } from '../support/program.js';
import { atLast, checksumIn, passphrase, storedByRelease1 } from './stored.js';

/** A passphrase is slow by design, and the other formats' seals are read by the same code as a JPEG's. */
const whereThorough = (...cases) => (process.env.TINTYPE_THOROUGH ? cases : []);

test('its thumbnails are up to date by their seals, at the size and in the folder of its settings', async () => {
  const { at, run } = await storedByRelease1();
  const before = snapshot(at('photos'));
  const upToDate = { status: 'skipped', reason: 'up to date' };
  expect((await run('thumbs Trip')).files).toMatchObject([upToDate, upToDate]);
  expect(snapshot(at('photos'))).toEqual(before);
});

test('its exports are known by their seals alone, and replaced without --force', async () => {
  const { at, run } = await storedByRelease1();
  rmSync(at('home/data/outputs'), { recursive: true });
  expect(await run('export Trip --size 24 --out ../copies')).not.toHaveProperty('trashed');
  expect(filesIn(at('copies'))).toEqual(['beach.jpg', 'hill.jpg']);
  expect(await sizeOf(at('copies/hill.jpg'))).toBe('24x16');
  for (const format of whereThorough('png', 'webp')) {
    await run(`export Scans --size 24 --format ${format} --out ../copies-${format}`);
    expect(filesIn(at(`copies-${format}`))).toEqual(
      ['aunt', 'house', 'uncle'].map((name) => `${name}.${format}`),
    );
    expect(await sizeOf(at(`copies-${format}/aunt.${format}`))).toBe('16x24');
  }
});

test('its backups, which have no seals, are known by its list of outputs', async () => {
  const { at, run } = await storedByRelease1();
  const earlier = checksum(at('archives/plain.zip'));
  // Release 1 did not note what an archive held, so that one is kept.
  const { trashed } = await run('export Trip --originals --out ../archives/plain.zip');
  expect(trashed).toMatchObject([{ reason: 'of unknown contents' }]);
  expect(checksum(at('archives/plain.zip'))).not.toBe(earlier);

  const sidecar = readFileSync(at('photos/Trip/hill.jpg.xmp'), 'utf8').replace('walk', 'climb');
  await addFiles(at('photos'), { 'Trip/hill.jpg.xmp': sidecar });
  await run('export Trip --originals --out ../backup');
  expect(filesIn(at('backup'))).toEqual(['beach.jpg', 'hill.jpg', 'hill.jpg.xmp']);
  expect(readFileSync(at('backup/hill.jpg.xmp'), 'utf8')).toBe(sidecar);
});

test('its gallery is rebuilt in place: what is gone is removed, and nothing that it did not write', async () => {
  const { at, run } = await storedByRelease1();
  const site = at('site');
  const others = { CNAME: 'mine', 'albums/inbox/notes.txt': 'mine', 'assets/logo.svg': 'mine' };
  await addFiles(site, others);
  const before = snapshot(site);
  rmSync(at('photos/Inbox'), { recursive: true });
  // A picture's name comes from its photo's path, inode and change time, which no copy can keep. So here each is made
  // again, where a user's would stay. Its seal still shows that this is the same gallery, and that the old one may go.
  const { trashed } = await run('gallery . --title Photos --out ../site');
  // Its pages have no seal, so they may have been changed by hand.
  expect(trashed.map(({ path }) => relative(site, resolve(at('photos'), path))).sort()).toEqual(
    Object.keys(before).filter((name) => name.endsWith('.html')),
  );

  const { files } = JSON.parse(readFileSync(join(site, '.tintype-site.json'), 'utf8'));
  expect(filesIn(site)).toEqual([...files, '.tintype-site.json', ...Object.keys(others)].sort());
  expect(files.filter((name) => /inbox|cafe/.test(name))).toEqual([]);
  const after = snapshot(site);
  expect(files.filter((name) => name.startsWith('media/'))).toHaveLength(5);
  for (const name of Object.keys(others)) expect(after[name], name).toBe(before[name]);
  for (const page of files.filter((name) => name.endsWith('.html'))) {
    const links = [...readFileSync(join(site, page), 'utf8').matchAll(/(?:src|href)="([^"#:]+)"/g)];
    expect(links.filter(([, link]) => !existsSync(join(site, dirname(page), link)))).toEqual([]);
  }
});

test.each([
  ['plain.zip', []],
  ['key.zip.age', ['--identity', 'identity.txt']],
  ...whereThorough(['passphrase.zip.age', []]),
])('its archive %s is imported into a new library, byte for byte', async (name, flags) => {
  const { at } = await storedByRelease1();
  const library = await folderWith();
  const env = { TINTYPE_HOME: await folderWith(), TINTYPE_PASSPHRASE: passphrase };
  const result = await tintype(at('.'), 'import', `archives/${name}`, '--into', library, ...flags, { env });
  expect(result).toMatchObject({ status: 0 });
  expect(filesIn(library).map((file) => [file, checksum(join(library, file))])).toEqual(
    Object.keys(atLast).map((file) => [file, checksumIn(atLast, file)]),
  );
});
