import { readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addFiles, checksum, contentsBelow, filesIn, folderWith, snapshot } from '../../support/folders.js';
import { run } from '../../support/media/sharing.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { json, testWith, tintype } from '../../support/program.js';

const taken = '2019:06:01 12:00:00';
const scan = (album, seed) => ({
  [`${album}/scan001.jpg`]: picture({ seed }),
  [`${album}/scan001.jpg.xmp`]: xmpPacket('exif:DateTimeOriginal="1978"'),
});
const years = () =>
  folderWith({ '2023/a.jpg': picture({ taken }), '2024/b.jpg': picture({ taken, seed: 1 }) });

test.each([
  ['export', []],
  ['export', ['--originals']],
  ['edit', ['--pad', '1']],
])('%s %s keeps two scans of one name and one year, each under its own name', async (command, words) => {
  const folder = await folderWith({ ...scan('A', 1), ...scan('B', 2) });
  for (const album of ['A', 'B', 'B', 'A'])
    expect(await json(folder, command, album, ...words, '--out', 'out')).toMatchObject({
      change: null,
      files: [{ outputs: expect.arrayContaining([album === 'A' ? 'out/scan001.jpg' : 'out/scan001-2.jpg']) }],
    });
});

test('a photo that has been turned, redated or moved is still the same one', async () => {
  const folder = await folderWith(scan('A', 1));
  for (const words of [
    ['list'],
    ['rotate', 'A'],
    ['set', 'A', '--date', '1979'],
    ['edit', 'A', '--pad', '1'],
    ['rename', 'A', 'B'],
  ]) {
    await tintype(folder, ...words);
    const { change } = await json(folder, 'export', words[0] === 'rename' ? 'B' : 'A', '--out', 'out');
    expect([words[0], change, filesIn(join(folder, 'out'))]).toEqual([words[0], null, ['scan001.jpg']]);
  }
});

test('a smaller copy never takes the place of an original, and a changed original leaves the old one in the trash', async () => {
  const folder = await years();
  const original = checksum(join(folder, '2023/a.jpg'));
  await tintype(folder, 'export', '2023', '--originals', '--out', 'backup');
  await tintype(folder, 'export', '2023', '--email', '--out', 'backup');
  expect(checksum(join(folder, 'backup/a.jpg'))).toBe(original);
  await tintype(folder, 'rotate', '2023');
  expect((await tintype(folder, 'export', '2023', '--originals', '--out', 'backup')).stdout).toContain(
    'Moved the earlier backup/a.jpg to the trash (an original)',
  );
  await tintype(folder, 'undo');
  expect(checksum(join(folder, 'backup/a.jpg'))).toBe(original);
});

test.each([
  ['backup.zip', 'export 2023 --originals', 'export 2024 --originals'],
  ['copies.zip', 'export 2023 --originals', 'export 2023'],
  ['one.jpg', 'export 2023', 'export 2024'],
  ['prints.pdf', 'print 2023', 'print 2024'],
  ['edited', 'edit 2023 --pad 1', 'edit 2023 --grayscale'],
  ['site', 'gallery 2023', 'gallery 2024'],
])('%s from "%s" comes back with undo after "%s", and a repeat leaves no trace', async (out, ...commands) => {
  const folder = await years();
  const [first, second] = commands.map((words) => [...words.split(' '), '--out', out]);
  await tintype(folder, ...first);
  const before = Object.entries(snapshot(folder)).filter(
    ([name, is]) => is !== 'folder' && !name.includes('.tintype-site'),
  );
  const rehearsed = await json(folder, ...second, '--dry-run');
  const { change, trashed } = await json(folder, ...second);
  expect([trashed.length > 0, rehearsed.trashed]).toEqual([true, trashed]);
  expect(await json(folder, ...second)).toMatchObject({ change: null });
  expect(await tintype(folder, 'undo', change)).toMatchObject({ status: 0 });
  expect(snapshot(folder)).toMatchObject(Object.fromEntries(before));
  expect(await tintype(folder, ...first)).toMatchObject({ status: 0 });
});

test('thumbnails of other photos in the same --out go to the trash', async () => {
  const folder = await folderWith({ ...scan('A', 1), ...scan('B', 2) });
  await tintype(folder, 'thumbs', 'A', '--out', 'out');
  expect((await json(folder, 'thumbs', 'B', '--out', 'out')).trashed).toMatchObject([
    { path: 'out/scan001.jpg' },
  ]);
});

testWith('unzip')(
  'a nightly backup of a changing library keeps all that it ever held, in little room',
  async () => {
    const names = Array.from({ length: 8 }, (_, index) => `lib/${index}.avi`);
    const folder = await folderWith({
      'lib/a.jpg': picture({ taken }),
      ...Object.fromEntries(names.map((name, index) => [name, Buffer.alloc(100_000, index)])),
    });
    const everHeld = contentsBelow(join(folder, 'lib'));
    const night = () => json(folder, 'export', 'lib', '--originals', '--out', 'drive/backup.zip');
    await night();
    await addFiles(folder, { 'lib/new.jpg': picture({ seed: 9 }) });
    expect(await night()).toMatchObject({ change: null });
    await tintype(folder, 'rotate', 'lib/new.jpg');
    expect(await night()).toMatchObject({ change: null });
    for (const name of names.slice(0, 4)) {
      rmSync(join(folder, name));
      expect((await night()).trashed).toHaveLength(1);
    }

    expect((await json(folder, 'trash', 'drive')).bytes).toBeLessThan(900_000);
    const zips = readdirSync(join(folder, 'drive'), { recursive: true }).filter((name) =>
      name.endsWith('.zip'),
    );
    for (const [index, zip] of zips.entries())
      run(folder, 'unzip', '-q', join('drive', zip), '-d', `all${index}`);
    expect([...contentsBelow(folder)]).toEqual(expect.arrayContaining([...everHeld]));
  },
);

testWith('xorriso')(
  'a disc image of other photos goes to the trash, and one of the same does not',
  async () => {
    const folder = await years();
    const disc = async (album) =>
      (await json(folder, 'disc', album, '--mode', 'copy', '--out', 'a.iso')).trashed?.length;
    expect([await disc('2023'), await disc('2023'), await disc('2024')]).toEqual([undefined, undefined, 1]);
  },
);

test('an archive that release 1 recorded is replaced by way of the trash', async () => {
  const folder = await years();
  await tintype(folder, 'export', '2023', '--out', 'a.zip');
  const lists = join(process.env.TINTYPE_HOME, 'data/outputs');
  const { size, mtimeMs, ino } = statSync(join(folder, 'a.zip'));
  writeFileSync(
    join(lists, readdirSync(lists)[0]),
    `\n{"version":1,"name":"a.zip","stamp":"${size}:${Math.round(mtimeMs)}:${ino}"}`,
  );
  expect(await json(folder, 'export', '2024', '--out', 'a.zip')).toMatchObject({
    trashed: [{ path: 'a.zip' }],
    files: [{ status: 'done' }],
  });
});

test('a turned scan keeps its name once the trash is empty, and a new scan in its place gets another', async () => {
  const folder = await folderWith(scan('A', 1));
  const exported = async () => (await json(folder, 'export', 'A', '--out', 'out')).files[0].outputs;
  await exported();
  await tintype(folder, 'rotate', 'A');
  await tintype(folder, 'trash', 'A', '--empty', '--yes');
  expect(await exported()).toEqual(['out/scan001.jpg']);
  await addFiles(folder, scan('A', 2));
  expect(await exported()).toEqual(['out/scan001-2.jpg']);
});
