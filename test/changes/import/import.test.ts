import { chmodSync, closeSync, openSync, symlinkSync, utimesSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { addFiles, filesIn, folderWith, snapshot } from '../../support/folders.js';
import { movie, raw } from '../../support/media/cameras.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { json, runEach, testWhere, testWith, tintype } from '../../support/program.js';

const taken = '2019:06:01 12:00:00';
const rows = ({ files }) =>
  files.map(({ path, status, outputs }) => [path, status, ...outputs].join(' ')).sort();

test('two cards with the same names are both kept, a pair renamed together, and every file is accounted for', async () => {
  const folder = await folderWith({
    'one/001.jpg': picture({ taken }),
    'two/001.jpg': picture({ taken, seed: 1 }),
    'two/001.cr2': raw('cr2', { taken }),
    'two/broken.jpg': '',
    'two/notes.txt': 'words',
  });
  utimesSync(join(folder, 'one/001.jpg'), 1e9, 1e9);
  expect(rows(await json(folder, 'import', 'one', 'two', '--into', 'library'))).toEqual([
    'one/001.jpg done library/001.jpg',
    'two/001.cr2 done library/001-2.cr2',
    'two/001.jpg done library/001-2.jpg',
    'two/broken.jpg failed',
    'two/notes.txt skipped',
  ]);
  const files = snapshot(folder);
  expect(files['library/001.jpg']).toBe(files['one/001.jpg']);
});

test('what the library holds, in any album and under any name, is not copied again', async () => {
  const folder = await folderWith({
    'card/a.jpg': picture(),
    'card/b.jpg': picture({ seed: 1 }),
    'library/Old/renamed.jpg': picture(),
  });
  const words = ['card', '--into', 'library/New', '--library', 'library'];
  expect(rows(await json(folder, 'import', ...words))).toEqual([
    'card/a.jpg skipped library/Old/renamed.jpg',
    'card/b.jpg done library/New/b.jpg',
  ]);
  const before = snapshot(folder);
  expect(await tintype(folder, 'import', ...words)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/duplicate[^]*Nothing to do/),
  });
  expect(snapshot(folder)).toEqual(before);
});

test('a photo that has been turned since is not imported again, unless another has taken its name', async () => {
  const folder = await folderWith({ 'card/a.jpg': picture({ taken }) });
  const words = ['card', '--into', 'library'];
  await tintype(folder, 'import', ...words);
  await tintype(folder, 'rotate', 'library');
  expect(rows(await json(folder, 'import', ...words, '--move'))).toEqual([
    'card/a.jpg skipped library/a.jpg',
  ]);
  await addFiles(folder, { 'library/a.jpg': picture({ taken: '2001:01:01 00:00:00' }) });
  expect(rows(await json(folder, 'import', ...words))).toEqual(['card/a.jpg done library/a-2.jpg']);
});

test('a companion that the library lacks is put beside its photo', async () => {
  const folder = await folderWith({
    'card/a.jpg': picture({ taken }),
    'card/a.nef': raw('nef', { taken }),
    'card/a.xmp': xmpPacket(),
    'library/Old/lake.jpg': picture({ taken }),
  });
  await tintype(folder, 'import', 'card', '--into', 'library');
  expect(filesIn(join(folder, 'library'))).toEqual(['Old/lake.jpg', 'Old/lake.nef', 'Old/lake.xmp']);
});

test('--move empties the card, but never takes a link to the source for a copy of it', async () => {
  const folder = await folderWith({
    'card/a.jpg': picture(),
    'card/b.jpg': picture({ seed: 1 }),
    'library/held.jpg': picture(),
  });
  symlinkSync(join(folder, 'card/b.jpg'), join(folder, 'library/link.jpg'));
  const { files } = await json(folder, 'import', 'card', '--into', 'library', '--move');
  expect(rows({ files })).toEqual(['card/a.jpg skipped library/held.jpg', 'card/b.jpg done library/b.jpg']);
  expect(filesIn(join(folder, 'card'))).toEqual([]);
});

test('--move of an album into itself loses nothing', async () => {
  const folder = await folderWith({ 'a.jpg': picture(), 'copy.jpg': picture() });
  await tintype(folder, 'import', '.', '--into', '.', '--move');
  expect(filesIn(folder)).toEqual(['a.jpg', 'copy.jpg']);
});

