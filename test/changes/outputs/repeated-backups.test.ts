// What a repeated backup does when the library has come to harm in between.
import { chmodSync, readdirSync, rmSync, statSync, truncateSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addFiles, checksum, contentsBelow, filesIn, folderWith } from '../../support/folders.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { json, testWith, tintype } from '../../support/program.js';

const photo = (seed, more) => picture({ taken: `2019:06:0${seed + 1} 12:00:00`, seed, ...more });
const ratedAlike = () =>
  folderWith(
    Object.fromEntries(
      ['p_01', 'p_02', 'p_03', 'p_04', 'p_05'].flatMap((name, seed) => [
        [`lib/${name}.jpg`, photo(seed)],
        [`lib/${name}.jpg.xmp`, xmpPacket('xmp:Rating="5"')],
      ]),
    ),
  );
const backUp = (folder, out, ...more) =>
  tintype(folder, 'export', 'lib', '--originals', '--out', out, ...more);

test("a sidecar that was lost is not taken to be held because another photo's is the same", async () => {
  const folder = await ratedAlike();
  await backUp(folder, 'n.zip');
  rmSync(join(folder, 'lib/p_01.jpg.xmp'));
  expect((await backUp(folder, 'n.zip')).stdout).toContain('with 1 file that the new one lacks');
});

test('an archive that is cut down keeps each photo with its labels, and a dry run tells of it', async () => {
  const folder = await ratedAlike();
  await backUp(folder, 'out/n.zip');
  await tintype(folder, 'delete', 'lib/p_01.jpg');
  await backUp(folder, 'out/n.zip');
  await tintype(folder, 'delete', 'lib/p_02.jpg');
  const before = contentsBelow(join(folder, 'out'));
  expect((await backUp(folder, 'out/n.zip', '-n')).stderr).toContain('would be cut down');
  expect(contentsBelow(join(folder, 'out'))).toEqual(before);
  await backUp(folder, 'out/n.zip');
  const rest = readdirSync(folder, { recursive: true }).find((name) => name.endsWith('n-rest.zip'));
  await tintype(folder, 'import', rest, '--into', 'back');
  expect(await json(folder, 'list', 'back')).toMatchObject([{ path: 'back/p_01.jpg', rating: 5 }]);
  expect((await tintype(folder, 'undo', '2')).stderr).toContain('it is no longer in the trash\n');
});

test('another photo under the name of one that was once turned is no later version of it', async () => {
  const folder = await folderWith({ 'lib/a.jpg': photo(0) });
  await tintype(folder, 'export', 'lib', '--out', 'out');
  await backUp(folder, 'n.zip');
  await tintype(folder, 'rotate', 'lib');
  await addFiles(folder, { 'lib/a.jpg': photo(1) });
  expect(await json(folder, 'export', 'lib', '--out', 'out')).toMatchObject({
    files: [{ outputs: ['out/a-2.jpg'] }],
  });
  expect((await backUp(folder, 'n.zip')).stdout).toContain('to the trash');
});

test('a photo that can no longer be read leaves its good copy in place, and goes beside it with its sidecar', async () => {
  const folder = await folderWith({ 'lib/a.jpg': photo(0), 'lib/a.jpg.xmp': xmpPacket('xmp:Rating="5"') });
  await backUp(folder, 'out');
  await backUp(folder, 'n.zip');
  const good = checksum(join(folder, 'lib/a.jpg'));
  truncateSync(join(folder, 'lib/a.jpg'), 0);
  for (const night of [1, 2]) expect([night, (await backUp(folder, 'out')).status]).toEqual([night, 1]);
  expect([checksum(join(folder, 'out/a.jpg')), filesIn(join(folder, 'out'))]).toEqual([
    good,
    ['a-2.jpg', 'a-2.jpg.xmp', 'a.jpg', 'a.jpg.xmp'],
  ]);
  expect((await backUp(folder, 'n.zip')).stdout).toContain('1 failed');
});

