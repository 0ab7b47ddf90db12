import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addFiles, folderWith } from '../../support/folders.js';
import { smallLibrary } from '../../support/library.js';
import { json, tintype } from '../../support/program.js';

const name = 'config/config.json';
const file = () => join(process.env.TINTYPE_HOME, name);
const save = (content) => addFiles(process.env.TINTYPE_HOME, { [name]: content });

test('the library setting stands in for a path, a flag beats it, and --unset clears it', async () => {
  const [library, elsewhere] = [await smallLibrary(), await folderWith()];
  const photos = async (...words) => (await json(elsewhere, 'tree', ...words)).photos;
  await tintype(elsewhere, 'config');
  expect(existsSync(file())).toBe(false);
  await tintype(library, 'config', 'library', '.');
  expect(JSON.parse(readFileSync(file(), 'utf8'))).toEqual({ version: 1, library });
  expect([await photos(), await photos('--library', join(library, 'Garden'))]).toEqual([6, 2]);
  await tintype(elsewhere, 'config', 'library', '--unset');
  expect(await photos()).toBe(0);
});

test('a wrong key or value is refused, with what would be right', async () => {
  const folder = await folderWith();
  expect(await tintype(folder, 'config', 'libary')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('The nearest is library'),
  });
  expect(await tintype(folder, 'config', 'thumbnail-quality', '101')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('1 to 100'),
  });
});

const text = '{\n  "imagesFolder": "Fotos é"\n}\n';

test.each([
  ['with a byte-order mark and Windows line ends', `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['as UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
])('settings saved %s are read, and kept when another is set', async (_, content) => {
  await save(content);
  const folder = await folderWith();
  await tintype(folder, 'config', 'jobs', '3');
  expect(await json(folder, 'config')).toMatchObject({ imagesFolder: 'Fotos é', jobs: 3 });
});

test.each([
  ['{"jobs": 2,', 'not valid JSON'],
  ['{"version": 2}', 'newer tintype'],
])('the settings %s are named as the fault, and never overwritten', async (content, cause) => {
  await save(content);
  for (const words of [['tree'], ['config', 'jobs', '3']]) {
    expect(await tintype(await folderWith(), ...words)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(new RegExp(`config\\.json: .*${cause}`)),
    });
  }
  expect(readFileSync(file(), 'utf8')).toBe(content);
});