testWhere(process.platform === 'linux', 'only Linux tells which files are open')(
  'a source that is still being written fails, and is kept',
  async () => {
    const folder = await folderWith({ 'card/a.jpg': picture(), 'card/b.jpg': picture({ seed: 1 }) });
    const writer = openSync(join(folder, 'card/a.jpg'), 'a');
    const { status, stderr } = await tintype(folder, 'import', 'card', '--into', 'library', '--move');
    closeSync(writer);
    expect([status, filesIn(folder)]).toEqual([1, ['card/a.jpg', 'library/b.jpg']]);
    expect(stderr).toContain('a.jpg: it is still being written');
  },
);

test('a URL is fetched under a safe name; an error, a web page and an oversized file are each reported', async () => {
  const jpeg = await picture({ taken });
  const answers = {
    '/get': (response) =>
      response.setHeader('content-disposition', 'attachment; filename="../../lake"').end(jpeg),
    '/page.jpg': (response) => response.end('<html></html>'),
    '/huge.jpg': (response) => response.writeHead(200, { 'content-length': 3e9 }).write(jpeg),
    '/cut.jpg': (response) =>
      response.writeHead(200, { 'content-length': 9999 }).write(jpeg, () => response.destroy()),
    '/missing.jpg': (response) => response.writeHead(404).end(),
  };
  const server = createServer((request, response) => answers[request.url](response));
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => server.close().closeAllConnections());
  const folder = await folderWith();
  const urls = Object.keys(answers).map((path) => `http://127.0.0.1:${server.address().port}${path}`);
  const { files } = await json(folder, 'import', ...urls, '--into', 'library');
  expect(filesIn(folder)).toEqual(['library/lake.jpg']);
  expect(urls.map((url) => files.find(({ path }) => path === url).reason)).toEqual([
    null,
    ...['not a picture', 'limit of 2 GB', 'could not be downloaded', '404'].map((text) =>
      expect.stringContaining(text),
    ),
  ]);
});

testWith('gphoto2')(
  'a camera is read through gphoto2, with names that repeat between its folders',
  async () => {
    const folder = await folderWith({
      'camera/DCIM/100/001.jpg': picture({ taken }),
      'camera/DCIM/101/001.jpg': picture({ taken, seed: 1 }),
    });
    await tintype(
      folder,
      'import',
      '--from',
      'camera',
      '--device',
      `disk:${join(folder, 'camera')}`,
      '--into',
      'library',
      '--by-date',
      { env: { HOME: folder } },
    );
    expect(filesIn(join(folder, 'library'))).toEqual([
      '2019/2019-06-01/001-2.jpg',
      '2019/2019-06-01/001.jpg',
    ]);
  },
);

test('a file on a camera that has no extension ends nothing', async () => {
  // As gphoto2 does, it fails where %C has nothing to stand for. No real driver here lists such a file.
  const gphoto2 = `#!/bin/sh
    case "$*" in
      *--list-files*) printf '/DCIM/NOENDING\\n/DCIM/a.jpg\\n' ;;
      *--get-all-files*%C*|*--get-file=1*%C*) echo "The filename provided by the camera does not contain a suffix!" >&2; exit 1 ;;
      *--get-file=1*) mkdir -p DCIM; cp "$HOME/NOENDING" DCIM ;;
      *--get-file=2*) mkdir -p DCIM; cp "$HOME/a.jpg" DCIM ;;
    esac`;
  const folder = await folderWith({ 'bin/gphoto2': gphoto2, NOENDING: 'words', 'a.jpg': picture({ taken }) });
  chmodSync(join(folder, 'bin/gphoto2'), 0o755);
  const env = { HOME: folder, PATH: `${folder}/bin:${process.env.PATH}` };
  expect(rows(await json(folder, 'import', '--from', 'camera', '--into', 'library', { env }))).toEqual([
    'camera:/DCIM/NOENDING skipped',
    'camera:/DCIM/a.jpg done library/a.jpg',
  ]);
});

testWith('scanimage')('a scanner is read through scanimage, at the resolution asked for', async () => {
  const folder = await folderWith({ 'sane/dll.conf': 'test\n' });
  const scan = (device) =>
    tintype(folder, 'import', '--from', 'scanner', '--device', device, '--dpi', '127', '--into', 'library', {
      env: { SANE_CONFIG_DIR: join(folder, 'sane') },
    });
  await scan('test');
  // The test back end's page is 80 mm wide.
  expect(await json(folder, 'list', 'library')).toMatchObject([
    { format: 'png', width: 400, dateSource: 'name' },
  ]);
  expect(await scan('absent')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/scanimage failed: open of device absent.*scanimage -L/),
  });
});