test.each([
  ['cut short', (bytes) => bytes.subarray(0, -200)],
  ['changed within', (bytes) => Buffer.from(bytes).fill(0, bytes.length - 200, bytes.length - 100)],
])('a backup warns of a photo that was %s', async (_, harm) => {
  const bytes = await photo(0, { width: 600, height: 400 });
  const folder = await folderWith();
  const warnings = [];
  for (const content of [bytes, harm(bytes)]) {
    await addFiles(folder, { 'lib/a.jpg': content });
    utimesSync(join(folder, 'lib/a.jpg'), 1e9, 1e9);
    warnings.push((await backUp(folder, 'out')).stderr);
  }
  expect(warnings).toEqual(['', expect.stringContaining('may be damaged')]);
});

test('but not of one that an edit has made smaller', async () => {
  const folder = await folderWith({ 'lib/a.jpg': photo(0, { width: 600, height: 400 }) });
  await backUp(folder, 'out');
  await tintype(folder, 'edit', 'lib', '--resize', '20%');
  expect(await backUp(folder, 'out')).toMatchObject({ status: 0, stderr: '' });
});

test('a backup stays as closed as it was made, and closes when its photo does', async () => {
  const folder = await folderWith({ 'lib/a.jpg': photo(0) });
  const modes = () => ['n.zip', 'out/a.jpg'].map((name) => statSync(join(folder, name)).mode & 0o777);
  for (const out of ['n.zip', 'out']) await backUp(folder, out);
  chmodSync(join(folder, 'n.zip'), 0o640);
  await backUp(folder, 'n.zip');
  chmodSync(join(folder, 'lib/a.jpg'), 0o600);
  await backUp(folder, 'out');
  expect(modes()).toEqual([0o640, 0o600]);
});

test('a zip says when it cannot hold the time that dates a scan', async () => {
  const folder = await folderWith({ 'lib/a.jpg': picture() });
  utimesSync(join(folder, 'lib/a.jpg'), new Date('1965-06-01'), new Date('1965-06-01'));
  expect((await backUp(folder, 'n.zip')).stderr).toContain('before 1970');
});

test('of two undated scans of one size, the second is no later version of the first', async () => {
  const folder = await folderWith({ 'lib/scan.png': picture({ format: 'png' }) });
  await backUp(folder, 'n.zip');
  await tintype(folder, 'rotate', 'lib');
  expect((await backUp(folder, 'n.zip', '-n')).stdout).not.toContain('trash');
  await addFiles(folder, { 'lib/scan.png': picture({ format: 'png', seed: 1 }) });
  expect((await backUp(folder, 'n.zip')).stdout).toContain('to the trash');
});

test('the original of an edited photo that has since been damaged is not destroyed, nor left out in silence', async () => {
  const folder = await folderWith({ 'lib/a.jpg': photo(0), 'lib/b.jpg': photo(1) });
  const original = checksum(join(folder, 'lib/a.jpg'));
  await tintype(folder, 'edit', 'lib/a.jpg', '--pad', '1');
  await tintype(folder, 'trash', 'lib', '--empty', '--yes');
  await addFiles(folder, { 'lib/a.jpg': Buffer.alloc(4096) });
  expect((await backUp(folder, 'n.zip')).stderr).toContain('trash --originals');
  expect((await tintype(folder, 'trash', 'lib', '--originals', '--empty', '--yes')).status).toBe(1);
  expect(contentsBelow(join(folder, 'lib'))).toContain(original);
});

test("an earlier backup goes to its own folder's trash, whichever library is named", async () => {
  const folder = await ratedAlike();
  await backUp(folder, 'out/n.zip', '--library', 'lib');
  rmSync(join(folder, 'lib/p_01.jpg'));
  await backUp(folder, 'out/n.zip', '--library', 'lib');
  expect((await json(folder, 'trash', 'out')).items).toMatchObject([{ path: 'out/n.zip' }]);
  expect((await tintype(folder, 'undo', '--library', 'out')).stderr).toContain('another library');
});

testWith('xorriso')(
  "a backup that alone has a scan's date is kept, once the file's time has been reset",
  async () => {
    const folder = await folderWith({ 'lib/scan.jpg': picture() });
    const trashed = [];
    for (const time of [9e8, 9e8, 1.5e9]) {
      utimesSync(join(folder, 'lib/scan.jpg'), time, time);
      for (const words of ['export lib --originals --out n.zip', 'disc lib --out n.iso'])
        trashed.push((await json(folder, ...words.split(' '))).trashed?.length ?? 0);
    }
    expect(trashed).toEqual([0, 0, 0, 0, 1, 1]);
  },
);
