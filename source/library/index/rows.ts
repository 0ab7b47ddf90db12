// Some of the rows of a table.

/** All of them, none, or those that have a 1. */
export type Rows = boolean | Uint8Array;

export const opposite = (rows: Rows): Rows => (typeof rows === 'boolean' ? !rows : rows.map((is) => is ^ 1));

export function both(a: Rows, b: Rows): Rows {
  if (typeof a === 'boolean') return a && b;
  if (typeof b === 'boolean') return b && a;
  return a.map((is, row) => is & (b[row] ?? 0));
}

export function either(a: Rows, b: Rows): Rows {
  if (typeof a === 'boolean') return a || b;
  if (typeof b === 'boolean') return b || a;
  return a.map((is, row) => is | (b[row] ?? 0));
}

export const isAny = (rows: Rows): boolean => (typeof rows === 'boolean' ? rows : rows.includes(1));

export const isAmong = (rows: Rows, row: number): boolean =>
  typeof rows === 'boolean' ? rows : rows[row] === 1;

/** It asks of each row once, in order. Most answers are all or none, and those take no memory. */
export function rowsWhere(count: number, passes: (row: number) => boolean): Rows {
  const first = count > 0 && passes(0);
  let row = 1;
  while (row < count && passes(row) === first) row++;
  if (row >= count) return first;
  const rows = new Uint8Array(count).fill(Number(first), 0, row);
  for (rows[row] = Number(!first); ++row < count;) rows[row] = Number(passes(row));
  return rows;
}
