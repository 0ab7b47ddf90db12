// Readers for the values that people type, in flags, settings and dialogs alike.
import { badValue } from './errors.js';

export interface Size {
  width: number;
  height: number;
}

export interface ValueType<T> {
  /** Finishes the sentence "Give …". */
  expected: string;
  choices?: readonly string[];
  read: (text: string) => T | undefined;
}

/** `name` is what the person called it: a flag or a setting. */
export function readValue<T>(type: ValueType<T>, name: string, text: string): T {
  const value = type.read(text);
  if (value === undefined) throw badValue(name, type.expected, text);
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

export const byteCount: ValueType<number> = {
  expected: 'an amount such as 300kB, 20MB or 1.5GB',
  read(text) {
    const match = /^(\d+(?:\.\d+)?)\s*(?:([kmgt])(i)?)?b?$/i.exec(text.trim());
    if (!match) return undefined;
    const power = match[2] ? 'kmgt'.indexOf(match[2].toLowerCase()) + 1 : 0;
    return Math.floor(Number(match[1]) * (match[3] ? 1024 : 1000) ** power) || undefined;
  },
};
