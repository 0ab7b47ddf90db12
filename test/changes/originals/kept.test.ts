// The kept original of an edited photo outlasts every emptying, for as long as the photo may need it.
import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checksum, contentsBelow, folderWith } from '../../support/folders.js';
import { picture } from '../../support/pictures.js';
import { runEach, testWith, tintype } from '../../support/program.js';

const photo = (format = 'jpeg', seed = 0) => picture({ taken: '2019:06:01 12:00:00', format, seed });
const emptying = (library) => [`trash ${library} --empty -y`, `trash ${library} --originals --empty -y`];

async function expectRevert(folder, name, original) {
  await runEach(folder, `revert ${name} --library ${name.split('/')[0]}`);
  expect(checksum(join(folder, name))).toBe(original);
}

test('one in an album that was deleted before the album around it is spared', async () => {
  const folder = await folderWith({ 'L/2020/Trip/x.jpg': photo(), 'L/Best/': null });
  const original = checksum(join(folder, 'L/2020/Trip/x.jpg'));
  await runEach(folder, 'edit L/2020/Trip --pad 1');
  renameSync(join(folder, 'L/2020/Trip/x.jpg'), join(folder, 'L/Best/x.jpg'));
  await runEach(folder, 'delete L/2020/Trip', 'delete L/2020', 'trash L --empty -y');
  await expectRevert(folder, 'L/Best/x.jpg', original);
});

test.each([
  ['edit Family --pad 1', 'delete L/Project'],
  ['edit L --pad 1 --library L', 'delete L/Project/family --library L'],
])('one behind a link stays with its photo, through "%s" and "%s"', async (...commands) => {
  const folder = await folderWith({ 'Family/x.jpg': photo(), 'L/Project/': null });
  const original = checksum(join(folder, 'Family/x.jpg'));
  symlinkSync(join(folder, 'Family'), join(folder, 'L/Project/family'));
  await runEach(folder, ...commands, ...emptying('L'));
  await expectRevert(folder, 'Family/x.jpg', original);
});

test.each([
  ['a hidden folder', 'L/A', 'L/B/.private', 'move L/B --into M', 'M/B/.private/x.jpg', '--library L'],
  ['another album', 'L/A/x.jpg', 'L/B/x.jpg', 'move L/B/x.jpg --into M', 'M/x.jpg', ''],
])('one follows a photo that had been put in %s', async (_, from, to, move, name, flag) => {
  const folder = await folderWith({ 'L/A/x.jpg': photo(), 'L/B/': null, 'M/': null });
  const original = checksum(join(folder, 'L/A/x.jpg'));
  await runEach(folder, `edit L/A --pad 1 ${flag}`.trim());
  renameSync(join(folder, from), join(folder, to));
  await runEach(folder, `${move} --library L`, ...emptying('L'));
  await expectRevert(folder, name, original);
});

test.each(['webp', 'avif'])('a %s file that has been cut short may still need one', async (format) => {
  const name = `L/x.${format}`;
  const folder = await folderWith({ [name]: photo(format) });
  const original = checksum(join(folder, name));
  await runEach(folder, 'edit L --pad 1', 'trash L --empty -y');
  truncateSync(join(folder, name), statSync(join(folder, name)).size - 250);
  for (const words of ['export L --originals --out b.zip', `copy ${name} --into M`])
    expect((await tintype(folder, ...words.split(' '))).stderr).toContain('trash --originals');
  await tintype(folder, 'trash', 'L', '--originals', '--empty', '-y');
  expect(contentsBelow(join(folder, 'L'))).toContain(original);
});

testWith('exiftool')('an AVIF file that exiftool has rewritten still leads to its own', async () => {
  const folder = await folderWith({ 'L/x.avif': photo('avif') });
  const original = checksum(join(folder, 'L/x.avif'));
  await runEach(folder, 'edit L --pad 1');
  execFileSync('exiftool', ['-overwrite_original', '-Rating=5', join(folder, 'L/x.avif')]);
  await expectRevert(folder, 'L/x.avif', original);
});

