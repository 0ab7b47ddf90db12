// How pictures come out, seen in what export and thumbs write.
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { filesIn, folderWith } from '../support/folders.js';
import { colourAt, noise } from '../support/media/sharing.js';
import { picture, quarters, quartersOf, sizeOf } from '../support/pictures.js';
import { json, tintype } from '../support/program.js';
import { sample } from '../support/thorough.js';

/** Runs each way of rendering over a folder called `in`, and gives the files made, with their paths. */
async function renderings(files) {
  const folder = await folderWith(Object.fromEntries(files.map(([name, bytes]) => [`in/${name}`, bytes])));
  const ways = [
    ['export'],
    ['export', '--size=40'],
    ['export', '--max-bytes=9kB'],
    ['thumbs', '--size=30', '--size=50'],
  ];
  const made = [];
  for (const [at, [command, ...words]] of ways.entries())
    made.push(...(await json(folder, command, 'in', `--out=${at}`, ...words)).files);
  expect(made.map(({ status }) => status)).toEqual(Array(ways.length * files.length).fill('done'));
  return made.flatMap(({ outputs }) => outputs.map((name) => [name, join(folder, name)]));
}

const farthest = (colour, wanted) => Math.max(...colour.map((value, at) => Math.abs(value - wanted[at])));

/** What undoes each EXIF orientation: a mirror, then a clockwise turn. */
const storedAs = [
  [false, 0],
  [true, 0],
  [false, 180],
  [true, 180],
  [true, 270],
  [false, 270],
  [true, 90],
  [false, 90],
];

test('all eight orientations come out alike, in any format, with no tag left to turn them again', async () => {
  const files = ['jpeg', 'png', 'webp', 'tiff'].flatMap((format) =>
    storedAs.map(([mirror, angle], at) => [
      `${format}-${at + 1}.${format}`,
      quarters()
        .flop(mirror)
        .rotate(angle)
        .png()
        .toBuffer()
        .then((stored) =>
          sharp(stored)
            .withMetadata({ orientation: at + 1 })
            .toFormat(format)
            .toBuffer(),
        ),
    ]),
  );
  for (const [name, path] of await renderings(sample(files, 12, 'orientations'))) {
    const { orientation = 1, width, height } = await sharp(path).metadata();
    expect([name, orientation, width > height, await quartersOf(path)]).toEqual([name, 1, true, 'RGBY']);
  }
});

const flat = (background, channels = 3) => sharp({ create: { width: 96, height: 64, channels, background } });

test('Adobe RGB, Display P3, CMYK and 16-bit pictures have the right colours in sRGB', async () => {
  const wanted = [200, 60, 50];
  const colour = () => flat({ r: 200, g: 60, b: 50 });
  // The same colour, by the published matrix and gamma of Adobe RGB (1998), as a camera marks it: with no profile.
  const adobe = flat({ r: 173, g: 62, b: 53 }).withExif({
    IFD2: { ColorSpace: '65535' },
    IFD4: { InteroperabilityIndex: 'R03' },
  });
  const deepP3 = sharp(await colour().withIccProfile('p3').png().toBuffer(), { ignoreIcc: true });
  const files = [
    ['adobe.jpg', adobe.jpeg({ quality: 98 }).toBuffer()],
    ...['jpeg', 'png', 'webp', 'tiff', 'avif'].map((format) => [
      `p3-${format}.${format}`,
      colour()
        .withIccProfile('p3')
        .toFormat(format, format === 'png' ? {} : { quality: 98 })
        .toBuffer(),
    ]),
    ['cmyk.jpg', colour().withIccProfile('cmyk').toColourspace('cmyk').jpeg({ quality: 98 }).toBuffer()],
    ['deep.png', colour().toColourspace('rgb16').png().toBuffer()],
    ['deep-p3.png', deepP3.toColourspace('rgb16').keepIccProfile().png().toBuffer()],
    ['grey.png', flat({ r: 100, g: 100, b: 100 }).toColourspace('grey16').png().toBuffer()],
  ];
  expect(farthest(await colourAt(await files[1][1]), wanted)).toBeGreaterThan(10);
  for (const [name, path] of await renderings(files)) {
    // Inks can't hold a colour exactly. Read without their profile, they would be nearly 40 out.
    const allowed = name.includes('cmyk') ? 18 : 7;
    expect(
      farthest(await colourAt(path), name.includes('grey') ? [100, 100, 100] : wanted),
      name,
    ).toBeLessThan(allowed);
    expect((await sharp(path).metadata()).icc, name).toBeUndefined();
  }
});

