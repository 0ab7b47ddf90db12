// Every parser of ours, on files that have been cut and altered: it gives an answer or an explained failure.
import { brotliCompressSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inMemory, isPastTheEnd } from '../../source/metadata/containers/bytes.js';
import { embeddedIn } from '../../source/metadata/containers/embedded.js';
import { asStill } from '../../source/metadata/containers/iso-media/sequence.js';
import { lensInMakerNote } from '../../source/metadata/exif/lens.js';
import { headerOf, readingOf } from '../../source/metadata/read.js';
import { reframingByTurn } from '../../source/metadata/reframing.js';
import { turnedFile } from '../../source/metadata/rewrite/turn.js';
import { panoramaIn } from '../../source/metadata/xmp/panorama.js';
import { readXmp } from '../../source/metadata/xmp/read.js';
import { sidecarAfter, sidecarBeforeEdits } from '../../source/metadata/xmp/region-history.js';
import { withProperties } from '../../source/metadata/xmp/write.js';
import { asWindowsBmp } from '../../source/pictures/decode/os2-bmp.js';
import { plainPreviewIn } from '../../source/pictures/decode/plain-preview.js';
import { plainTiffOf } from '../../source/pictures/decode/tiff/unusual.js';
import { Failure } from '../../source/system/errors.js';
import { bitmap, iptcSegment, jpegWith, movie, raw, rawFormats } from '../support/media/cameras.js';
import { damagedCopies } from '../support/media/damage.js';
import {
  avifSequence,
  box,
  canonExif,
  floats,
  jxlCodestream,
  jxlInBoxes,
  olympusExif,
  os2Bitmap,
  otherRaws,
  tiffOf,
} from '../support/media/rare.js';
import { regionsPacket } from '../support/media/regions.js';
import { picture, xmpPacket } from '../support/pictures.js';
import { runs } from '../support/thorough.js';

const xmp = xmpPacket(
  'xmp:Rating="3"',
  '<dc:subject><rdf:Bag><rdf:li>a &amp; b</rdf:li></rdf:Bag></dc:subject>',
);
const tagged = (format) =>
  picture({
    format,
    taken: '2019:06:01 12:00:00',
    located: true,
    orientation: 6,
    xmp,
    width: 16,
    height: 16,
  });

const samples = {
  ...Object.fromEntries(
    ['png', 'webp', 'tiff', 'avif', 'gif'].map((format) => [format, () => tagged(format)]),
  ),
  ...Object.fromEntries(rawFormats.map((format) => [format, () => raw(format)])),
  jpeg: async () => jpegWith(await tagged('jpeg'), iptcSegment({ 55: '20190601', 25: ['a', 'b'] })),
  bmp: bitmap,
  jxl: () =>
    jxlInBoxes(box('brob', 'xml ', brotliCompressSync(xmp)), box('jxlp', '\0\0\0\0', jxlCodestream(6))),
  avifs: avifSequence,
  ...Object.fromEntries(
    ['samsung.srw', 'minolta.mrw', 'sigma.x3f'].map((name) => [
      name.split('.')[1],
      async () => (await otherRaws())[name],
    ]),
  ),
  mov: () => movie({ created: '2021-01-01T00:00:00', zoned: '2021-01-01T09:00:00+0900', brand: 'qt  ' }),
};

async function outcomeOf(work) {
  try {
    await work();
    return 'done';
  } catch (error) {
    if (error instanceof Failure) return 'refused';
    throw error;
  }
}

const numRuns = runs({ quick: 100, thorough: 300 });

test.each(Object.keys(samples))('a damaged %s file is read or refused', async (format) => {
  const outcomes = new Set();
  const read = async (file) => {
    const header = headerOf(inMemory(file), `a.${format}`);
    const { width = 0, captured } = readingOf(header);
    expect(width).toBeGreaterThanOrEqual(0);
    if (captured) expect(captured.taken).toMatch(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d$/);
    embeddedIn(inMemory(file), header.format);
    if (!rawFormats.includes(format)) await outcomeOf(() => turnedFile(file, 6, 1e12));
  };
  await fc.assert(
    fc.asyncProperty(
      damagedCopies(await samples[format]()),
      async (file) => void outcomes.add(await outcomeOf(() => read(file))),
    ),
    { numRuns },
  );
  expect([...outcomes].sort()).toEqual(['done', 'refused']);
});

