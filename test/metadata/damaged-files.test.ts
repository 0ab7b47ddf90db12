// Every parser of ours, on files that have been cut and altered: it gives an answer or an explained failure.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inMemory } from '../../source/metadata/containers/bytes.js';
import { embeddedIn } from '../../source/metadata/containers/embedded.js';
import { headerOf, readingOf } from '../../source/metadata/read.js';
import { turnedFile } from '../../source/metadata/rewrite/turn.js';
import { readXmp } from '../../source/metadata/xmp/read.js';
import { withProperties } from '../../source/metadata/xmp/write.js';
import { Failure } from '../../source/system/errors.js';
import { bitmap, iptcSegment, jpegWith, movie, raw, rawFormats } from '../support/media/cameras.js';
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
  mov: () => movie({ created: '2021-01-01T00:00:00', zoned: '2021-01-01T09:00:00+0900', brand: 'qt  ' }),
};

/** Structure lies near the ends of a file, and lengths break at their extremes. */
function damagedCopies(file) {
  const near = fc.nat(Math.min(file.length, 700) - 1);
  const place = fc.oneof(
    near,
    near.map((at) => file.length - 1 - at),
    fc.nat(file.length - 1),
  );
  const patch = fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 4 }),
    fc.constantFrom([0, 0, 0, 0], [0, 0, 0, 1], [0, 0, 0, 8], [255, 255, 255, 255], [127, 255, 255, 255]),
  );
  return fc
    .tuple(fc.array(fc.tuple(place, patch), { maxLength: 6 }), fc.option(place, { freq: 2 }))
    .map(([patches, cut]) => {
      const copy = Buffer.from(file);
      for (const [at, bytes] of patches) Buffer.from(bytes).copy(copy, at);
      return copy.subarray(0, cut ?? copy.length);
    });
}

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
