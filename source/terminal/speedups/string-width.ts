// The build puts this in the place of string-width, for Ink and for us. That package is slow to load and to
// compile its emoji patterns, and most screens hold nothing that needs it.
import { createRequire } from 'node:module';
import type realStringWidth from 'string-width';

/** Letters and signs that every terminal draws one cell wide: Latin, punctuation, arrows, boxes and blocks. */
const narrow =
  /^[ -~\u00a1-\u00ac\u00ae-\u024f\u2010-\u2027\u2039\u203a\u2190-\u21ff\u2500-\u25fc\u2605\u2606\u2713]*$/;

export const isSurelyNarrow = (text: string): boolean => narrow.test(text);

let realWidth: typeof realStringWidth | undefined;

export default function stringWidth(text: string): number {
  // eslint-disable-next-line no-control-regex -- SGR sequences take no room.
  const plain = text.replace(/\x1b\[[\d;]*m/g, '');
  if (isSurelyNarrow(plain)) return plain.length;
  realWidth ??= (createRequire(import.meta.url)('#string-width') as { default: typeof realStringWidth })
    .default;
  return realWidth(text);
}
