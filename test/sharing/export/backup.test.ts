import { chmodSync, renameSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checksum, filesIn, folderWith } from '../../support/folders.js';
import { heic } from '../../support/media/cameras.js';
import { run } from '../../support/media/sharing.js';
import { picture } from '../../support/pictures.js';
import { testWith, tintype } from '../../support/program.js';

async function album() {
  const folder = await folderWith({
    'lib/Trip/edited.jpg': picture({ taken: '2019:06:01 12:00:00' }),
    'lib/Trip/clip.avi': 'RIFF of a kind',
    'lib/Trip/lone.x3f': 'FOVb of an unknown make',
    'lib/Trip/.hidden/notes.txt': 'words',
    'lib/Trip/thumbnails/by-hand.jpg': picture({ seed: 5 }),
    'lib/Trip/Thumbs.db': 'litter',
  });
  const original = checksum(join(folder, 'lib/Trip/edited.jpg'));
  await tintype(folder, 'edit', 'lib/Trip/edited.jpg', '--pad', '3', '--library', 'lib');
  await tintype(folder, 'thumbs', 'lib/Trip');
  return { folder, original };
}
const held = ['.hidden/notes.txt', 'clip.avi', 'edited.jpg', 'lone.x3f', 'thumbnails/by-hand.jpg'];

async function expectRevertAfterImport(folder, source, original) {
  rmSync(join(folder, 'lib'), { recursive: true });
  await tintype(folder, 'import', source, '--into', 'restored');
  await tintype(folder, 'revert', 'restored/edited.jpg');
  expect(checksum(join(folder, 'restored/edited.jpg'))).toBe(original);
}

test('a zip of originals holds every file, and import restores them with the original of an edited photo', async () => {
  const { folder, original } = await album();
  expect((await tintype(folder, 'export', 'lib/Trip', '--originals', '--out', 'a.zip')).stdout).toContain(
    '1 photo and 4 other files',
  );
  await expectRevertAfterImport(folder, 'a.zip', original);
  expect(filesIn(join(folder, 'restored'))).toEqual(held);
});

test('so does a folder', async () => {
  const { folder, original } = await album();
  await tintype(folder, 'export', 'lib/Trip', '--originals', '--out', 'backup');
  expect(filesIn(join(folder, 'backup'))).toEqual(held);
  await expectRevertAfterImport(folder, 'backup', original);
});

testWith('xorriso')('and a disc, with a checksum for each', async () => {
  const { folder, original } = await album();
  await tintype(folder, 'disc', 'lib/Trip', '--out', 'a.iso');
  run(folder, 'xorriso', '-osirrox', 'on', '-indev', 'a.iso', '-extract', '/', 'disc');
  expect(filesIn(join(folder, 'disc/originals'))).toEqual(held);
  expect(String(run(join(folder, 'disc'), 'sha256sum', '-c', 'SHA256SUMS')).match(/OK/g)).toHaveLength(6);
  await expectRevertAfterImport(folder, 'disc/originals', original);
  run(folder, 'chmod', '-R', 'u+w', 'disc');
});

test('a backup of many albums warns of nothing', async () => {
  const folder = await folderWith(
    Object.fromEntries(Array.from({ length: 15 }, (_, index) => [`lib/${index}/a.jpg`, picture()])),
  );
  expect(await tintype(folder, 'export', 'lib', '--originals', '--out', 'a.zip')).toMatchObject({
    status: 0,
    stderr: '',
  });
});

test('whatever a backup leaves out is named', async () => {
  const folder = await folderWith({
    'lib/a.jpg': picture(),
    'lib/clip.avi': 'RIFF',
    'lib/Rejects/b.jpg': picture(),
    'lib/out/mine.txt': 'mine',
  });
  symlinkSync('nowhere', join(folder, 'lib/link.jpg'));
  await tintype(folder, 'config', 'skip', 'Rejects');
  const leftOut = async (...words) =>
    (await tintype(folder, 'export', 'lib', '--originals', '--out', 'lib/out', ...words)).lines
      .flatMap((line) => /^Left out (.*?):/.exec(line)?.[1] ?? [])
      .sort();
  const always = ['lib/Rejects', 'lib/link.jpg', 'lib/out/mine.txt'];
  expect(await leftOut()).toEqual(always);
  expect(await leftOut('--where', 'type:jpeg')).toEqual([...always, 'lib/clip.avi'].sort());
  expect(filesIn(join(folder, 'lib/out'))).toEqual(['a.jpg', 'clip.avi', 'mine.txt']);
});

test("a camera's folder gives up its HEIC files too, and names the rest", async () => {
  const folder = await folderWith({ 'camera/DCIM/a.heic': heic(), 'camera/DCIM/NOENDING': 'words' });
  const { stdout } = await tintype(
    folder,
    'import',
    '--from',
    'camera',
    '--device',
    `disk:${join(folder, 'camera')}`,
    '--into',
    'lib',
  );
  expect([filesIn(join(folder, 'lib')), stdout]).toEqual([['a.heic'], expect.stringContaining('NOENDING')]);
});

test('odd names hide nothing from a backup, and what is private stays so', async () => {
  const folder = await folderWith({
    'lib/scan001': picture(),
    'lib/Trip.part/a.jpg': picture({ seed: 1 }),
    'lib/b.jpg.part': 'half',
  });
  const original = checksum(join(folder, 'lib/scan001'));
  chmodSync(join(folder, 'lib/scan001'), 0o600);
  await tintype(folder, 'edit', 'lib/scan001', '--pad', '1');
  await tintype(folder, 'export', 'lib', '--originals', '--out', 'backup');
  expect(filesIn(join(folder, 'backup'))).toEqual(['Trip.part/a.jpg', 'scan001']);
  expect(checksum(join(folder, 'backup/.tintype/originals', original))).toBe(original);
  expect(statSync(join(folder, 'backup/scan001')).mode & 0o077).toBe(0);
  renameSync(join(folder, 'backup'), join(folder, 'elsewhere'));
  expect(await tintype(folder, 'export', 'lib', '--originals', '--out', 'elsewhere')).toMatchObject({
    status: 0,
  });
});
