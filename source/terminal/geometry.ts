/** A size in character cells. */
export interface Span {
  columns: number;
  rows: number;
}

/** A cell, counted from zero at the top left. */
export interface Spot {
  left: number;
  top: number;
}

export interface Area extends Span, Spot {}

export const clamp = (value: number, least: number, most: number): number =>
  Math.max(least, Math.min(most, value));

export const overlap = (a: Area, b: Area): boolean =>
  a.left < b.left + b.columns &&
  b.left < a.left + a.columns &&
  a.top < b.top + b.rows &&
  b.top < a.top + a.rows;

export const contains = (area: Area, spot: Spot): boolean => overlap(area, { ...spot, columns: 1, rows: 1 });

export const encloses = (outer: Area, inner: Area): boolean =>
  contains(outer, inner) &&
  contains(outer, { left: inner.left + inner.columns - 1, top: inner.top + inner.rows - 1 });

export const centred = ({ columns, rows }: Span, within: Area): Area => ({
  left: within.left + Math.max(0, Math.floor((within.columns - columns) / 2)),
  top: within.top + Math.max(0, Math.floor((within.rows - rows) / 2)),
  columns,
  rows,
});
