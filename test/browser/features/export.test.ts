import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesIn, folderWith, snapshot } from '../../support/folders.js';
import { smallLibrary } from '../../support/library.js';
import { sizeOf } from '../../support/pictures.js';
import { testWith } from '../../support/program.js';
import { browse, keys } from '../../support/terminal.js';

const { enter, escape, down, right, control } = keys;

/** The browser, started in an empty folder, which is where exports go. It finds no printer or drive. */
async function besideLibrary(path = '') {
  const [library, out] = [await smallLibrary(), await folderWith()];
  const terminal = await browse(out, [library, '--graphics', 'none'], { env: { PATH: path } });
  return { library, out, terminal };
}

test('the selection is exported as the form says, and a bad value is refused in its field', async () => {
  const { library, out, terminal } = await besideLibrary();
  const before = snapshot(library);
  await terminal.after(`J${enter} G e${enter}${down}big${enter}`, 'Give a size in pixels');
  await terminal.after(`${control('u')}150${down}${right}${enter}`, 'Exported 2 photos to');
  expect(filesIn(out)).toEqual(['Oslo export/fjord.png', 'Oslo export/tower.png']);
  expect(await sizeOf(join(out, 'Oslo export/tower.png'))).toBe('75x150');
  expect(snapshot(library)).toEqual(before);
});

test('an album goes out for e-mail, as a gallery, as prints and as thumbnails', async () => {
  const { library, out, terminal } = await besideLibrary();
  await terminal.after(`Gkemail${enter}${enter}`, 'Exported 2 photos');
  await terminal.after(`egallery${enter}${enter}`, 'Published');
  await terminal.after(`eprint${enter}${enter}`, 'Printed 2 photos');
  await terminal.after('T', 'Made thumbnails of 2 photos');
  expect(filesIn(join(out, 'Garden export'))).toEqual(['rose.jpg', 'tulip.jpg']);
  expect(readFileSync(join(out, 'Garden gallery/index.html'), 'utf8')).toContain('<title>Garden');
  expect(readFileSync(join(out, 'Garden export.pdf'), 'latin1')).toMatch(/^%PDF[^]*\/DCTDecode/);
  expect(await sizeOf(join(library, 'Garden/thumbnails/rose.jpg'))).toBe('160x107');
});

test('an album is served for as long as its address is shown', async () => {
  const { terminal } = await besideLibrary();
  await terminal.after(`Gkeserve${enter}`, 'ssh -L');
  const [url] = /http:\S+/.exec(terminal.text);
  expect(await (await fetch(url)).text()).toContain('tulip');
  await terminal.after(escape, 'Stopped serving');
  await expect(fetch(url)).rejects.toThrow();
});

test('a way out whose program is missing says which to install', async () => {
  const { out, terminal } = await besideLibrary();
  await terminal.after(`Gkedisc${enter}${enter}`, /xorriso.*[Ii]nstall/);
  expect(filesIn(out)).toEqual([]);
});

testWith(
  'age',
  'age-keygen',
  'unzip',
)('archives open with unzip and age', async () => {
  const { out, terminal } = await besideLibrary();
  const run = (program, ...words) => execFileSync(program, words, { cwd: out, stdio: 'pipe' }).toString();
  run('age-keygen', '-o', 'key');
  await terminal.after(`Gkezip${enter}${enter}`, 'export.zip');
  await terminal.after(`eencrypted${enter}${down}one${down}two${enter}`, 'The two are not the same');
  const key = keys.paste(run('age-keygen', '-y', 'key'));
  await terminal.after(`${escape}eencrypted${enter}${down.repeat(3)}${key}${enter}`, /Exported .*zip\.age/);
  run('age', '--decrypt', '-i', 'key', '-o', 'opened.zip', 'Garden export.zip.age');
  for (const name of ['Garden export.zip', 'opened.zip'])
    expect(run('unzip', '-Z1', name)).toMatch(/rose\.jpg\n.*tulip\.jpg/);
});
