// A sound file is never called damaged for lack of memory.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, onTestFinished, test } from 'vitest';
import { filesIn, folderWith } from '../support/folders.js';
import { numbered } from '../support/library.js';
import { heic } from '../support/media/cameras.js';
import { testWith, tintype } from '../support/program.js';
import { underLimit } from '../support/system/other-systems.js';
import { isThorough } from '../support/thorough.js';

const exporting = ['export', '--format', 'jpeg', '--size', '4000', '--out'];
const noMemory = (name) => expect.stringMatching(`${name}: there is not enough memory. Close other programs`);

describe.runIf(process.platform === 'linux')('under ulimit -v', () => {
  testWith('heif-enc')('a HEIC is decoded as ever, and a damaged one is still called so', async () => {
    const sound = await heic();
    const ruined = Buffer.from(sound).fill(0, sound.indexOf('mdat') + 4);
    const folder = await folderWith({ 'A/a.heic': sound, 'A/b.heic': ruined });
    await tintype(folder, ...exporting, 'free', 'A');
    const { stderr } = await tintype(folder, ...exporting, 'limited', 'A', underLimit('-v 4000000'));
    expect(stderr).toMatch(/^tintype: A\/b\.heic: .*damaged.*\n$/);
    expect(readFileSync(join(folder, 'limited/a.jpg'))).toEqual(readFileSync(join(folder, 'free/a.jpg')));
  });

  test.runIf(isThorough)('a scan with many jobs lists every photo', async () => {
    const albums = Array.from({ length: 60 }, (_, index) => numbered(`album-${index}`, 1));
    const folder = await folderWith(Object.assign({}, ...albums));
    const { status, lines } = await tintype(folder, 'list', '--jobs', '8', underLimit('-v 1500000'));
    expect([status, lines.length]).toEqual([0, 60]);
  });

  test.runIf(isThorough)(
    'a download, which cannot work there, gives the remedy and nothing else',
    async () => {
      // That much is known before any answer, so the server need not give one.
      const server = createServer().listen(0, '127.0.0.1');
      onTestFinished(() => server.close().closeAllConnections());
      await once(server, 'listening');
      const url = `http://127.0.0.1:${server.address().port}/a.jpg`;
      const { stderr } = await tintype(
        await folderWith(),
        'import',
        url,
        '--into',
        'A',
        underLimit('-v 4000000'),
      );
      expect(stderr).toMatch(/not enough memory.*NODE_OPTIONS=--disable-wasm-trap-handler/);
      expect(stderr).not.toContain('RangeError');
    },
  );
});

testWith('heif-enc')('a HEIC whose decoder is refused memory says so, and the next is decoded', async () => {
  const folder = await folderWith({ 'A/a.heic': heic({ width: 2000, height: 1500 }), 'A/b.heic': heic() });
  const node = ['--wasm-max-mem-pages=300'];
  const { status, stderr } = await tintype(folder, ...exporting, 'out', 'A', '--jobs', '1', { node });
  expect([status, stderr, filesIn(join(folder, 'out'))]).toEqual([1, noMemory('a.heic'), ['b.jpg']]);
});

test.runIf(isThorough && process.platform === 'linux').each([
  ['jpeg', 12_000, { progressive: true, chromaSubsampling: '4:4:4' }],
  ['png', 14_000, { progressive: true, compressionLevel: 1 }],
  ['avif', 7000, { effort: 0 }],
])('a %s that needs more memory than there is says so', async (format, side, options) => {
  const create = { width: side, height: side, channels: 3, background: 'teal' };
  const folder = await folderWith({
    [`a.${format}`]: sharp({ create }).toFormat(format, options).toBuffer(),
  });
  const { status, stderr } = await tintype(
    folder,
    ...exporting,
    'out',
    `a.${format}`,
    underLimit('-d 500000'),
  );
  expect([status, stderr]).toEqual([1, noMemory(format)]);
});