test('a damaged sidecar is read as far as it goes, and is either updated or refused', async () => {
  await fc.assert(
    fc.asyncProperty(damagedCopies(Buffer.from(xmp)), async (file) => {
      await outcomeOf(() => readXmp(file.toString()));
      await outcomeOf(() =>
        expect(readXmp(withProperties(file.toString(), { 'xmp:Rating': '5' })).get('xmp:Rating')).toEqual([
          '5',
        ]),
      );
    }),
    { numRuns },
  );
});

const floating = (options) =>
  tiffOf({ 0x102: 32, 0x153: 3, 0x13d: 3 }, (colour) => floats(Float32Array, colour), options);
const lens = (file) => lensInMakerNote(inMemory(file));

/** As the program does, these run only on a picture that is small enough. */
const ifSmall = (decode) => (file) => {
  const { width = 0, height = 0 } = headerOf(inMemory(file), '').size ?? {};
  if (width * height < 100_000) decode(file);
};
const converted = ifSmall((file) => plainTiffOf(inMemory(file)));

const parts = {
  'a float TIFF': [() => floating({ deflate: true }), converted],
  'a TIFF in LZW': [
    () => picture({ format: 'tiff', width: 16, height: 16, options: { compression: 'lzw' } }),
    converted,
  ],
  'a TIFF in PackBits': [
    () => picture({ format: 'tiff', width: 16, height: 16, options: { compression: 'packbits' } }),
    converted,
  ],
  'a plain preview': [() => tiffOf({}, (colour) => colour), (file) => plainPreviewIn(inMemory(file))?.read()],
  'an OS/2 bitmap': [
    () => os2Bitmap({ header: 64, bits: 24, runs: true }),
    ifSmall(asWindowsBmp),
    isPastTheEnd,
  ],
  'a sequence': [avifSequence, ifSmall((file) => asStill(file, 'avif'))],
  "Canon's maker note": [
    () => canonExif({ 1: Array(26).fill(50), 0x95: 'EF50mm' }, { movedFrom: 700 }),
    lens,
    isPastTheEnd,
  ],
  "Olympus's maker note": [() => olympusExif('OLYMPUS\0II\x03\0', { 0x203: 'M.17mm' }), lens, isPastTheEnd],
};

test.each(Object.keys(parts))('%s that is damaged is decoded or refused', async (name) => {
  // Some leave it to their callers to explain a read past the end.
  const [make, decode, isLeftToCaller] = parts[name];
  const attempt = (file) =>
    outcomeOf(() => decode(file)).catch((error) => {
      if (!isLeftToCaller?.(error)) throw error;
      return 'refused';
    });
  await fc.assert(
    fc.asyncProperty(
      damagedCopies(await make()),
      async (file) => void expect(await attempt(file)).toMatch(/done|refused/),
    ),
    { numRuns },
  );
});

test('damaged regions and their history are moved as far as they can be read, or left alone', () => {
  const turn = reframingByTurn({ width: 96, height: 64 }, 6);
  const packet = regionsPacket(
    'xmlns:GPano="http://ns.google.com/photos/1.0/panorama/" GPano:FullPanoWidthPixels="96"',
  );
  const edited = sidecarAfter(packet, { ...turn, kept: { x: 0.25, y: 0.5, width: 0.5, height: 1 } });
  const digits = fc.array(fc.tuple(fc.nat(edited.length - 1), fc.constantFrom(...'0-e ,x')), {
    maxLength: 4,
  });
  const retyped = digits.map((changes) =>
    changes.reduce((file, [at, letter]) => file.fill(letter, at, at + 1), Buffer.from(edited)),
  );
  fc.assert(
    fc.property(fc.oneof(retyped, damagedCopies(Buffer.from(edited))), (file) => {
      const unknown = () => undefined;
      for (const text of [
        sidecarAfter(file.toString(), turn, unknown),
        sidecarBeforeEdits(file.toString(), unknown),
      ])
        expect(text ?? '').not.toMatch(/NaN|Infinity/);
      panoramaIn(file);
    }),
    { numRuns },
  );
});
