import type { TextProps } from 'ink';
import type { Tone } from './pieces.js';

type Theme = Record<Tone, TextProps>;
export type ThemeName = 'dark' | 'light' | 'unknown' | 'colourless';

const colour = (number: number): string => `ansi256(${number})`;

/** Text keeps the terminal's own colours. Only accents are ours, from the palette that no theme changes. */
function themeWith([accent, onAccent, selected, good, bad]: [number, number, number, number, number]): Theme {
  return {
    plain: {},
    muted: { dimColor: true },
    strong: { bold: true },
    accent: { color: colour(accent) },
    key: { color: colour(accent), bold: true },
    cursor: { color: colour(onAccent), backgroundColor: colour(accent), bold: true },
    resting: { color: colour(accent), bold: true },
    selected: { color: colour(selected), bold: true },
    star: { color: colour(accent) },
    good: { color: colour(good) },
    bad: { color: colour(bad) },
    caret: { inverse: true },
  };
}

export const themes: Record<ThemeName, Theme> = {
  dark: themeWith([215, 16, 80, 114, 210]),
  light: themeWith([130, 231, 25, 28, 160]),
  unknown: themeWith([172, 16, 32, 34, 167]),
  colourless: {
    plain: {},
    muted: { dimColor: true },
    strong: { bold: true },
    accent: {},
    key: { bold: true },
    cursor: { inverse: true },
    resting: { bold: true, underline: true },
    selected: { bold: true },
    star: {},
    good: {},
    bad: { bold: true },
    caret: { inverse: true },
  },
};
