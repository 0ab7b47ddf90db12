import { expect, test } from 'vitest';
import manifest from '../../../package.json' with { type: 'json' };
import { commands } from '../../../source/commands/table.js';
import { folderWith, snapshot } from '../../support/folders.js';
import { smallLibrary } from '../../support/library.js';
import { picture } from '../../support/pictures.js';
import { json, tintype } from '../../support/program.js';

test.each([
  ['rotat Garden', 'The nearest command is rotate'],
  ['rotate Garden --dryrun', 'The nearest is --dry-run'],
  ['rotate Garden --dry-run=yes', '--dry-run takes no value'],
  ['rotate Garden --by 45', `--by can't be "45"`],
  ['rotate Garden --jobs many', `--jobs can't be "many"`],
  ['rotate Garden --by', '--by needs a value'],
  ['rotate', 'needs the path of a photo or an album'],
  ['delete ', 'a path is empty'],
  ['move Garden', 'needs --into'],
  ['rename Garden', 'rename takes'],
  ['delete --files-from absent.txt', 'absent.txt: no such file'],
])('"%s" is wrong usage, and nothing is done', async (line, message) => {
  const folder = await smallLibrary();
  const before = snapshot(folder);
  const result = await tintype(folder, ...line.split(' '));
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  expect([result.stderr.trim().split('\n').length, snapshot(folder)]).toEqual([1, before]);
});

test('help lists every command, and a command its flags and examples', async () => {
  const folder = await folderWith();
  const { stdout } = await tintype(folder, '--help');
  expect(commands.filter(({ name }) => !stdout.includes(`\n  ${name} `))).toEqual([]);
  expect((await tintype(folder, 'rotate', '--help')).stdout).toMatch(
    /--flip horizontal\|vertical[^]*Examples[^]*tintype rotate/,
  );
  expect((await tintype(folder, '--version')).lines).toEqual([manifest.version]);
});

test('a missing path fails, and the rest is done; --quiet then prints only the error', async () => {
  const folder = await smallLibrary();
  const { change, files } = await json(folder, 'rotate', 'Garden/rose.jpg', 'absent.jpg');
  expect([change, files]).toEqual([
    '1',
    [
      { path: 'Garden/rose.jpg', status: 'done', outputs: ['Garden/rose.jpg'], reason: null },
      { path: 'absent.jpg', status: 'failed', outputs: [], reason: expect.stringContaining('no such file') },
    ],
  ]);
  expect(await tintype(folder, 'rotate', 'Garden', 'absent.jpg', '--quiet')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^tintype: absent\.jpg: [^\n]+\n$/),
  });
});

test("a command's name wins over a folder's", async () => {
  const folder = await folderWith({ 'trash/a.jpg': picture() });
  expect((await tintype(folder, 'trash')).stderr).toContain('is empty');
  expect((await tintype(folder, './trash')).stdout).toMatch(/^\.?\/?trash .* 1\n$/);
});

test('a photo in JSON has every field, with null for what is unknown', async () => {
  const exif = {
    IFD0: { Make: 'Maker', Model: 'Body' },
    IFD2: { OffsetTimeOriginal: '+02:00', FNumber: '28/10', LensModel: '35mm' },
  };
  const jpeg = await picture({ taken: '2024:08:14 17:02:55', located: true, orientation: 6, exif });
  const folder = await folderWith({ 'a.jpg': jpeg });
  const photo = {
    path: 'a.jpg',
    taken: '2024-08-14T17:02:55',
    offset: '+02:00',
    dateSource: 'exif',
    format: 'jpeg',
    width: 64,
    height: 96,
    orientation: 6,
    bytes: jpeg.length,
    make: 'Maker',
    model: 'Body',
    location: { latitude: 64.1, longitude: -21.9 },
    rating: null,
    tags: [],
    caption: null,
    ...{ title: null, label: null, favourite: false, people: [], tagPaths: [] },
    companions: [],
  };
  expect(await json(folder, 'list')).toEqual([photo]);
  expect(await json(folder, 'info', 'a.jpg')).toMatchObject([{ ...photo, lens: '35mm', aperture: 2.8 }]);
  expect((await tintype(folder, 'info', 'a.jpg')).stdout).toMatch(
    /2024-08-14 17:02:55[^]*Maker Body[^]*35mm[^]*f\/2\.8/,
  );
});

const list = 'Garden/rose.jpg\nTrips/Café.jpg\n';

test.each([
  ['clean', list],
  ['NUL-separated', list.replaceAll('\n', '\0')],
  ['with a byte-order mark and Windows line ends', `\ufeff${list.replaceAll('\n', '\r\n')}`],
  ['in UTF-16', Buffer.from(`\ufeff${list}`, 'utf16le')],
  ['in Windows-1252', Buffer.from(list, 'latin1')],
  ['with quotes, spaces and blank lines', '"Garden/rose.jpg"\n\n Trips\\Café.jpg '],
])('a file list %s names the same photos', async (_, content) => {
  const folder = await smallLibrary({ 'Trips/Café.jpg': picture(), 'list.txt': content });
  expect(await tintype(folder, 'list', '--files-from', 'list.txt')).toMatchObject({
    stderr: '',
    stdout: list,
  });
});
