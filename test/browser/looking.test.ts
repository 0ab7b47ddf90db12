import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addFiles, folderWith, snapshot } from '../support/folders.js';
import { numbered, smallLibrary } from '../support/library.js';
import { picture } from '../support/pictures.js';
import { cli, tintype } from '../support/program.js';
import { browse, inTerminal, keys, tintypeIn } from '../support/terminal.js';

const { enter, escape, down, right, pageDown, pageUp } = keys;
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
const pictureCount = (terminal, count) =>
  terminal.until(async () => (await terminal.pictures()).length === count);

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
  await pictureCount(terminal, 3);
  await terminal.after(`${enter}l${enter}`, 'forum.jpg');
  expect(terminal.text).toContain('1 Apr 2022');
});

test('Enter leads to the viewer and Esc back, and looking writes nothing', async () => {
  const library = await smallLibrary();
  const before = snapshot(library);
  const terminal = await browse(library);
  await terminal.after(`J${enter}${right}${enter}`, 'Trips › Oslo › opera.jpg');
  await terminal.untilQuarters('RGBY');
  await terminal.after(escape, /opera\.jpg +2024-06-02 10:00 +600×400 +2\/3/);
  terminal.press(escape, 'q');
  expect((await terminal.exited).exitCode).toBe(0);
  expect(snapshot(library)).toEqual(before);
});

test('paging runs on into the next album, and back to the end of the last', async () => {
  const terminal = await browse(await smallLibrary());
  await terminal.after(`J${enter}${pageDown}${pageDown}`, 'forum.jpg');
  await terminal.after(`${enter}${pageDown}`, 'Garden › rose.jpg');
  await terminal.after(pageUp + pageUp, 'Oslo › tower.jpg');
  await terminal.after('K', 'This is the first album with photos');
  expect(terminal.lines[0]).toContain('tower.jpg');
});

test('the grid scrolls, changes its tile size, and shows selection and kind', async () => {
  const terminal = await browse(await folderWith({ ...numbered('.', 60), 'n60.xmp': '' }));
  await terminal.after(`${enter}G`, '60/60');
  expect(terminal.text).not.toMatch(/\bn1\b/);
  await terminal.after('ggvll ', '3 selected');
  expect(terminal.text).toMatch(/✓ n1.*✓ n2.*✓ n3/);
  await terminal.after('--', /n1.*n2.*n3.*n4.*n5/);
  await terminal.after(keys.control('a'), '60 selected');
  await terminal.after(escape, () => !terminal.text.includes('selected'));
});

test('the viewer zooms to real pixels, pans, and shows details with a histogram', async () => {
  const exif = { IFD0: { Make: 'Acme', Model: 'One' }, IFD2: { ExposureTime: '1/250', FNumber: '28/10' } };
  const terminal = tintypeIn(await folderWith({ 'a.jpg': picture({ width: 1200, height: 800, exif }) }), [
    'a.jpg',
  ]);
  await terminal.untilQuarters('RGBY');
  await terminal.after('z', '100%');
  terminal.press('llllljjjjj');
  await terminal.untilQuarters('YYYY');
  await terminal.after('zi', '1/250 s · f/2.8');
  expect(terminal.text).toMatch(/█[^]*Acme One/);
  await terminal.untilQuarters('RGBY');
});

test('a slideshow moves on by itself', async () => {
  const terminal = await browse(await smallLibrary());
  await terminal.after('Js', /fjord\.jpg +slideshow/);
  await terminal.until('opera.jpg');
  await terminal.after('s', () => !terminal.lines[0].includes('slideshow'));
  expect(terminal.lines[0]).toContain('opera.jpg');
});

