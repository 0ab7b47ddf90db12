// Readers for the values that people type, in flags, settings and dialogs alike.
import { badValue, type Problem } from '../errors.js';

export interface Size {
  width: number;
  height: number;
}

/** A value that is valid, but most likely not what was meant. */
export interface Doubt extends Problem {
  /** It would spoil the result, so a person is asked first. Otherwise a warning is enough. */
  asks?: boolean;
}

export interface ValueType<T> {
  /** Finishes the sentence "Give …". */
  expected: string;
  choices?: readonly string[];
  read: (text: string) => T | undefined;
  /** For text that is refused: what to give in its place, where more can be said than `expected`. */
  instead?: (text: string) => string | undefined;
  /** For text that has been read. */
  doubt?: (text: string) => Doubt | undefined;
}

/** `name` is what the person called it: a flag or a setting. */
export function readValue<T>(type: ValueType<T>, name: string, text: string): T {
  const value = type.read(text);
  if (value === undefined) throw badValue(name, type.instead?.(text) ?? type.expected, text);
  return value;
}

export const anyText: ValueType<string> = { expected: 'some text', read: (text) => text };

export const someText: ValueType<string> = {
  expected: 'a value that is not empty',
  read: (text) => (text.trim() ? text : undefined),
};

export const oneOf = <const T extends string>(...choices: T[]): ValueType<T> => ({
  expected: `one of ${choices.join(', ')}`,
  choices,
  read: (text) => choices.find((choice) => choice === text.trim().toLowerCase()),
});

function numberMatching(pattern: RegExp, kind: string, least: number, most: number): ValueType<number> {
  return {
    expected: `${kind} from ${least} to ${most}`,
    read: (text) =>
      pattern.test(text.trim()) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined,
  };
}

export const wholeNumber = (least: number, most: number): ValueType<number> =>
  numberMatching(/^[+-]?\d+$/, 'a whole number', least, most);

export const decimal = (least: number, most: number): ValueType<number> =>
  numberMatching(/^[+-]?(\d+\.?\d*|\.\d+)$/, 'a number', least, most);

/** `WxH`, or `N` for a square. */
export const pixelSize: ValueType<Size> = {
  expected: 'a size in pixels, such as 1600 or 160x120, at most 65500 a side',
  read(text) {
    const match = /^(\d+)(?:\s*[x×]\s*(\d+))?$/i.exec(text.trim());
    const size = { width: Number(match?.[1]), height: Number(match?.[2] ?? match?.[1]) };
    return Object.values(size).every((side) => side >= 1 && side <= 65500) ? size : undefined;
  },
};

/** No photo is wanted so small, and print sizes, ratios and shares are all below it. */
export const isTiny = ({ width, height }: Size): boolean => Math.max(width, height) <= 100;

/** `otherwise` says how to write what may have been meant. */
export function doubtIfTiny(text: string, otherwise: (size: Size) => string): Doubt | undefined {
  const size = pixelSize.read(text);
  if (!size || !isTiny(size)) return undefined;
  return {
    cause: `${text.trim()} means ${size.width}×${size.height} pixels, which is tiny`,
    remedy: otherwise(size),
    asks: true,
  };
}

/** For a copy that is to be looked at, as opposed to a thumbnail. */
export const photoSize: ValueType<Size> = {
  ...pixelSize,
  doubt: (text) =>
    doubtIfTiny(text, ({ width, height }) =>
      width === height
        ? 'A usual size is 1600'
        : `For a print of that many inches, write ${width * 300}x${height * 300}`,
    ),
};

export const byteCount: ValueType<number> = {
  expected: 'an amount such as 300kB, 20MB or 1.5GB',
  read(text) {
    const match = /^(\d+(?:\.\d+)?)\s*(?:([kmgt])(i)?)?b?$/i.exec(text.trim());
    if (!match) return undefined;
    const power = match[2] ? 'kmgt'.indexOf(match[2].toLowerCase()) + 1 : 0;
    return Math.floor(Number(match[1]) * (match[3] ? 1024 : 1000) ** power) || undefined;
  },
};
