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