test('a file that cannot be read gets a tile with the cause', async () => {
  const terminal = await browse(await folderWith({ 'good.jpg': picture(), 'hollow.jpg': '' }));
  await terminal.after(`${enter}l`, /hollow\.jpg: .*empty/);
  expect(terminal.lines.slice(0, -2).join('\n')).toMatch(/empty[^]*hollow\.jpg/);
  await pictureCount(terminal, 2);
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
  await pictureCount(terminal, 2);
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

test('a library that is offline is shown from its index, and comes back by itself', async () => {
  const library = await smallLibrary();
  await tintype(library, 'tree');
  renameSync(library, `${library}-away`);
  const terminal = await browse('/', [library]);
  await terminal.until('offline');
  await terminal.after('Gkd', 'Nothing can be changed while the library is offline');
  expect(terminal.text).toContain('tulip');
  renameSync(`${library}-away`, library);
  await terminal.until(() => !terminal.text.includes('offline'));
  await pictureCount(terminal, 3);
});

test('the next run starts where the last one ended', async () => {
  const library = await smallLibrary();
  const first = await browse(library);
  first.press(`J${enter}llq`);
  await first.exited;
  const second = await browse(library);
  expect(second.status).toMatch(/^Oslo/);
  await second.after(enter, /tower\.jpg.*3\/3/);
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

test('search narrows as you type, points at a fault, and its results are an album like any other', async () => {
  const terminal = await browse(await smallLibrary());
  await terminal.after('/o', /“o” · 5 photos/);
  await terminal.after('sl', /“osl” · 3 photos · 1 album/);
  await terminal.after(' date:soon', /date:soon: /);
  await terminal.after(`${keys.control('u')}zebra`, 'Nothing matches');
  await terminal.after(`${keys.control('u')}date:2019${enter}l${enter}`, 'Garden › tulip.jpg');
  await terminal.after('qga', /tulip\.jpg.*2\/2/);
  expect(terminal.text).not.toContain('date:2019');
});

test('help tells how pictures are drawn, and : finds an action by its description', async () => {
  const terminal = await browse(await smallLibrary(), [], { kind: 'plain', columns: 80, rows: 24 });
  await terminal.after('?', 'Pictures: 256-colour blocks, as the terminal offers no picture protocol');
  expect(terminal.text).toContain('For sharp pictures use kitty');
  await terminal.after('G', 'ctrl-z');
  await terminal.after(`q:order of the albums${enter}`, 'Oldest albums first');
});

test('a key that cannot act says why', async () => {
  const library = await smallLibrary();
  const before = snapshot(library);
  const terminal = await browse(library, ['--read-only']);
  await terminal.after('z', '"real-pixels" works in the viewer');
  await terminal.after('w', 'w does nothing here');
  await terminal.after(`J${enter}d`, 'started with --read-only');
  expect(snapshot(library)).toEqual(before);
});

test('a search that starts before a new library has been read covers all of it in the end', async () => {
  const albums = Array.from({ length: 30 }, (_, index) =>
    numbered(`Album ${index}`, 10, { width: 8, height: 8 }),
  );
  const terminal = tintypeIn(await folderWith(Object.assign({}, ...albums)), ['--graphics', 'none']);
  await terminal.until('? help');
  await terminal.after('/jpg', /“jpg” · 300 photos *\n/);
  expect(terminal.text).not.toContain('still reading');
});

test('keys can be rebound in the settings, and a wrong binding is named', async () => {
  const library = await smallLibrary();
  await tintype(library, 'config', 'keys', JSON.stringify({ search: ['j'], 'flip-ordr': ['F'] }));
  const terminal = await browse(library);
  expect(terminal.status).toContain('The nearest is flip-order');
  expect(terminal.lines.at(-1)).toContain('j search');
  await terminal.after(`${down}jrose`, '“rose” · 1 photo');
});

test('with --print-selection it is a picker inside a pipeline', async () => {
  const library = await smallLibrary();
  const command = '"$0" "$1" --print-selection < /dev/null | cat > "$TINTYPE_HOME/picked"';
  const terminal = inTerminal(library, ['sh', '-c', command, process.execPath, cli]);
  await terminal.until('q print selection');
  terminal.press(`J${enter} ll q`);
  await terminal.exited;
  expect(readFileSync(join(process.env.TINTYPE_HOME, 'picked'), 'utf8')).toBe(
    'Trips/Oslo/fjord.jpg\nTrips/Oslo/tower.jpg\n',
  );
});

test('without a terminal, the default command prints the tree', async () => {
  const library = await smallLibrary();
  const { stdout, status } = await tintype(library);
  expect([status, stdout]).toEqual([0, (await tintype(library, 'tree')).stdout]);
});
