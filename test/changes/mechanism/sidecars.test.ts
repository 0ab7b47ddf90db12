import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, snapshot } from '../../support/folders.js';
import { movie, raw } from '../../support/media/cameras.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { exiftool, json, testWith, tintype } from '../../support/program.js';

testWith('exiftool')(
  "a sidecar's copy of the orientation follows its picture, and a RAW file's stays its own",
  async () => {
    const sidecar = xmpPacket('xmlns:t="http://ns.adobe.com/tiff/1.0/" t:Orientation="6"');
    const folder = await folderWith({
      'a.jpg': picture({ orientation: 6, taken: '2019:06:01 12:00:00' }),
      'a.jpg.xmp': sidecar,
      'a.nef': raw('nef', { orientation: 6 }),
      'a.xmp': sidecar,
    });
    const after = async (...words) => {
      await tintype(folder, ...words, 'a.jpg');
      return ['a.jpg', 'a.jpg.xmp', 'a.xmp'].map((name) => exiftool(join(folder, name)).Orientation);
    };
    expect(await after('rotate')).toEqual([3, 3, 3]);
    expect(await after('edit', '--sharpen')).toEqual([1, 1, 3]);
    expect(await after('revert')).toEqual([3, 3, 3]);
  },
);

testWith('exiftool')('the tag trees that darktable, Lightroom and digiKam read follow the tags', async () => {
  const folder = await folderWith({ 'a.jpg': picture() });
  const sidecar = join(folder, 'a.jpg.xmp');
  const written = {
    Subject: 'Ann,Oslo',
    HierarchicalSubject: 'People|Ann,Places|Oslo',
    TagsList: 'People/Ann,Places/Oslo',
  };
  execFileSync('exiftool', [
    '-sep',
    ',',
    ...Object.entries(written).map((pair) => `-${pair.join('=')}`),
    sidecar,
  ]);
  await tintype(folder, 'set', 'a.jpg', '--untag', 'ann', '--tag', 'snow');
  expect(exiftool(sidecar)).toMatchObject({
    Subject: ['Oslo', 'snow'],
    HierarchicalSubject: ['Places|Oslo', 'snow'],
    TagsList: ['Places/Oslo', 'snow'],
  });
});

test.each([
  ['IMG-20201018-WA0007.jpg', () => ({}), '2020-10-18T00:00:00'],
  [
    '20201018_101500.jpg',
    (name) => ({ [`${name}.xmp`]: xmpPacket('xmp:Rating="4"') }),
    '2020-10-18T10:15:00',
  ],
  [
    '20211216_204810.mp4',
    (name) => ({ [name]: movie({ created: '2021-12-17T02:48:13' }) }),
    '2021-12-16T20:48:13',
  ],
])('%s keeps its date when it is renamed, and that can be undone', async (name, more, taken) => {
  const folder = await folderWith({ [name]: picture(), ...more(name) });
  const before = snapshot(folder);
  await tintype(folder, 'rename', name, 'party');
  expect(await json(folder, 'list')).toMatchObject([{ path: `party${name.slice(-4)}`, taken }]);
  await tintype(folder, 'undo');
  expect(snapshot(folder)).toEqual(before);
});
