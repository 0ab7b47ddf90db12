import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { folderWith, snapshot } from '../../support/folders.js';
import { smallLibrary } from '../../support/library.js';
import { picture } from '../../support/pictures.js';
import { json, testWhere, tintype } from '../../support/program.js';

const shot = (year) => picture({ taken: `${year}:06:01 12:00:00` });
const outline = ({ albums }) =>
  albums.map(
    ({ name, date, guessed, photos }) => `${name} ${guessed ? '~' : ''}${date?.slice(0, 4)} ${photos}`,
  );

test('the tree is indented, aligned and newest first, and looking writes nothing', async () => {
  const folder = await smallLibrary();
  const before = snapshot(folder);
  const { lines, status } = await tintype(folder, 'tree');
  expect(status).toBe(0);
  expect(lines.slice(1)).toMatchInlineSnapshot(`
    [
      "├── Trips       2024-06-03  4",
      "│   ├── Oslo    2024-06-03  3",
      "│   └── Rome    2022-04-01  1",
      "├── Garden      2019-05-02  2",
      "└── Empty                   0",
    ]
  `);
  expect((await tintype(folder)).lines).toEqual(lines);
  expect(snapshot(folder)).toEqual(before);
});

test('--json gives the root album, with paths that open from the current folder', async () => {
  const tree = await json(await smallLibrary(), 'tree', 'Trips', '--oldest-first');
  const album = (name, date, photos, cover, albums = []) => ({
    name,
    path: name === 'Trips' ? name : `Trips/${name}`,
    date,
    guessed: false,
    photos,
    cover,
    albums,
  });
  expect(tree).toEqual(
    album('Trips', '2024-06-03T10:00:00', 4, 'Trips/Oslo/tower.jpg', [
      album('Rome', '2022-04-01T10:00:00', 1, 'Trips/Rome/forum.jpg'),
      album('Oslo', '2024-06-03T10:00:00', 3, 'Trips/Oslo/tower.jpg'),
    ]),
  );
});

test('--depth hides albums without changing dates or counts', async () => {
  const { albums } = await json(await smallLibrary(), 'tree', '--depth', '1');
  expect(albums[0]).toMatchObject({ name: 'Trips', photos: 4, date: '2024-06-03T10:00:00', albums: [] });
});

test('guessed and future dates count only where an album has nothing better', async () => {
  const folder = await folderWith({
    'Old/a.jpg': shot(2009),
    'Old/copied today.jpg': picture(),
    'Old/below/wrong clock.jpg': shot(2999),
    'Newer/a.jpg': shot(2015),
    'Guess/a.jpg': picture(),
    'tie 10/a.jpg': shot(2001),
    'tie 9/a.jpg': shot(2001),
    'Bare/': null,
  });
  expect(outline(await json(folder, 'tree'))).toEqual([
    `Guess ~${new Date().getFullYear()} 1`,
    'Newer 2015 1',
    'Old 2009 3',
    'tie 9 2001 1',
    'tie 10 2001 1',
    'Bare undefined 0',
  ]);
});

test('sampling looks at the first, middle and last file alone', async () => {
  const folder = await folderWith(
    Object.fromEntries([2001, 2020, 2003, 2002, 2004].map((year, index) => [`A/${index}.jpg`, shot(year)])),
  );
  expect(outline(await json(folder, 'tree', '--sample'))).toEqual(['A 2004 5']);
  expect(outline(await json(folder, 'tree'))).toEqual(['A 2020 5']);
});

test('images belong to the album above; thumbnails, hidden entries and litter are skipped quietly', async () => {
  const skipped = [
    'thumbnails/a',
    '@eaDir/a',
    '#recycle/a',
    '.@__thumb/a',
    '$RECYCLE.BIN/a',
    '._IMG_1',
    '.hidden/a',
    'Exports/a',
  ];
  const folder = await folderWith({
    'A/images/a.jpg': shot(2001),
    ...Object.fromEntries(skipped.map((name) => [`A/${name}.jpg`, shot(2020)])),
  });
  await tintype(folder, 'config', 'skip', 'Exp*');
  expect((await json(folder, 'tree')).albums).toMatchObject([{ name: 'A', photos: 1, albums: [] }]);
  expect(await tintype(folder, 'list')).toMatchObject({ status: 0, stderr: '', lines: ['A/images/a.jpg'] });
  expect((await tintype(folder, 'list', 'A/.hidden')).lines).toEqual(['A/.hidden/a.jpg']);
});

