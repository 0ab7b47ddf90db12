// Apart from the rest of the output code, because `--help` needs only this.

const codes = { bold: [1, 22], dim: [2, 22], red: [31, 39], yellow: [33, 39], blue: [34, 39] };

export type TextStyle = Record<keyof typeof codes, (text: string) => string>;

/** Colour only on a terminal, and never where `NO_COLOR` is set. */
export function styleFor(stream: { isTTY?: boolean }): TextStyle {
  const plain = !stream.isTTY || !!process.env['NO_COLOR'] || process.env['TERM'] === 'dumb';
  const styles = Object.entries(codes).map(([name, [on = 0, off = 0]]) => [
    name,
    (text: string) => (plain || !text ? text : `\x1b[${on}m${text}\x1b[${off}m`),
  ]);
  return Object.fromEntries(styles) as TextStyle;
}
