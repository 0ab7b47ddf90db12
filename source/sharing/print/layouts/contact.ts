// A grid of small captioned photos, under a heading.
import type { Size } from '../../../system/settings/values.js';
import { contactCell, inch, inset } from '../sizes.js';
import type { PageBox, Sheet } from './sheet.js';

const columns = 4;
const rows = 5;
const margin = inch / 2;
const headingHeight = 30;

export const contactHeading = (page: Size): PageBox => ({
  x: margin,
  y: margin,
  width: page.width - 2 * margin,
  height: headingHeight,
});

export function contactSheets<Item extends Size>(items: readonly Item[], page: Size): Sheet<Item>[] {
  const room = inset(page, margin, headingHeight);
  const across = (room.width - contactCell.width) / (columns - 1);
  const down = room.height / rows;
  const perSheet = columns * rows;
  return Array.from({ length: Math.ceil(items.length / perSheet) }, (_, sheet) => ({
    page,
    placed: items.slice(sheet * perSheet, (sheet + 1) * perSheet).map((item, at) => {
      const { width, height } = item;
      const x = margin + (at % columns) * across;
      const foot = margin + headingHeight + Math.floor(at / columns) * down + contactCell.height;
      const caption = { x, y: foot, width: contactCell.width, height: down - contactCell.height };
      return { item, x: x + (contactCell.width - width) / 2, y: foot - height, width, height, caption };
    }),
  }));
}