test('a missing program is named, with its package', async () => {
  const { status, stderr } = await tintype(
    await folderWith(),
    'import',
    '--from',
    'scanner',
    '--into',
    'library',
    { env: { PATH: '' } },
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining('Install the sane-utils package')]);
});

test('an archive is restored whole, with a photo that is in two of its albums', async () => {
  const folder = await folderWith({ 'A/Trip/a.jpg': picture({ taken }), 'A/Best/a.jpg': picture({ taken }) });
  await tintype(folder, 'export', 'A', '--originals', '--out', 'a.zip');
  for (let run = 0; run < 2; run++) await tintype(folder, 'import', 'a.zip', '--into', 'B');
  expect(filesIn(join(folder, 'B'))).toEqual(['Best/a.jpg', 'Trip/a.jpg']);
});

test('an edited photo brings its original along from another library', async () => {
  const [from, to] = [await folderWith({ 'a.jpg': picture({ taken }) }), await folderWith()];
  const before = snapshot(from);
  await tintype(from, 'edit', 'a.jpg', '--grayscale');
  await tintype(to, 'import', from, '--into', '.', '--move');
  await tintype(to, 'revert', 'a.jpg');
  expect(snapshot(to)).toEqual(before);
});

test('a mistyped --library is refused, and one that the import makes is not', async () => {
  const folder = await folderWith({ 'card/a.jpg': picture({ taken }) });
  const into = async (library) =>
    (await tintype(folder, 'import', 'card', '--into', 'New/A', '--library', library)).status;
  expect([await into('Nwe'), await into('New')]).toEqual([2, 0]);
});

test("a folder's guess is filed no deeper than it is known, and stays a guess wherever it is imported", async () => {
  const folder = await folderWith({
    'in/1985-07-14 Wedding/1.jpg': picture({ seed: 1 }),
    'in/Photos from 2002/2.jpg': picture({ seed: 2 }),
    'in/1985.07 Holiday.jpg': picture({ seed: 3 }),
  });
  await runEach(folder, 'import in --into dated --by-date', 'import in --into flat --move');
  expect(filesIn(join(folder, 'dated'))).toEqual([
    '1985/1985-07-14/1.jpg',
    '1985/1985-07/1985.07 Holiday.jpg',
    '2002/2.jpg',
  ]);
  for (const album of ['dated', 'flat']) {
    expect(await json(folder, 'list', album)).toMatchObject([
      { taken: '1985-07-01T00:00:00', dateSource: 'name', precision: 'month' },
      { taken: '1985-07-14T00:00:00', dateSource: 'folder', precision: 'day' },
      { taken: '2002-01-01T00:00:00', dateSource: 'folder', precision: 'year' },
    ]);
  }
});

test('a clip in UTC is filed with the photos around it, whatever the zone of the machine', async () => {
  const inTokyo = (taken) => picture({ taken, exif: { IFD2: { OffsetTimeOriginal: '+09:00' } } });
  const folder = await folderWith({
    'card/1.jpg': inTokyo('2019:06:02 08:00:00'),
    'card/2.mp4': movie({ created: '2019-06-01T23:30:00' }),
    'card/3.jpg': inTokyo('2019:06:02 09:00:00'),
  });
  const inNewYork = { env: { TZ: 'America/New_York' } };
  await tintype(folder, 'import', 'card', '--into', 'lib', '--by-date', inNewYork);
  expect(await json(folder, 'info', 'lib/2019/2019-06-02/2.mp4', inNewYork)).toMatchObject([
    { taken: '2019-06-02T08:30:00', offset: '+09:00', dateSource: 'video' },
  ]);
});

test('a JPEG that is cut short is imported, with a warning while the card is still at hand', async () => {
  const whole = await picture({ width: 400, height: 300 });
  const folder = await folderWith({ 'card/cut.jpg': whole.subarray(0, -300), 'card/whole.jpg': whole });
  const { status, stderr } = await tintype(folder, 'import', 'card', '--into', 'lib');
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^.*card\/cut\.jpg.*cut short.*\n$/)]);
  expect(await json(folder, 'list', 'lib')).toHaveLength(2);
});
