// DejaVu Sans comes with tintype, and covers Latin, Greek, Cyrillic, Hebrew, Arabic and a few more.
// Fonts for other scripts are looked for among the computer's own.
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { type Font, openSync } from 'fontkit';
import { compareText } from '../../system/files/names.js';

export interface Fonts {
  main: Font;
  /** The first font that has all of a letter, with its marks. */
  of: (letter: string) => Font | undefined;
}

const graphemes = new Intl.Segmenter('en', { granularity: 'grapheme' });

export const lettersOf = (text: string): string[] =>
  Array.from(graphemes.segment(text), ({ segment }) => segment);

const covers = (font: Font, letter: string): boolean =>
  Array.from(letter.replace(/\p{Default_Ignorable_Code_Point}/gu, '')).every((character) =>
    font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0),
  );

const systemFolders = (): string[] => [
  '/usr/share/fonts',
  '/usr/local/share/fonts',
  join(process.env['XDG_DATA_HOME'] ?? join(homedir(), '.local/share'), 'fonts'),
  join(homedir(), '.fonts'),
  '/System/Library/Fonts',
  '/Library/Fonts',
  join(homedir(), 'Library/Fonts'),
  ...(process.env['WINDIR'] ? [join(process.env['WINDIR'], 'Fonts')] : []),
];

/** Plain sans-serif faces come first, since they go best with the main font. */
function fontFiles(folders: readonly string[]): string[] {
  const files = folders.flatMap((folder) => {
    try {
      return readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name));
    } catch {
      return []; // Most of the folders belong to other systems.
    }
  });
  const oddness = (file: string): number =>
    (/bold|italic|oblique|light|thin|black|medium|condensed|mono/i.test(basename(file)) ? 2 : 0) +
    (/sans|gothic|hei/i.test(basename(file)) ? 0 : 1);
  return files
    .filter((file) => /\.(ttf|otf|ttc|otc)$/i.test(file) && !/lastresort/i.test(file))
    .sort((a, b) => oddness(a) - oddness(b) || compareText(a, b));
}

/** A PDF can embed plain outlines, but not the pictures in a colour emoji font. */
function hasOutlines(font: Font): boolean {
  const { tables } = (font as Font & { directory: { tables: object } }).directory;
  return (
    ['glyf', 'CFF '].some((table) => table in tables) &&
    !['sbix', 'CBDT', 'COLR'].some((table) => table in tables)
  );
}

/** Chinese characters are drawn differently in each region, and one file often holds a face for each. */
function regionOf(text: string): RegExp {
  const { locale } = new Intl.DateTimeFormat().resolvedOptions();
  if (/[\p{sc=Hiragana}\p{sc=Katakana}]/u.test(text) || locale.startsWith('ja')) return /jp/i;
  if (/\p{sc=Hangul}/u.test(text) || locale.startsWith('ko')) return /kr/i;
  return /TW|HK|Hant/.test(locale) ? /tc/i : /sc/i;
}

/** The file's face that adds some of the wanted letters, if it has one. */
function helpfulFace(file: string, wanted: readonly string[], region: RegExp): Font | undefined {
  try {
    const opened = openSync(file);
    const faces = 'fonts' in opened ? opened.fonts : [opened];
    const face = faces.find(({ postscriptName }) => region.test(postscriptName ?? '')) ?? faces[0];
    return face && hasOutlines(face) && wanted.some((letter) => covers(face, letter)) ? face : undefined;
  } catch {
    return undefined; // A broken font is no reason to stop looking.
  }
}

/** Finds what it can for all of this text. The computer's fonts are opened only if they are needed. */
export function fontsFor(texts: readonly string[], folders = systemFolders()): Fonts {
  const main = openSync(
    createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'),
  ) as Font;
  const fonts = [main];
  const of = (letter: string): Font | undefined => fonts.find((font) => covers(font, letter));
  const region = regionOf(texts.join(''));
  let wanted = [...new Set(texts.flatMap(lettersOf))].filter((letter) => !of(letter));
  for (const file of wanted.length > 0 ? fontFiles(folders) : []) {
    const face = helpfulFace(file, wanted, region);
    if (face) fonts.push(face);
    wanted = wanted.filter((letter) => !of(letter));
    if (wanted.length === 0) break;
  }
  return { main, of };
}
