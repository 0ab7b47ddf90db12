import { mkdirSync, readdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addFiles, checksum, filesIn, folderWith } from '../../support/folders.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { json, tintype } from '../../support/program.js';
import { bindMount, fillUp, smallDrive, testOnMounts } from '../../support/system/drives.js';
import { browse } from '../../support/terminal.js';

test('once the trash is large, a change says its size and how to empty it, and the browser shows it', async () => {
  const folder = await folderWith({ 'a.jpg': picture(), 'large.avi': '' });
  truncateSync(join(folder, 'large.avi'), 150e6);
  expect((await tintype(folder, 'rotate', 'a.jpg')).stderr).toBe('');
  await tintype(folder, 'delete', 'large.avi');
  expect((await tintype(folder, 'rotate', 'a.jpg')).stderr).toMatch(
    /trash now takes 150 MB.*tintype trash \S+ --empty/,
  );
  await (await browse(folder, ['--graphics', 'none'])).until('trash 150 MB');
  await tintype(folder, 'trash', '--empty', '--yes');
  expect((await tintype(folder, 'rotate', 'a.jpg')).stderr).toBe('');
});

test('trash --originals lists and destroys only the originals that no photo leads to', async () => {
  const folder = await folderWith({ 'a.jpg': picture(), 'b.jpg': picture({ seed: 1 }) });
  const [a, b] = ['a.jpg', 'b.jpg'].map((name) => checksum(join(folder, name)));
  const lone = async () => (await json(folder, 'trash', '--originals')).items.map(({ path }) => path);
  await tintype(folder, 'edit', '.', '--pad', '1');
  await tintype(folder, 'delete', 'a.jpg');
  mkdirSync(join(folder, '.hidden'));
  renameSync(join(folder, 'b.jpg'), join(folder, '.hidden/moved.jpg'));
  expect(await lone()).toEqual([]);
  await tintype(folder, 'trash', '--empty', '--yes');
  expect(await lone()).toEqual([`.tintype/originals/${a}`]);

  symlinkSync('/nowhere/share', join(folder, 'Offline'));
  expect(await tintype(folder, 'trash', '--originals', '--empty', '--yes')).toMatchObject({ status: 1 });
  rmSync(join(folder, 'Offline'));
  expect(await tintype(folder, 'trash', '--originals', '--empty')).toMatchObject({ status: 2 });
  expect(await lone()).toHaveLength(1);
  await tintype(folder, 'trash', '--originals', '--empty', '--yes');
  expect(readdirSync(join(folder, '.tintype/originals'))).toEqual([b]);
});

testOnMounts.each(['elsewhere', 'on the same disk'])(
  'delete makes room on a full disk, with the journal %s',
  async (place) => {
    const folder = await folderWith();
    smallDrive(folder);
    await addFiles(folder, {
      'lib/a.jpg': picture(),
      'lib/a.xmp': xmpPacket(),
      'lib/Old/b.jpg': picture({ seed: 1 }),
    });
    const options = { env: place === 'elsewhere' ? {} : { TINTYPE_HOME: join(folder, 'home') } };
    const library = join(folder, 'lib');
    fillUp(folder);
    expect(await tintype(library, 'delete', 'a.jpg', 'Old', options)).toMatchObject({ status: 0 });
    expect((await json(library, 'trash', options)).items.map(({ path }) => path).sort()).toEqual([
      'Old',
      'a.jpg',
    ]);
    expect(await json(library, 'list', options)).toEqual([]);
    if (place === 'elsewhere') {
      await tintype(library, 'undo');
      expect(filesIn(library)).toEqual(['Old/b.jpg', 'a.jpg', 'a.xmp']);
      await tintype(library, 'redo');
    }
    expect(await tintype(library, 'trash', '--empty', '--yes', options)).toMatchObject({ status: 0 });
    expect(filesIn(library)).toEqual([]);
    writeFileSync(join(library, 'room'), 'again');
  },
);

const originalIsKept = async (folder, photo, original, ...words) => {
  await tintype(folder, 'revert', photo, ...words);
  expect(checksum(join(folder, photo))).toBe(original);
};
const destroyAll = async (folder, ...words) => {
  await tintype(folder, 'trash', '--empty', '--yes', ...words);
  await tintype(folder, 'trash', '--originals', '--empty', '--yes', ...words);
};

testOnMounts(
  'an original goes with its photo to a drive, and so is not taken for lone while that is out',
  async () => {
    const folder = await folderWith({ 'lib/a.jpg': picture(), 'disk/': null });
    const [original, library] = [checksum(join(folder, 'lib/a.jpg')), ['--library', 'lib']];
    const unplug = bindMount(join(folder, 'disk'), join(folder, 'lib/USB'));
    await tintype(folder, 'edit', 'lib/a.jpg', '--pad', '1', ...library);
    await tintype(folder, 'move', 'lib/a.jpg', '--into', 'lib/USB', ...library);
    unplug();
    await destroyAll(folder, ...library);
    await originalIsKept(folder, 'disk/a.jpg', original);
  },
);

test('and out of the library, and back with undo', async () => {
  const folder = await folderWith({ 'lib/a.jpg': picture(), 'other/': null });
  const [original, library] = [checksum(join(folder, 'lib/a.jpg')), ['--library', 'lib']];
  await tintype(folder, 'edit', 'lib/a.jpg', '--pad', '1', ...library);
  await tintype(folder, 'move', 'lib/a.jpg', '--into', 'other', ...library);
  await destroyAll(folder, ...library);
  await tintype(folder, 'undo');
  await destroyAll(folder, 'other');
  await originalIsKept(folder, 'lib/a.jpg', original);
});

testOnMounts('an album with a drive mounted in it is not deleted', async () => {
  const folder = await folderWith({ 'lib/Old/a.jpg': picture(), 'disk/b.jpg': picture() });
  bindMount(join(folder, 'disk'), join(folder, 'lib/Old/USB'));
  expect(await tintype(folder, 'delete', 'lib/Old')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('a drive is mounted there'),
  });
});
