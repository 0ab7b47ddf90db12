import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { addFiles, folderWith } from '../../support/folders.js';
import { numbered, smallLibrary } from '../../support/library.js';
import { picture } from '../../support/pictures.js';
import { browse, expectPictures, keys, tintypeIn } from '../../support/terminal.js';

const { enter, escape } = keys;
const treeOf = (terminal) =>
  terminal.lines
    .slice(2, -2)
    .map(
      (line) =>
        line
          .split('│')[0]
          .trim()
          .split(/\s{2,}/)[0],
    )
    .filter(Boolean);

test('the tree lists albums newest first, folds, and flips its order', async () => {
  const terminal = await browse(await smallLibrary());
  expect(treeOf(terminal)).toEqual(['▾ Trips', 'Oslo', 'Rome', 'Garden', 'Empty']);
  expect(terminal.text).toMatch(/Trips +2024-06-03 4/);
  await terminal.after('jjjhho', 'Oldest albums first');
  expect(treeOf(terminal)).toEqual(['Garden', '▸ Trips', 'Empty']);
  await terminal.after('l', '▾ Trips');
  expect(treeOf(terminal)).toEqual(['Garden', '▾ Trips', 'Rome', 'Oslo', 'Empty']);
});

test('an album of albums shows their covers as named tiles, which open', async () => {
  const terminal = await browse(await smallLibrary());
  await terminal.after('j', /Oslo\/.*Rome\//);
  expect(terminal.text).toContain('Apr 2022 – Jun 2024');
  await expectPictures(terminal, 3);
  await terminal.after(`${enter}l${enter}`, 'forum.jpg');
  expect(terminal.text).toContain('1 Apr 2022');
});

test('the grid scrolls, changes its tile size, and shows selection and kind', async () => {
  const terminal = await browse(await folderWith({ ...numbered('.', 60), 'n60.xmp': '' }));
  await terminal.after(`${enter}G`, '60/60');
  expect(terminal.text).not.toMatch(/\bn1\b/);
  await terminal.after('ggvll ', '3 selected');
  expect(terminal.text).toMatch(/✓ n1.*✓ n2.*✓ n3/);
  await terminal.after('--', /n1.*n2.*n3.*n4.*n5/);
  await terminal.after(keys.control('a'), '60 selected');
  await terminal.idle(escape);
  expect(terminal.text).not.toContain('selected');
});

test('a file that cannot be read gets a tile with the cause', async () => {
  const terminal = await browse(await folderWith({ 'good.jpg': picture(), 'hollow.jpg': '' }));
  await terminal.after(`${enter}l`, /hollow\.jpg: .*empty/);
  expect(terminal.lines.slice(0, -2).join('\n')).toMatch(/empty[^]*hollow\.jpg/);
  await expectPictures(terminal, 2);
});

test('odd names line up, and send nothing to the terminal', async () => {
  const names = ['-dash', 'new\nline', 'esc\x1b[31m\x1b]0;title\x07', '写真のアルバム', '🎉 party'];
  const library = await folderWith(
    Object.fromEntries(
      names.map((name) => [`${name}/${name}.jpg`, picture({ taken: '2020:01:01 10:00:00' })]),
    ),
  );
  const latin = Buffer.concat([Buffer.from(`${library}/caf`), Buffer.of(0xe9)]);
  mkdirSync(latin);
  writeFileSync(
    Buffer.concat([latin, Buffer.from('/a.jpg')]),
    await picture({ taken: '2021:01:01 10:00:00' }),
  );
  const terminal = await browse(library);
  await terminal.after('j', /café.*1 photo/);
  await expectPictures(terminal, 2);
  const rows = [1, 2, 3, 4, 5, 6, 7];
  expect(rows.map((row) => terminal.cell(34, row).getChars()).join('')).toBe('│││││││');
  expect(rows.map((row) => terminal.cell(21, row).getChars()).join('')).toBe('2222222');
  expect(terminal.text).toContain('new␊line');
  expect(terminal.output).not.toContain('\x1b]0;');
});

test('a folder dropped into the library appears in its place, and the cursor stays on its album', async () => {
  const library = await smallLibrary();
  const terminal = await browse(library);
  await terminal.after('Gk', 'rose');
  await addFiles(library, { 'Picnic/a.jpg': picture({ taken: '2021:01:01 10:00:00' }) });
  await terminal.until('Picnic');
  expect(treeOf(terminal)).toEqual(['▾ Trips', 'Oslo', 'Rome', 'Picnic', 'Garden', 'Empty']);
  expect(terminal.status).toMatch(/^Garden/);
  await addFiles(library, { 'Garden/lily.jpg': picture({ taken: '2019:05:03 10:00:00' }) });
  await terminal.until('lily');
});

test('an empty library says what to do next', async () => {
  const terminal = tintypeIn(await folderWith());
  await terminal.until('There are no photos in this folder');
  expect(terminal.text).toContain('to import');
});

test('the mouse chooses albums, opens photos and scrolls', async () => {
  const terminal = await browse(await smallLibrary());
  const clickOn = (text) => keys.click(terminal.find(text).left, terminal.find(text).top);
  await terminal.after(clickOn('Garden'), 'tulip');
  await terminal.after(clickOn('tulip') + clickOn('tulip'), 'Garden › tulip.jpg');
  await terminal.after(`q${keys.wheelDown(3, 5)}`, 'This album is empty');
  expect(terminal.status).toMatch(/^Empty/);
});
