// Photos turned and packed to use the fewest sheets, by the method of maximal free rectangles.
import type { Size } from '../../../system/settings/values.js';
import { fitsIn, inch, inset, leastMargin, slack, sidesSwapped } from '../sizes.js';
import { type PageBox, type Placed, type Sheet, centredSheet, sum } from './sheet.js';

const gap = inch / 4;
/** How many photos that don't fit are passed over in search of one that does. */
const lookAhead = 30;

/** The best sheets are two blocks: so many photos one way up, in rows or columns, and the rest the other way. */
interface Packing {
  tallFirst: boolean;
  inRows: boolean;
  firstBlock: number;
}

const packings: Packing[] = [Infinity, 1, 2, 3, 4, 6, 8, 9, 12].flatMap((firstBlock) =>
  [true, false].flatMap((tallFirst) => [true, false].map((inRows) => ({ tallFirst, inRows, firstBlock }))),
);

const right = (box: PageBox): number => box.x + box.width;
const bottom = (box: PageBox): number => box.y + box.height;

const contains = (outer: PageBox, inner: PageBox): boolean =>
  outer.x <= inner.x + slack &&
  outer.y <= inner.y + slack &&
  right(outer) >= right(inner) - slack &&
  bottom(outer) >= bottom(inner) - slack;

/** What is left of a free box once a photo, and the gap around it, is taken out. */
function remainsOf(free: PageBox, used: PageBox): PageBox[] {
  const [left, top] = [used.x - gap, used.y - gap];
  const [after, below] = [right(used) + gap, bottom(used) + gap];
  if (left >= right(free) || after <= free.x || top >= bottom(free) || below <= free.y) return [free];
  return [
    { ...free, width: left - free.x },
    { ...free, height: top - free.y },
    { ...free, x: after, width: right(free) - after },
    { ...free, y: below, height: bottom(free) - below },
  ].filter(({ width, height }) => width > slack && height > slack);
}

const maximal = (boxes: readonly PageBox[]): PageBox[] =>
  boxes.reduce<PageBox[]>(
    (kept, box) =>
      kept.some((other) => contains(other, box))
        ? kept
        : [...kept.filter((other) => !contains(box, other)), box],
    [],
  );

function fill<Item extends Size>(items: Iterable<Item>, room: Size, packing: Packing): Placed<Item>[] {
  const placed: Placed<Item>[] = [];
  let free: PageBox[] = [{ x: 0, y: 0, ...room }];
  let misses = 0;
  for (const item of items) {
    const wantsTall = packing.tallFirst === placed.length < packing.firstBlock;
    const turnFirst = wantsTall === item.width > item.height;
    const [placement] = [turnFirst, !turnFirst].flatMap((turn) => {
      const { width, height } = turn ? sidesSwapped(item) : item;
      const box = free.find((each) => fitsIn({ width, height }, each));
      return box ? [{ item, x: box.x, y: box.y, width, height, turned: turn }] : [];
    });
    if (!placement && ++misses > lookAhead) break;
    if (!placement) continue;
    placed.push(placement);
    free = maximal(free.flatMap((box) => remainsOf(box, placement)));
    free.sort((a, b) => (packing.inRows ? a.y - b.y || a.x - b.x : a.x - b.x || a.y - b.y));
  }
  return placed;
}

/** Every item must fit on a sheet by itself, as those from `printOf` do. */
export function packedSheets<Item extends Size>(items: readonly Item[], paper: Size): Sheet<Item>[] {
  const area = (placed: Placed<Item>[]): number => sum(placed.map(({ width, height }) => width * height));
  // Of sheets that hold as much, the one with the fewest turns looks tidiest.
  const worth = (placed: Placed<Item>[]): number =>
    area(placed) - placed.filter((each) => each.turned).length;
  const waiting = new Set(items);
  const sheets: Sheet<Item>[] = [];
  while (waiting.size > 0) {
    const best = packings
      .map((packing) => fill(waiting, inset(paper, leastMargin), packing))
      .reduce((most, tried) => (worth(tried) > worth(most) + slack ? tried : most));
    if (best.length === 0) throw new RangeError('A print is larger than the page');
    for (const { item } of best) waiting.delete(item);
    sheets.push(centredSheet(paper, best));
  }
  return sheets;
}
