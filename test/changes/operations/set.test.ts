import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesIn, folderWith, snapshot } from '../../support/folders.js';
import { smallLibrary } from '../../support/library.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { exiftool, json, testWith, tintype } from '../../support/program.js';

testWith('exiftool', 'exiv2')(
  'labels go into a sidecar that other programs read, and stay text',
  async () => {
    const folder = await folderWith({ 'a.jpg': picture() });
    const before = snapshot(folder);
    const caption = 'say "hi" <b>& 北京\n$& ]]>';
    await tintype(
      folder,
      'set',
      'a.jpg',
      '--rating',
      '4',
      '--tag',
      'a, b',
      '--tag',
      'Größe',
      '--caption',
      caption,
      '--date',
      '1978-06-24 14:30+02:00',
    );
    const sidecar = join(folder, 'a.jpg.xmp');
    expect(snapshot(folder)).toMatchObject(before);
    expect(exiftool(sidecar)).toMatchObject({
      Rating: 4,
      Subject: ['a, b', 'Größe'],
      Description: caption,
      DateTimeOriginal: '1978:06:24 14:30:00+02:00',
    });
    expect(execFileSync('exiv2', ['-Pv', '-K', 'Xmp.xmp.Rating', sidecar]).toString().trim()).toBe('4');
    expect(await json(folder, 'info', 'a.jpg')).toMatchObject([
      { caption, taken: '1978-06-24T14:30:00', offset: '+02:00', dateSource: 'sidecar' },
    ]);
  },
);

testWith('exiftool')("another program's develop settings are still there after a rating", async () => {
  const curve =
    '<crs:ToneCurve><rdf:Seq><rdf:li>0, 0</rdf:li><rdf:li>255, 250</rdf:li></rdf:Seq></crs:ToneCurve><xmp:Rating>1</xmp:Rating>';
  const folder = await folderWith({
    'a.jpg': picture(),
    'a.xmp': xmpPacket('crs:Exposure2012="+0.35"', curve),
  });
  const before = exiftool(join(folder, 'a.xmp'), '-XMP:all');
  await tintype(folder, 'set', 'a.jpg', '--rating', '5');
  expect(exiftool(join(folder, 'a.xmp'), '-XMP:all')).toEqual({ ...before, Rating: 5 });
  expect(filesIn(folder)).toEqual(['a.jpg', 'a.xmp']);
});

test('a sidecar that cannot be understood is left alone, and named', async () => {
  const broken = xmpPacket('crs:Exposure2012="+0.35"').slice(0, -30);
  const folder = await folderWith({ 'a.jpg': picture(), 'a.xmp': broken });
  expect(await tintype(folder, 'set', 'a.jpg', '--rating', '5')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('a.xmp'),
  });
  expect(readFileSync(join(folder, 'a.xmp'), 'utf8')).toBe(broken);
});

test('a tag or a caption in the file itself can be taken away', async () => {
  const xmp = xmpPacket(
    '',
    '<dc:subject><rdf:Bag><rdf:li>Kids</rdf:li></rdf:Bag></dc:subject><dc:description>Old</dc:description>',
  );
  const folder = await folderWith({ 'a.jpg': picture({ xmp }) });
  await tintype(folder, 'set', 'a.jpg', '--untag', 'kids', '--caption', '');
  expect(await json(folder, 'list')).toMatchObject([{ tags: [], caption: null }]);
});

test('a shift mends a wrong clock, and the album moves at once', async () => {
  const folder = await smallLibrary();
  await tintype(folder, 'tree');
  await tintype(folder, 'set', 'Garden', '--shift', '+6y');
  await tintype(folder, 'set', 'Garden', '--shift', '-10h30m');
  expect((await json(folder, 'tree')).albums[0]).toMatchObject({
    name: 'Garden',
    date: '2025-05-01T23:30:00',
  });
});

test.each([
  ['--rating', '6'],
  ['--reject', '--rating=1'],
  ['--anchor', 'a.jpg'],
  ['--date', '2019-02-30'],
  ['--shift', '2'],
  [],
])('set %s %s is wrong usage', async (...words) => {
  const folder = await folderWith({ 'a.jpg': picture() });
  expect([(await tintype(folder, 'set', 'a.jpg', ...words)).status, filesIn(folder)]).toEqual([2, ['a.jpg']]);
});

test('an anchor shifts all alike, so that it has the date', async () => {
  const folder = await folderWith({
    'a.jpg': picture({ taken: '2000:01:01 00:10:00' }),
    'b.jpg': picture({ taken: '2000:01:03 12:10:30' }),
    'undated.jpg': picture(),
  });
  const words = ['set', '.', '--date', '2019-07-04 14:30', '--anchor'];
  for (const anchor of ['undated.jpg', 'missing.jpg'])
    expect((await tintype(folder, ...words, anchor)).status).toBe(2);
  expect((await tintype(folder, ...words, 'b.jpg')).stdout).toContain('undated.jpg: it has no date to shift');
  expect(await json(folder, 'list')).toMatchObject([
    { taken: '2019-07-02T02:29:30' },
    { taken: '2019-07-04T14:30:00' },
    { dateSource: 'file' },
  ]);
  expect((await tintype(folder, 'set', '.', '--shift', '+500y', '-n')).stderr).toContain(
    '2 photos in the future',
  );
});
