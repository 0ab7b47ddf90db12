// Past a limit, the refusal names it. Each run is capped, at 200 MB of heap and 20 s of processor time.
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { folderWith } from '../support/folders.js';
import { jpegWith, segment } from '../support/media/cameras.js';
import { picture, xmpPacket } from '../support/pictures.js';
import { launch } from '../support/program.js';

const node = ['-c', 'ulimit -t 20; exec "$0" "$@"', process.execPath, '--max-old-space-size=200'];
const capped = (folder, ...words) => launch(folder, words, { executable: 'sh', node }).finished;

test('a picture with too many pixels is listed, and refused by what would decode it', async () => {
  const png = await picture({ format: 'png' });
  for (const at of [16, 20]) png.writeUInt32BE(60_000, at);
  png.writeUInt32BE(crc32(png.subarray(12, 29)), 29);
  const folder = await folderWith({ 'a.png': png });
  expect((await capped(folder, 'list', '--long')).stdout).toContain('60000×60000');
  for (const words of [['thumbs'], ['rotate'], ['edit', '--sharpen'], ['export', '--out', 'out']]) {
    expect(await capped(folder, ...words, 'a.png'), words[0]).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/a\.png: .*limit of/),
    });
  }
});

test('a huge sidecar and a file of endless parts are named, and the other photos are listed', async () => {
  const endless = jpegWith(await picture(), Buffer.concat(Array(220_000).fill(segment(0xe5))));
  const folder = await folderWith({ 'a.jpg': picture(), 'a.xmp': xmpPacket(), 'b.jpg': endless });
  truncateSync(join(folder, 'a.xmp'), 3e9);
  const { lines, stderr } = await capped(folder, 'list');
  expect([lines, stderr]).toEqual([
    ['a.jpg'],
    expect.stringMatching(/a\.xmp: .*limit of 16 MB.*\n.*b\.jpg: .*200000 parts/),
  ]);
});

test('entities and deep nesting in a sidecar cost nothing', async () => {
  const entities = Array.from(
    { length: 12 },
    (_, index) => `<!ENTITY e${index + 1} "${`&e${index};`.repeat(10)}">`,
  );
  const folder = await folderWith({
    'a.jpg': picture(),
    'a.xmp': `<!DOCTYPE x [<!ENTITY e0 "ha">${entities.join('')}]>${xmpPacket('', '<dc:description>&e12;</dc:description>')}`,
    'b.jpg': picture(),
    'b.xmp': xmpPacket('', '<dc:a>'.repeat(20_000) + '</dc:a>'.repeat(20_000)),
  });
  expect((await capped(folder, 'list')).lines).toEqual(['a.jpg', 'b.jpg']);
  const { signal, stderr } = await capped(folder, 'set', '.', '--rating', '1');
  expect([signal, stderr]).toEqual([null, expect.not.stringMatching(/call stack|TINTYPE_DEBUG/)]);
});

test('folders are entered 100 deep, and no further', async () => {
  const folder = await folderWith({
    [`${'d/'.repeat(100)}a.jpg`]: picture(),
    [`${'d/'.repeat(101)}b.jpg`]: picture(),
  });
  const { status, lines, stderr } = await capped(folder, 'list');
  expect([status, lines.length, stderr]).toEqual([1, 1, expect.stringContaining('limit of 100 folders')]);
});

test('no regular expression can hang a search, and a vast one is refused', async () => {
  const folder = await folderWith({ [`${'a'.repeat(200)}.jpg`]: picture() });
  expect(await capped(folder, 'search', '/^(a+)+b$/')).toMatchObject({ status: 0, stdout: '' });
  expect(await capped(folder, 'search', '/(abcdefgh){999}/')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('too large'),
  });
});
