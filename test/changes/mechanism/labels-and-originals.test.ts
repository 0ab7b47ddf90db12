// A photo's labels and its kept original stay with it, however it is reached and whatever else has its name.
import { execFileSync } from 'node:child_process';
import { readFileSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addFiles, filesIn, folderWith, snapshot } from '../../support/folders.js';
import { raw } from '../../support/media/cameras.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { json, runEach, testWith, tintype } from '../../support/program.js';

const taken = '2019:06:01 12:00:00';
const photo = (seed = 0, format = 'jpeg') => picture({ taken, seed, format });
const tagged = (tag, attributes = '') =>
  xmpPacket(attributes, `<dc:subject><rdf:Bag><rdf:li>${tag}</rdf:li></rdf:Bag></dc:subject>`);
const tagsIn = (folder, name) =>
  [
    .../<dc:subject>.*?<\/dc:subject>/s
      .exec(readFileSync(join(folder, name), 'utf8'))[0]
      .matchAll(/<rdf:li>(.*?)</g),
  ].map(([, tag]) => tag);

test('a second sidecar keeps the tags that only it has', async () => {
  const folder = await folderWith({ 'a.jpg': photo(), 'a.jpg.xmp': tagged('one'), 'a.xmp': tagged('two') });
  await runEach(folder, 'set a.jpg --tag new --untag one');
  expect([tagsIn(folder, 'a.jpg.xmp'), tagsIn(folder, 'a.xmp')]).toEqual([['new'], ['new', 'two']]);
});

test('and a merge takes those too', async () => {
  const folder = await folderWith({
    ...Object.fromEntries(['A', 'B'].map((album) => [`${album}/a.jpg`, photo()])),
    ...{ 'A/a.jpg.xmp': tagged('one'), 'A/a.xmp': tagged('two') },
    ...{ 'B/a.jpg.xmp': tagged('three'), 'B/a.xmp': tagged('four') },
  });
  await runEach(folder, 'duplicates --merge');
  expect((await json(folder, 'list'))[0].tags.sort()).toEqual(['four', 'one', 'three', 'two']);
});

test('a photo and a link to it are both labelled', async () => {
  const folder = await folderWith({ 'Trip/a.jpg': photo(), 'Best/': null });
  symlinkSync('../Trip/a.jpg', join(folder, 'Best/a.jpg'));
  await runEach(folder, 'set . --rating 4');
  expect(await json(folder, 'list')).toMatchObject([{ rating: 4 }, { rating: 4 }]);
});

test('the original of a photo edited through a link is kept with the photo', async () => {
  const folder = await folderWith({ 'A/a.jpg': photo(), 'Best/': null });
  const before = snapshot(join(folder, 'A'));
  symlinkSync('../A/a.jpg', join(folder, 'Best/a.jpg'));
  await runEach(folder, 'edit Best --pad 1', 'revert Best', 'undo', 'delete Best/a.jpg');
  await runEach(folder, 'trash Best --empty -y', 'trash Best --originals --empty -y', 'revert A');
  expect(snapshot(join(folder, 'A'))).toEqual(before);
});

test('identical undated photos each get their own date back from revert', async () => {
  const folder = await folderWith({ 'a.jpg': picture(), 'b.jpg': picture() });
  utimesSync(join(folder, 'a.jpg'), 5e8, 5e8);
  utimesSync(join(folder, 'b.jpg'), 6e8, 6e8);
  const before = snapshot(folder);
  await runEach(folder, 'edit . --pad 1', 'revert .');
  expect(snapshot(folder)).toEqual(before);
});

test("a copy's time is in the same millisecond as its source's, whichever way that is rounded", async () => {
  const fractions = ['000000000', '000499600', '000500000', '000999600', '123499100'];
  const folder = await folderWith(Object.fromEntries(fractions.map((name) => [`A/${name}.jpg`, photo()])));
  for (const name of fractions)
    execFileSync('touch', ['-d', `2026-01-01T00:00:00.${name}Z`, join(folder, `A/${name}.jpg`)]);
  await runEach(folder, 'copy A --into B', 'copy B/A --into C');
  const timesIn = (album) =>
    fractions
      .map((name) => statSync(join(folder, album, `${name}.jpg`)).mtimeMs)
      .map((time) => [Math.floor(time), Math.round(time)]);
  expect(timesIn('C/A')).toEqual(timesIn('A'));
});

testWith('exiftool')('revert says when labels were put inside the edited file', async () => {
  const folder = await folderWith({ 'a.jpg': photo(), 'b.jpg': photo(1) });
  await runEach(folder, 'edit . --pad 1');
  execFileSync('exiftool', ['-overwrite_original', '-XMP:Rating=4', join(folder, 'a.jpg')]);
  expect((await tintype(folder, 'revert', '.')).stderr).toMatch(/^[^\n]*a\.jpg: [^\n]*rating[^\n]*\n$/);
});