test('a link to a parent, a dangling link and a pipe get a warning each; a link elsewhere is followed', async () => {
  const [folder, elsewhere] = [await folderWith({ 'A/': null }), await folderWith({ 'b.jpg': shot(2001) })];
  symlinkSync('..', join(folder, 'A/up'));
  symlinkSync('nowhere', join(folder, 'A/dangling.jpg'));
  symlinkSync(elsewhere, join(folder, 'Linked'));
  execFileSync('mkfifo', [join(folder, 'A/a.jpg')]);
  const { lines, stderr, status } = await tintype(folder, 'list');
  expect([status, lines]).toEqual([0, ['Linked/b.jpg']]);
  expect(stderr.match(/A\/[\w.]+/g).sort()).toEqual(['A/a.jpg', 'A/dangling.jpg', 'A/up']);
});

test('odd names line up, send nothing to the terminal, and come back exactly from --print0', async () => {
  const names = ['-dash', 'new\nline', 'esc\x1b[31m', '🎉 party', '北京', 'Cafe\u0301'];
  const folder = await folderWith(
    Object.fromEntries(names.map((name) => [`${name}/${name}.jpg`, shot(2001)])),
  );
  const { stdout, lines } = await tintype(folder, 'tree');
  expect(stdout).not.toContain('\x1b');
  expect(lines.map((line) => stringWidth(line))).toEqual(Array(names.length + 1).fill(stringWidth(lines[0])));
  const { bytes } = await tintype(folder, 'list', '--print0');
  const report = await json(folder, 'rotate', '--files-from', '-', { input: bytes });
  expect(report.files.map(({ path, status }) => `${status} ${join(path)}`).sort()).toEqual(
    names.map((name) => `done ${name}/${name}.jpg`).sort(),
  );
  expect((await tintype(folder, 'list', '--', '-dash')).lines).toHaveLength(1);
});

test('either spelling of Café finds both, and opens the name on disk', async () => {
  const folder = await folderWith({ 'A/Caf\u00e9/a.jpg': shot(2001), 'B/Cafe\u0301/b.jpg': shot(2002) });
  for (const word of ['Caf\u00e9', 'Cafe\u0301']) {
    expect((await tintype(folder, 'list', '--where', word)).lines).toEqual([
      'A/Caf\u00e9/a.jpg',
      'B/Cafe\u0301/b.jpg',
    ]);
    expect((await tintype(folder, 'list', `B/${word}`)).lines).toEqual(['B/Cafe\u0301/b.jpg']);
  }
});

testWhere(process.platform === 'linux', 'only Linux allows such names')(
  'a folder name with a Latin-1 byte is listed, drawn and changed',
  async () => {
    const folder = await folderWith();
    const name = Buffer.from('K\xf6ln/a.jpg', 'latin1');
    const path = Buffer.concat([Buffer.from(`${folder}/`), name]);
    mkdirSync(path.subarray(0, -6));
    writeFileSync(path, await shot(2001));
    expect(await json(folder, 'list')).toMatchObject([{ pathBase64: name.toString('base64') }]);
    for (const command of ['thumbs', 'rotate'])
      expect(await tintype(folder, command, '.')).toMatchObject({ status: 0, stderr: '' });
    expect(await json(folder, 'list')).toMatchObject([{ orientation: 6 }]);
    expect((await tintype(folder, 'undo')).status).toBe(0);
  },
);

test('an empty library says what to do next, and a missing one what is wrong', async () => {
  const folder = await folderWith();
  expect(await tintype(folder, 'tree')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('tintype import'),
  });
  expect(await tintype(folder, 'tree', 'nowhere')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/nowhere: no such file or folder\. Check/),
  });
});
