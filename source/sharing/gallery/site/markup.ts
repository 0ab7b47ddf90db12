import { nameAsText } from '../../../system/files/names.js';

/** HTML that is safe to put in a page. Only `markup` makes it. */
export interface Markup {
  readonly html: string;
}

type Part = Markup | readonly Markup[] | string | number | false | null | undefined;

const entities: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function htmlOf(part: Part): string {
  if (part === false || part === null || part === undefined) return '';
  if (typeof part === 'object') return 'html' in part ? part.html : part.map(({ html }) => html).join('\n');
  return nameAsText(String(part)).replace(/[&<>"']|[^\P{Cc}\n]/gu, (sign) => entities[sign] ?? ' ');
}

/** A template in which every string is text, wherever it stands. Attributes must be in quotes. */
export const markup = (fixed: TemplateStringsArray, ...parts: Part[]): Markup => ({
  html: fixed.map((piece, at) => piece.replace(/\n\s*/g, '\n') + htmlOf(parts[at])).join(''),
});