test('a picture that is imported apart from the rest of its photo keeps its own sidecar', async () => {
  const folder = await folderWith({
    ...{ 'lib/A/a.jpg': photo(), 'lib/A/a.png': photo(2, 'png') },
    ...{ 'card/a.jpg': photo(1), 'card/a.png': photo(2, 'png'), 'card/a.jpg.xmp': tagged('mine') },
  });
  await runEach(folder, 'import card --into lib/New --library lib');
  expect(filesIn(join(folder, 'lib'))).toEqual(['A/a.jpg', 'A/a.png', 'New/a.jpg', 'New/a.jpg.xmp']);
});

test.each([
  ['is unchanged', []],
  ['has been changed since', ['set lib --rating 1 --untag old']],
])("clearing a card that was imported leaves the library's sidecar, which %s", async (_, changes) => {
  const folder = await folderWith({
    'card/a.jpg': picture({ taken, exif: { IFD2: { OffsetTimeOriginal: '+01:00' } } }),
    'card/a.jpg.xmp': tagged('old', 'xmp:Rating="3" photoshop:DateCreated="2019-06-01T12:00:00.93"'),
  });
  await runEach(folder, 'import card --into lib', ...changes);
  const before = snapshot(join(folder, 'lib'));
  await runEach(folder, 'import card --into lib --move');
  expect([snapshot(join(folder, 'lib')), filesIn(join(folder, 'card'))]).toEqual([before, []]);
});

test("but the earlier labels of another photo that once had the name don't count", async () => {
  const folder = await folderWith({ 'lib/a.jpg': photo(), 'card/a.jpg': photo(1) });
  await runEach(folder, 'set lib --tag gran', 'set lib --rating 2', 'rename lib/a.jpg old');
  await runEach(folder, 'import card --into lib', 'set lib/a.jpg --rating 1', 'set card --tag gran');
  await runEach(folder, 'import card --into lib --move');
  expect(tagsIn(folder, 'lib/a.jpg.xmp')).toEqual(['gran']);
});

test("an import says what a duplicate's sidecar changes", async () => {
  const folder = await folderWith({
    ...{ 'lib/a.jpg': photo(), 'lib/a.jpg.xmp': tagged('one', 'xmp:Rating="1"') },
    ...{ 'card/a.jpg': photo(), 'card/a.jpg.xmp': tagged('two', 'xmp:Rating="3"') },
  });
  expect((await tintype(folder, 'import', 'card', '--into', 'lib', '--move')).stdout).toContain(
    'new to the photo: 3 stars, tag two',
  );
});

testWith('setfattr')('and names the attributes that go to the trash with a duplicate', async () => {
  const folder = await folderWith({ 'lib/a.jpg': photo(), 'card/a.jpg': photo() });
  execFileSync('setfattr', ['-n', 'user.xdg.tags', '-v', 'gran', join(folder, 'card/a.jpg')]);
  expect((await tintype(folder, 'import', 'card', '--into', 'lib', '--move')).stderr).toContain(
    'user.xdg.tags',
  );
});

test.each([
  ['move A/a.jpg --into B', 'B/a.xmp'],
  ['copy A --into B', 'B/A/a.jpg.xmp'],
  ['copy A --into B', 'B/A/a.jpg'],
])('"%s" is not undone once another program has written %s', async (words, name) => {
  const folder = await folderWith({ 'A/a.jpg': photo(), 'A/b.jpg': photo(1), 'B/': null });
  await runEach(folder, words);
  await addFiles(folder, { [name]: name.endsWith('xmp') ? tagged('later') : photo(2) });
  const before = snapshot(folder);
  expect([(await tintype(folder, 'undo')).status, snapshot(folder)]).toEqual([1, before]);
});

test('undo for one library does not take back a change to another', async () => {
  const folder = await folderWith({ 'A/a.jpg': photo(), 'B/b.jpg': photo(1) });
  await runEach(folder, 'delete A/a.jpg --library A', 'set B --rating 5 --library B');
  expect([(await tintype(folder, 'undo', '--library', 'A')).status, filesIn(folder)]).toEqual([
    1,
    ['B/b.jpg', 'B/b.jpg.xmp'],
  ]);
  await runEach(folder, 'undo --library B', 'undo --library A');
});

test('dry runs name the companions that would be deleted, and mark earlier versions', async () => {
  const folder = await folderWith({ 'a.jpg': photo(), 'a.dng': raw('dng') });
  expect((await tintype(folder, 'delete', 'a.jpg', '-n')).stdout).toContain('a.jpg: with a.dng');
  await runEach(folder, 'rotate a.jpg');
  expect((await tintype(folder, 'trash', '--empty', '-n')).stdout).toContain('a.jpg: an earlier version');
});
