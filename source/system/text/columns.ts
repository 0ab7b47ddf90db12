import stringWidth from 'string-width';

/** The terminal columns that printable text takes. */
export const widthOf = (text: string): number => (/^[ -~]*$/.test(text) ? text.length : stringWidth(text));

export const padEnd = (text: string, width: number): string =>
  text + ' '.repeat(Math.max(0, width - widthOf(text)));

export const padStart = (text: string, width: number): string =>
  ' '.repeat(Math.max(0, width - widthOf(text))) + text;

/** Cuts printable text to a width, with an ellipsis where something was cut. */
export function truncate(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = '';
  // A letter stays with its accents, and an emoji with its modifiers and all that is joined to it.
  for (const [letter] of text.matchAll(/\p{RI}{2}|.(?:[\p{M}\p{Emoji_Modifier}]|\u200d.)*/gsu)) {
    if (widthOf(kept + letter) >= width) break;
    kept += letter;
  }
  return width > 0 ? `${kept}…` : '';
}

/** Lines up rows of printable cells. Columns whose numbers are in `right` are set flush right. */
export function alignColumns(
  rows: readonly (readonly string[])[],
  right: readonly number[] = [],
  leastWidths: readonly number[] = [],
): string[][] {
  const widths = [...leastWidths];
  widenFor(rows, widths);
  return rows.map((row) =>
    row.map((cell, column) => (right.includes(column) ? padStart : padEnd)(cell, widths[column] ?? 0)),
  );
}

export const tableLines = (...table: Parameters<typeof alignColumns>): string[] =>
  alignColumns(...table).map((row) => row.join('  ').trimEnd());

/** Makes each column's width enough for these rows. */
export function widenFor(rows: readonly (readonly string[])[], widths: number[]): void {
  for (const row of rows) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, widthOf(cell))));
  }
}
