import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { layOut } from '../../../source/sharing/print/layouts/layout.js';
import {
  layouts,
  paperSizes,
  papers,
  printOf,
  printSizes,
  usualPaper,
} from '../../../source/sharing/print/sizes.js';

const close = 0.01;
const side = fc.integer({ min: 1, max: 12_000 });
const pixels = fc.oneof(
  fc.record({ width: side, height: side }),
  fc
    .constantFrom([6000, 4000], [4000, 6000], [4032, 3024], [3024, 4032], [2500, 2000], [900, 900])
    .map(([width, height]) => ({ width, height })),
);
const setups = (...among) =>
  fc.record({
    size: fc.constantFrom(...printSizes),
    layout: fc.constantFrom(...among),
    paper: fc.constantFrom(...papers),
    dpi: fc.constantFrom(150, 300, 1200),
  });

const sheetsOf = (photos, setup) =>
  layOut(
    photos.map((photo, index) => ({ ...printOf(photo, setup), index })),
    setup,
  );

/** Checks something of any photos in any setup of these layouts. */
const always = (among, check) =>
  fc.assert(
    fc.property(fc.array(pixels, { minLength: 1, maxLength: 25 }), setups(...among), (photos, setup) => {
      check(sheetsOf(photos, setup), photos, setup);
    }),
    { numRuns: 150 },
  );

const distance = (a, b) =>
  Math.max(a.x - b.x - b.width, b.x - a.x - a.width, a.y - b.y - b.height, b.y - a.y - a.height);
const leastDistance = (boxes) =>
  Math.min(...boxes.flatMap((a, at) => boxes.slice(at + 1).map((b) => distance(a, b))));
const boxesOf = ({ placed }) => placed.flatMap((place) => (place.caption ? [place, place.caption] : [place]));
const marginsOf = (sheet, boxes = boxesOf(sheet)) => ({
  left: Math.min(...boxes.map(({ x }) => x)),
  top: Math.min(...boxes.map(({ y }) => y)),
  right: sheet.page.width - Math.max(...boxes.map(({ x, width }) => x + width)),
  bottom: sheet.page.height - Math.max(...boxes.map(({ y, height }) => y + height)),
});

describe('every layout', () => {
  test('prints each photo once, in its own proportions', () => {
    always(layouts, (sheets, photos) => {
      const placed = sheets.flatMap((sheet) => sheet.placed).sort((a, b) => a.item.index - b.item.index);
      expect(placed.map(({ item }) => item.index)).toEqual([...photos.keys()]);
      placed.forEach(({ width, height, turned }, at) => {
        const ratio = turned ? height / width : width / height;
        expect(ratio / (photos[at].width / photos[at].height)).toBeCloseTo(1, 6);
      });
    });
  });

  test('stays an eighth of an inch inside the paper, with nothing on top of anything else', () => {
    always(layouts, (sheets, _photos, { paper }) => {
      for (const sheet of sheets) {
        expect(Object.values(sheet.page).sort()).toEqual(Object.values(paperSizes[paper]));
        expect(Math.min(...Object.values(marginsOf(sheet)))).toBeGreaterThan(9 - close);
        expect(leastDistance(boxesOf(sheet))).toBeGreaterThan(-close);
      }
    });
  });
});

describe('a standard size', () => {
  test('is covered with one dimension exact, unless the page is too small', () => {
    const standard = setups('pretty', 'max').filter(({ size }) => /\d/.test(size));
    fc.assert(
      fc.property(pixels, standard, (photo, setup) => {
        const { width, height, trim, shrunk } = printOf(photo, setup);
        const [short, long] = setup.size.split('x').map((inches) => inches * 72);
        if (shrunk) return void expect(trim).toBeUndefined();
        expect([trim.width, trim.height]).toEqual(photo.width > photo.height ? [long, short] : [short, long]);
        expect(Math.min(width - trim.width, height - trim.height)).toBeCloseTo(0, 6);
      }),
      { numRuns: 500 },
    );
  });

  test.each(papers)('of 8×10 is kept on %s for a phone photo either way up, but not for 3:2', (paper) => {
    const shrunk = ([width, height]) =>
      printOf({ width, height }, { size: '8x10', layout: 'pretty', paper, dpi: 300 }).shrunk ?? false;
    expect(
      [
        [4, 3],
        [3, 4],
        [5, 4],
        [3, 2],
      ].map(shrunk),
    ).toEqual([false, false, false, true]);
  });
});

test('pretty keeps photos upright, in order, captioned, centred and half an inch apart', () => {
  always(['pretty'], (sheets, photos) => {
    const placed = sheets.flatMap((sheet) => sheet.placed);
    expect(placed.map(({ item }) => item.index)).toEqual([...photos.keys()]);
    expect(placed.filter(({ turned, caption }) => turned || !caption)).toEqual([]);
    for (const sheet of sheets) {
      const { left, right, top, bottom } = marginsOf(sheet);
      expect(Math.abs(left - right) + Math.abs(top - bottom)).toBeLessThan(close);
      expect(leastDistance(sheet.placed)).toBeGreaterThan(36 - close);
    }
  });
});

describe('max', () => {
  test('keeps photos a quarter of an inch apart', () => {
    always(['max'], (sheets) => {
      for (const { placed } of sheets) expect(leastDistance(placed)).toBeGreaterThan(18 - close);
    });
  });

  test.each([
    ['4x6', 'letter', 6 / 4, 3],
    ['4x6', 'a4', 6 / 4, 2],
    ['3x5', 'letter', 5 / 3, 5],
    ['3x5', 'a4', 3 / 2, 4],
    ['5x7', 'letter', 7 / 5, 2],
  ])('fits the most %s prints on %s', (size, paper, ratio, most) => {
    const photos = Array.from({ length: 3 * most }, (_, at) =>
      at % 3 ? { width: 2100 * ratio, height: 2100 } : { width: 2100, height: 2100 * ratio },
    );
    const sheets = sheetsOf(photos, { size, paper, layout: 'max', dpi: 300 });
    expect(sheets.map(({ placed }) => placed.length)).toEqual([most, most, most]);
  });
});

test('the usual paper follows the locale', () => {
  expect(['en_US.UTF-8', 'fr-CA', 'en_GB', 'C', ''].map(usualPaper).join()).toBe('letter,letter,a4,a4,a4');
});