test('one comes with a photo that an import puts beside the rest of it', async () => {
  const folder = await folderWith({
    ...Object.fromEntries(['L', 'old/A', 'old/B'].map((album) => [`${album}/a.png`, photo('png', 1)])),
    'old/B/a.jpg': photo(),
  });
  const original = checksum(join(folder, 'old/B/a.jpg'));
  await runEach(folder, 'set old/A --date 2000', 'edit old/B --pad 1', 'import old --into L');
  await expectRevert(folder, 'L/a.jpg', original);
});

testWith('xorriso')('whatever copies a damaged one says so', async () => {
  const folder = await folderWith({ 'L/x.jpg': photo() });
  await runEach(folder, 'edit L --pad 1');
  const kept = join(folder, 'L/.tintype/originals');
  appendFileSync(join(kept, readdirSync(kept)[0]), 'rot');
  for (const words of [
    'export L --originals --out b.zip',
    'export L --originals --out b',
    'disc L --out b.iso',
    'copy L/x.jpg --into M',
  ])
    expect((await tintype(folder, ...words.split(' '))).stderr, words).toContain('is damaged');
});

test.each([
  ['mv L/A/x.jpg L/B/x.jpg', 'import L --into M --move', 'M/x.jpg'],
  ['ln ../A/x.jpg L/B/x.jpg', 'copy L/B/x.jpg --into M', 'M/x.jpg'],
  ['ln ../A/x.jpg L/B/x.jpg', 'import L/B --into M', 'M/x.jpg'],
  ['ln ../../M L/A/far', 'move L/A/x.jpg --into L/A/far --library L', 'M/x.jpg'],
  ['mv L/A/x.jpg L/B/x.jpg', 'move L/A --into M --library L', 'L/B/x.jpg'],
])('after "%s" and "%s", %s needs nothing outside its own library', async (byHand, words, name) => {
  const folder = await folderWith({ 'L/A/x.jpg': photo(), 'L/B/': null, 'M/': null });
  const original = checksum(join(folder, 'L/A/x.jpg'));
  await runEach(folder, 'edit L/A --pad 1');
  const [verb, from, to] = byHand.split(' ');
  if (verb === 'mv') renameSync(join(folder, from), join(folder, to));
  else symlinkSync(from, join(folder, to));
  await runEach(folder, words);
  rmSync(join(folder, name.startsWith('M') ? 'L' : 'M'), { recursive: true });
  await expectRevert(folder, name, original);
});

test("one goes with a deleted photo when the album's trash does", async () => {
  const folder = await folderWith({ 'L/A/x.jpg': photo(), 'M/': null });
  const original = checksum(join(folder, 'L/A/x.jpg'));
  await runEach(folder, 'edit L --pad 1', 'delete L/A/x.jpg', 'move L/A --into M', ...emptying('L'));
  await runEach(folder, 'trash M --restore M/A/x.jpg');
  await expectRevert(folder, 'M/A/x.jpg', original);
});

test('one that is all that is left of an earlier archive can be imported', async () => {
  const folder = await folderWith({
    'L/x.jpg': photo(),
    'L/y.jpg': photo('jpeg', 1),
    'L/z.bin': Buffer.alloc(9999),
  });
  const original = checksum(join(folder, 'L/x.jpg'));
  const backUp = 'export L --originals --out B/b.zip';
  await runEach(folder, 'edit L/x.jpg --pad 1', backUp);
  rmSync(join(folder, 'L/.tintype'), { recursive: true });
  await runEach(folder, backUp, 'delete L/y.jpg', backUp);
  const rest = readdirSync(folder, { recursive: true }).find((name) => name.endsWith('b-rest.zip'));
  await runEach(folder, `import ${rest} --into L`);
  await expectRevert(folder, 'L/x.jpg', original);
});

