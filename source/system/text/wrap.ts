import { widthOf } from './columns.js';
import { printable } from './text.js';

/** Breaks text at spaces where it can, and within a word where it must. */
export function wrapped(text: string, width: number): string[] {
  const lines = [''];
  for (const word of printable(text).split(' ')) {
    const line = lines.pop() ?? '';
    const joined = line ? `${line} ${word}` : word;
    if (widthOf(joined) <= width) {
      lines.push(joined);
      continue;
    }
    if (line) lines.push(line);
    let part = '';
    for (const letter of word) {
      if (part && widthOf(part + letter) > width) {
        lines.push(part);
        part = '';
      }
      part += letter;
    }
    lines.push(part);
  }
  return lines;
}
