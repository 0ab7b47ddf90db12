import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, snapshot } from '../../support/folders.js';
import { picture, sizeOf, xmpPacket } from '../../support/pictures.js';
import { json, tintype } from '../../support/program.js';
import { browse, keys, tintypeIn } from '../../support/terminal.js';

const library = () =>
  folderWith({
    'lib/a.jpg': picture({ taken: '2019:06:01 12:00:00', width: 600, height: 400 }),
    'lib/a.jpg.xmp': xmpPacket(
      'xmp:Rating="5"',
      '<dc:subject><rdf:Bag><rdf:li>kids</rdf:li></rdf:Bag></dc:subject>',
    ),
  });

test.each([
  ['delete lib --where tag:kids rating:1', "--where 'tag:kids rating:1'"],
  ['delete --where tag:kids -tag:keep lib', "--where 'tag:kids -tag:keep'"],
  ['delete lib --where tag:kids blurry', "--where 'tag:kids blurry'"],
  ['move lib --into x --where NOT tag:keep', "--where 'NOT tag:keep'"],
  ['rotate lib rating<2', "--where 'rating<2'"],
  ['set lib --tag -n', '--tag=-n'],
  ['set lib --date 03.04.1998', '1998-04-03 or 1998-03-04'],
])('"%s" does nothing, and shows what to write', async (words, remedy) => {
  const folder = await library();
  const before = snapshot(folder);
  expect(await tintype(folder, ...words.split(' '))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(remedy),
  });
  expect(snapshot(folder)).toEqual(before);
});

test.each([
  ['edit lib --crop 4x6', 'write 4:6', '600×400 → 4×6'],
  ['edit lib --resize 50', 'write 50%', '600×400 → 50×33'],
  ['export lib --size 4x6 --out out', '4×6 pixels', '600×400 → 4×3'],
  ['set lib --shift +1y6m', 'write +1y6mo', '2019-06-01 12:00:00 → 2020-06-01 12:06:00'],
  ['set lib --tag kids,beach', '--tag kids --tag beach', 'Updated'],
  ['set lib --date 2412', 'in the future', '→ 2412'],
])('in a script, "%s" is done, with a warning and the result', async (words, warning, result) => {
  expect(await tintype(await library(), ...words.split(' '))).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(warning),
    stdout: expect.stringContaining(result),
  });
});

test.each([
  [['delete', 'lib', '--where', '-tag:kdis'], 'no photo has tag:kdis'],
  [['delete', 'lib', '--where', 'NOT kids or work'], 'or is sought as a word'],
  [['set', 'lib', '--caption', 'Our', 'first', 'day'], "--caption 'Our first day'"],
])('a terminal is asked about %j', async (words, doubt) => {
  const folder = await library();
  const before = snapshot(folder);
  const terminal = tintypeIn(folder, words);
  await Promise.race([terminal.until('Go on all the same?'), terminal.exited]);
  terminal.press(keys.enter);
  expect([(await terminal.exited).exitCode, snapshot(folder)]).toEqual([2, before]);
  expect((await tintype(folder, ...words)).stderr).toContain(doubt);
});

test('a terminal is asked first', async () => {
  const folder = await library();
  for (const [answer, exitCode, size] of [
    ['', 2, '600x400'],
    ['y', 0, '4x6'],
  ]) {
    const terminal = tintypeIn(folder, ['edit', 'lib', '--crop', '4x6']);
    await terminal.until('Go on all the same?');
    terminal.press(answer, keys.enter);
    expect(await terminal.exited).toMatchObject({ exitCode });
    expect(await sizeOf(join(folder, 'lib/a.jpg'))).toBe(size);
  }
});

test('and so is the browser', async () => {
  const folder = await library();
  const terminal = await browse(join(folder, 'lib'), ['--graphics', 'none']);
  await terminal.after(`${keys.enter}D+1y6m${keys.enter}`, '6m means 6 minutes');
  await terminal.after(`no${keys.enter}`, 'Changed the date');
  expect(await json(folder, 'list')).toMatchObject([{ taken: '2020-12-01T12:00:00' }]);
});