test.each([
  ['L', ['edit L --pad 1', 'delete L/A/B', 'delete L/A']],
  ['L', ['edit L --pad 1', 'move L/A/B/x.jpg --into L/.private', 'delete L/.private/x.jpg']],
  ['M', ['edit L/A/B --pad 1', 'delete L/A/B/x.jpg L/y.jpg', 'rename L/A C', 'move L/C --into M']],
  ['L/A', ['edit L/A --pad 1 --library M', 'delete L/A/B/x.jpg --library M']],
])(
  'trash --originals %s lists none after %j, wherever the photo now lies',
  async (library, [edit, ...rest]) => {
    const folder = await folderWith({ 'L/A/B/x.jpg': photo(), 'L/y.jpg': photo('jpeg', 1), 'M/': null });
    await runEach(folder, edit, 'trash . --empty -y', ...rest);
    expect((await tintype(folder, 'trash', library, '--originals')).stdout).not.toMatch(/with no photo left/);
  },
);

test('but it lists one that has been carried to where its photo went', async () => {
  const folder = await folderWith({ 'L/x.jpg': photo(), 'M/': null });
  await runEach(folder, 'edit L --pad 1', 'trash L --empty -y', 'move L/x.jpg --into M');
  expect((await tintype(folder, 'trash', 'L', '--originals')).stdout).toMatch(/with no photo left/);
});

test("one in a hidden folder's own store is copied with the album", async () => {
  const folder = await folderWith({ 'L/A/.private/x.jpg': photo(), 'M/': null });
  const original = checksum(join(folder, 'L/A/.private/x.jpg'));
  await runEach(folder, 'edit L/A/.private/x.jpg --pad 1', 'copy L/A --into M');
  await expectRevert(folder, 'M/A/.private/x.jpg', original);
});

test('importing a backup again makes no second copy of one', async () => {
  const folder = await folderWith({ 'L/A/x.jpg': photo() });
  await runEach(folder, 'edit L --pad 1', 'export L --originals --out b.zip', 'import b.zip --into L');
  expect(readdirSync(join(folder, 'L/A'))).toEqual(['x.jpg']);
});

test("an import names its source's store only if that holds more than the originals that came along", async () => {
  const folder = await folderWith({ 'L/x.jpg': photo(), 'L/y.jpg': photo('jpeg', 1) });
  const report = async () => (await tintype(folder, 'import', 'L', '--into', 'M', '--move', '-n')).stdout;
  await runEach(folder, 'edit L --pad 1', 'trash L --empty -y');
  expect(await report()).not.toContain('.tintype');
  for (const words of ['delete L/y.jpg', 'trash L --empty -y']) {
    await runEach(folder, words);
    expect(await report()).toContain('Left behind L/.tintype');
  }
});

test('litter and a link that leads nowhere are no damaged photos', async () => {
  const folder = await folderWith({ 'L/A/x.jpg': photo(), 'L/A/.AppleDouble/x.jpg': 'fork', 'M/': null });
  await runEach(folder, 'edit L --pad 1');
  symlinkSync('gone.jpg', join(folder, 'L/A/link.jpg'));
  expect((await tintype(folder, 'copy', 'L/A', '--into', 'M')).stderr).toBe('');
});

test('one is not lone while the copy that went with its photo is damaged', async () => {
  const folder = await folderWith({ 'L/x.jpg': photo(), 'M/': null });
  await runEach(folder, 'edit L --pad 1', 'trash L --empty -y', 'move L/x.jpg --into M');
  const kept = join(folder, 'M/.tintype/originals');
  appendFileSync(join(kept, readdirSync(kept)[0]), 'rot');
  expect((await tintype(folder, 'trash', 'L', '--originals')).stdout).not.toMatch(/with no photo left/);
});

test('none is destroyed while a deleted album has a link to one that is offline', async () => {
  const folder = await folderWith({ 'L/x.jpg': photo(), 'L/A/y.jpg': photo('jpeg', 1) });
  const original = checksum(join(folder, 'L/x.jpg'));
  await runEach(folder, 'edit L/x.jpg --pad 1', 'delete L/x.jpg', 'trash L --empty -y');
  symlinkSync(join(folder, 'nas'), join(folder, 'L/A/share'));
  await runEach(folder, 'delete L/A');
  expect((await tintype(folder, 'trash', 'L', '--originals', '--empty', '-y')).status).toBe(1);
  expect(contentsBelow(join(folder, 'L'))).toContain(original);
});
