// The little of roff, the language of man pages, that ours needs.

/** roff would read these as its own syntax, or print a typographer's form that a shell doesn't understand. */
const escapes: Record<string, string> = {
  '\\': '\\e',
  '-': '\\-',
  "'": '\\(aq',
  '"': '\\(dq',
  '`': '\\(ga',
  '~': '\\(ti',
  '^': '\\(ha',
};

const byNumber = (letter: string): string =>
  `\\[u${(letter.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}]`;

/** Plain text, to be printed as it is. A dot at the start of a line would begin a request. */
export const escaped = (text: string): string =>
  text
    .replace(/[\\\-'"`~^]|[^\n -~]/gu, (letter) => escapes[letter] ?? byNumber(letter))
    .replace(/^\./gm, '\\&.');

export const bold = (text: string): string => `\\fB${escaped(text)}\\fR`;
export const italic = (text: string): string => `\\fI${escaped(text)}\\fR`;

/** Plain text, with what matches a pattern in a font. The pattern has no groups. */
export const marked = (text: string, pattern: RegExp, font: (text: string) => string): string =>
  text
    .split(new RegExp(`(${pattern.source})`))
    .map((part, index) => (index % 2 === 1 ? font(part) : escaped(part)))
    .join('');

export const heading = (title: string): string => `.SH "${escaped(title.toUpperCase())}"`;
export const subheading = (title: string): string => `.SS "${escaped(title)}"`;

// The rest take text that is already roff.

export const paragraphs = (...texts: string[]): string => texts.join('\n.PP\n');

export const definitions = (rows: readonly (readonly [term: string, meaning: string])[]): string[] =>
  rows.map(([term, meaning]) => `.TP\n${term}\n${meaning}`);

export const unfilled = (lines: readonly string[]): string => ['.nf', ...lines, '.fi'].join('\n');
