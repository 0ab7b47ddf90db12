// Photos upright and in order, in centred rows, each with a caption.
import type { Size } from '../../../system/settings/values.js';
import {
  type Print,
  captionHeight,
  fitsIn,
  inch,
  inset,
  leastMargin,
  slimCaptionHeight,
  sidesSwapped,
  usualMargin,
} from '../sizes.js';
import { type Placed, type Sheet, centredSheet, sum } from './sheet.js';

const gap = inch / 2;
/** The caption lies in the gap between rows, so little more is needed. */
const belowCaption = 10;
const leastCaptionWidth = 1.5 * inch;

const cellWidth = ({ width }: Print): number => Math.max(width, leastCaptionWidth);
const rowWidth = (row: readonly Print[]): number => sum(row.map(cellWidth)) + gap * (row.length - 1);
const tallest = (row: readonly Print[]): number => Math.max(...row.map(({ height }) => height));

const extentOf = (rows: readonly Print[][]): Size => ({
  width: Math.max(...rows.map(rowWidth)),
  height: sum(rows.map((row) => tallest(row) + captionHeight + belowCaption)) - belowCaption,
});

/** The rows that one page takes, from `first` on. */
function rowsOf<Item extends Print>(first: Item, rest: Iterable<Item>, page: Size): Item[][] {
  let rows = [[first]];
  for (const item of rest) {
    const beside = rows.with(-1, [...(rows.at(-1) ?? []), item]);
    const grown = [beside, [...rows, [item]]].find((tried) =>
      fitsIn(extentOf(tried), inset(page, usualMargin)),
    );
    if (!grown) break;
    rows = grown;
  }
  return rows;
}

function placeRows<Item extends Print>(rows: readonly Item[][], page: Size): Sheet<Item> {
  const room = inset(page, usualMargin);
  const spare = Math.max(0, room.height - extentOf(rows).height);
  const between = captionHeight + belowCaption + Math.min(gap / 2, spare / (rows.length + 1));
  const placed: Placed<Item>[] = [];
  let top = 0;
  for (const row of rows) {
    let left = -rowWidth(row) / 2;
    for (const item of row) {
      const { width, height } = item;
      const y = top + (tallest(row) - height) / 2;
      const caption = { x: left, y: y + height, width: cellWidth(item), height: captionHeight };
      placed.push({ item, x: left + (caption.width - width) / 2, y, width, height, caption });
      left += caption.width + gap;
    }
    top += tallest(row) + between;
  }
  return centredSheet(page, placed);
}

function placeCrowded<Item extends Print>(item: Item, pages: readonly Size[]): Sheet<Item> {
  const { width, height } = item;
  const below = pages.find((page) => fitsIn(item, inset(page, leastMargin, slimCaptionHeight)));
  const aside = pages.find((page) =>
    fitsIn(sidesSwapped(item), inset(sidesSwapped(page), leastMargin, slimCaptionHeight)),
  );
  const caption = below
    ? { x: 0, y: height, width, height: slimCaptionHeight }
    : { x: width, y: 0, width: slimCaptionHeight, height };
  return centredSheet(below ?? aside ?? item, [{ item, x: 0, y: 0, width, height, caption }]);
}

function* from<Item>(items: readonly Item[], start: number): Iterable<Item> {
  for (let at = start; at < items.length; at++) yield items[at] as Item;
}

/** A sheet is turned from the preferred way only for a photo that would not fit otherwise. */
function arrange<Item extends Print>(items: readonly Item[], preferred: Size): Sheet<Item>[] {
  const sheets: Sheet<Item>[] = [];
  for (let at = 0, first = items[0]; first; first = items[at]) {
    const suits = fitsIn(first, inset(preferred, leastMargin, captionHeight));
    const page = suits ? preferred : sidesSwapped(preferred);
    const sheet = first.crowded
      ? placeCrowded(first, [preferred, sidesSwapped(preferred)])
      : placeRows(rowsOf(first, from(items, at + 1), page), page);
    sheets.push(sheet);
    at += sheet.placed.length;
  }
  return sheets;
}

export function prettySheets<Item extends Print>(items: readonly Item[], paper: Size): Sheet<Item>[] {
  const upright = arrange(items, paper);
  const sideways = arrange(items, sidesSwapped(paper));
  return sideways.length < upright.length ? sideways : upright;
}
