import { once } from 'node:events';
import { linkSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { folderWith } from '../../support/folders.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { json, launch, tintype } from '../../support/program.js';
import { tintypeIn } from '../../support/terminal.js';

/** More than are printed at one go. The last alone is wide and rated. */
const count = 2100;
let folder;
beforeAll(async () => {
  const last = picture({ taken: '2021:01:01 00:00:00', width: 1000, xmp: xmpPacket('xmp:Rating="2"') });
  folder = await folderWith({ 'n1.jpg': picture({ taken: '2020:01:01 00:00:00' }), 'Last/last.jpg': last });
  mkdirSync(join(folder, 'Last/Empty'));
  for (let index = 2; index < count; index++) linkSync(join(folder, 'n1.jpg'), join(folder, `n${index}.jpg`));
});

test('a long list is one JSON document, and its columns line up from first to last', async () => {
  const paths = [...Array.from({ length: count - 1 }, (_, index) => `n${index + 1}.jpg`), 'Last/last.jpg'];
  expect((await tintype(folder, 'list')).lines).toEqual(paths);
  expect((await json(folder, 'list')).map(({ path }) => path)).toEqual(paths);
  const { lines } = await tintype(folder, 'list', '--long');
  expect(new Set(lines.map((line, index) => line.indexOf(paths[index]))).size).toBe(1);
});

test.each([['list Last'], ['search last'], ['search nothing']])(
  'on a terminal, %s --json is indented',
  async (command) => {
    const terminal = tintypeIn(folder, [...command.split(' '), '--json', '--quiet']);
    await terminal.exited;
    const expected = JSON.stringify(await json(folder, ...command.split(' ')), undefined, 2);
    expect(terminal.output.replaceAll('\r', '')).toBe(`${expected}\n`);
  },
);

test('a reader that has had enough ends it, with no complaint', async () => {
  const { child, finished } = launch(folder, ['list', '--json']);
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await finished).toMatchObject({ status: 0, stderr: '' });
});