test('transparency is laid on white in a JPEG, and kept in a PNG', async () => {
  const clear = () => flat({ r: 0, g: 0, b: 0, alpha: 0 }, 4);
  const files = ['png', 'webp', 'gif'].map((format) => [
    `${format}.${format}`,
    clear().toFormat(format).toBuffer(),
  ]);
  files.push(['grey.png', clear().toColourspace('grey16').png().toBuffer()]);
  for (const [name, path] of await renderings(files))
    expect(farthest(await colourAt(path), [255, 255, 255]), name).toBeLessThan(2);
  const folder = await folderWith({ 'a.webp': files[1][1] });
  await tintype(folder, 'export', 'a.webp', '--out', 'a.png');
  expect((await sharp(join(folder, 'a.png')).stats()).channels[3].max).toBe(0);
});

test('a JPEG that lacks only its end is read, and so is one with the wrong ending', async () => {
  const whole = await picture();
  const files = [
    ['cut.jpg', whole.subarray(0, -2)],
    ['raw.nef', whole],
    ['other.png', whole],
  ];
  for (const [name, path] of await renderings(files)) expect(await quartersOf(path), name).toBe('RGBY');
});

test.each(['export', 'thumbs'])('%s names each damaged file, and does the rest', async (command) => {
  const bad = {
    'in/cut.jpg': (await noise(400, 300).jpeg().toBuffer()).subarray(0, 2000),
    'in/half.png': (await noise(100, 100).png().toBuffer()).subarray(0, 9000),
    'in/empty.jpg': '',
    'in/text.jpg': 'Not a picture',
  };
  const folder = await folderWith({ ...bad, 'in/good.jpg': picture() });
  const { status, stdout, stderr } = await tintype(folder, command, 'in', '--out', 'out');
  expect([status, stdout]).toEqual([1, expect.stringContaining('4 failed')]);
  for (const name of Object.keys(bad)) expect(stderr).toContain(`${name}: `);
  expect(filesIn(join(folder, 'out'))).toEqual(['good.jpg']);
});

/** In a mid-grey JPEG with fitted tables every block is two zero bits, so one of any size is quick to make. */
async function greyScan(side) {
  const small = await flat('#808080').toColourspace('b-w').jpeg().toBuffer();
  const frame = small.indexOf(Buffer.of(0xff, 0xc0));
  small.writeUInt16BE(side, frame + 5);
  small.writeUInt16BE(side, frame + 7);
  const head = small.subarray(0, small.indexOf(Buffer.of(0xff, 0xda)) + 10);
  return Buffer.concat([head, Buffer.alloc(Math.ceil((side / 8) ** 2 / 4)), Buffer.of(0xff, 0xd9)]);
}

test('a 17,000×17,000 scan is scaled in little memory, and at full size is refused with the limit', async () => {
  const folder = await folderWith({ 'scan.jpg': greyScan(17_000) });
  const node = [
    '--import',
    'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))',
  ];
  const { stderr } = await tintype(folder, 'export', 'scan.jpg', '--size=1000', '--out=small.jpg', { node });
  expect(await sizeOf(join(folder, 'small.jpg'))).toBe('1000x1000');
  expect(Number(stderr)).toBeLessThan(250_000);
  const whole = await tintype(folder, 'export', 'scan.jpg', '--out=whole.jpg');
  expect(whole).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/limit of \d+ million pixels.*--size/),
  });
});
