import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync } from 'node:zlib';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { be32, bytesOf, tiff } from '../../../fixtures/exif.js';
import { checksum, folderWith } from '../../support/folders.js';
import { box, jxlCodestream, jxlInBoxes, madeBy } from '../../support/media/rare.js';
import { picture, quarters, quartersOf, sizeOf, xmpPacket } from '../../support/pictures.js';
import { json, runEach, testWith, tintype } from '../../support/program.js';

const taken = '2019:06:01 12:00:00';
const turned = () => madeBy('cjxl in.jpg', { 'in.jpg': picture({ taken, orientation: 6 }) }, 'out.jxl');

/** Options under which the program finds only these others. */
async function withOnly(...programs) {
  const PATH = await folderWith();
  for (const name of programs) symlinkSync(execFileSync('which', [name]).toString().trim(), join(PATH, name));
  return { env: { PATH } };
}

test('it is listed, sized and dated with no decoder, and says what it needs to be shown', async () => {
  const stream = jxlCodestream(6);
  const blocks = {
    Exif: bytesOf(be32(0), tiff({ 0x8769: { below: { 0x9003: taken } } })),
    'xml ': xmpPacket('xmp:Rating="4"'),
  };
  const folder = await folderWith({
    'bare 2018-03-04.jxl': jxlCodestream(1),
    'boxes.jxl': jxlInBoxes(...Object.entries(blocks).map((block) => box(...block)), box('jxlc', stream)),
    'brotli.jxl': jxlInBoxes(
      box('jxlp', be32(0), stream.subarray(0, 3)),
      box('jxlp', be32(0x80000001), stream.subarray(3)),
      ...Object.entries(blocks).map(([type, content]) => box('brob', type, brotliCompressSync(content))),
    ),
    'not a picture.dat': stream,
  });
  const tagged = { format: 'jxl', width: 64, height: 96, taken: '2019-06-01T12:00:00', rating: 4 };
  expect(await json(folder, 'list')).toMatchObject([
    { width: 96, height: 64, taken: expect.stringMatching(/^2018-03-04/) },
    tagged,
    tagged,
  ]);
  for (const command of ['thumbs', 'export']) {
    const { status, stdout, stderr } = await tintype(
      folder,
      command,
      'boxes.jxl',
      '--out',
      command,
      await withOnly(),
    );
    expect([status, stdout + stderr]).toEqual([
      0,
      expect.stringMatching(/unsupported without djxl.*Install the libjxl-tools/),
    ]);
  }
});

testWith('cjxl', 'djxl')('djxl shows it upright, and with its transparency', async () => {
  const clear = quarters().ensureAlpha(0.5).png().toBuffer();
  const folder = await folderWith({
    'a.jxl': turned(),
    'b.jxl': madeBy('cjxl in.png', { 'in.png': clear }, 'out.jxl'),
  });
  await runEach(folder, 'export . --format png --out out');
  expect([await quartersOf(join(folder, 'out/a.png')), await sizeOf(join(folder, 'out/a.png'))]).toEqual([
    'BRYG',
    '64x96',
  ]);
  expect((await sharp(join(folder, 'out/b.png')).stats()).channels[3].mean).toBeCloseTo(128, -1);
});

testWith('cjxl', 'ffmpeg')('so does ffmpeg, where there is no djxl', async () => {
  const folder = await folderWith({ 'a.jxl': turned() });
  const { stderr } = await tintype(folder, 'export', 'a.jxl', '--out', 'out', await withOnly('ffmpeg'));
  if (execFileSync('ffmpeg', ['-hide_banner', '-decoders']).includes('jpegxl'))
    expect(await quartersOf(join(folder, 'out/a.jpg'))).toBe('BRYG');
  else expect(stderr).toContain('without djxl');
});

testWith('cjxl', 'djxl')(
  'it is never rewritten, and does not keep the JPEG beside it from being turned',
  async () => {
    const jxl = await turned();
    const folder = await folderWith({ 'a.jxl': jxl, 'b.jxl': jxl, 'b.jpg': picture({ taken }) });
    const before = checksum(join(folder, 'a.jxl'));
    expect(await tintype(folder, 'rotate', 'a.jxl')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('edit --angle'),
    });
    await runEach(folder, 'rotate b.jpg', 'edit a.jxl --angle 90');
    expect(await quartersOf(join(folder, 'a-edited.jpg'))).toBe('YBGR');
    for (const name of ['a.jxl', 'b.jxl']) expect(checksum(join(folder, name))).toBe(before);
  },
);
