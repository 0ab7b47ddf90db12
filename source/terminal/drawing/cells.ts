import { widthOf } from '../../system/text/columns.js';
import { isSurelyNarrow } from '../speedups/string-width.js';

/** One place on the screen. Its looks are held as the parameters of the SGR sequence that gives them. */
export interface Cell {
  /** Empty for the second half of a wide character. */
  text: string;
  ink: string;
  paper: string;
  /** Bold, dim, inverse and the like: `1;7`. */
  face: string;
}

export const blank: Cell = { text: ' ', ink: '39', paper: '49', face: '' };

export const sameCell = (a: Cell, b: Cell): boolean =>
  a === b || (a.text === b.text && a.ink === b.ink && a.paper === b.paper && a.face === b.face);

/** The SGR sequence that leads from one cell's looks to another's. */
export function restyle(from: Cell, to: Cell): string {
  const reset = from.face !== to.face;
  const base = reset ? blank : from;
  let codes = reset ? (to.face ? `0;${to.face}` : '0') : '';
  if (base.ink !== to.ink) codes = codes ? `${codes};${to.ink}` : to.ink;
  if (base.paper !== to.paper) codes = codes ? `${codes};${to.paper}` : to.paper;
  return codes && `\x1b[${codes}m`;
}

/** A row of cells as text for a terminal, which is left with its usual looks. */
export const lineOf = (cells: readonly Cell[]): string =>
  cells.map((cell, at) => restyle(cells[at - 1] ?? blank, cell) + cell.text).join('') +
  restyle(cells.at(-1) ?? blank, blank);

const facesEnded: Record<string, string[]> = { 22: ['1', '2'], 23: ['3'], 24: ['4'], 27: ['7'], 29: ['9'] };

function withCode(pen: Cell, code: string): Cell {
  if (code === '0') return blank;
  if (/^(3\d|9\d)\b/.test(code)) return { ...pen, ink: code };
  if (/^(4\d|10\d)\b/.test(code)) return { ...pen, paper: code };
  const ended = facesEnded[code];
  const faces = pen.face.split(';').filter((face) => face && face !== code && !ended?.includes(face));
  return { ...pen, face: (ended ? faces : [...faces, code]).sort().join(';') };
}

const sextants = /[\u{1fb00}-\u{1fb3b}]/gu;
let segmenter: Intl.Segmenter | undefined;

function addText(cells: Cell[], text: string, pen: Cell): void {
  if (isSurelyNarrow(text.replace(sextants, ''))) {
    for (const letter of text) cells.push(letter === ' ' && pen === blank ? blank : { ...pen, text: letter });
    return;
  }
  for (const { segment } of (segmenter ??= new Intl.Segmenter()).segment(text)) {
    const width = widthOf(segment);
    // What has no width would take no cell of its own, so a space stands in for it.
    cells.push({ ...pen, text: width === 0 ? ' ' : segment });
    for (let more = 1; more < width; more++) cells.push({ ...pen, text: '' });
  }
}

/** The codes in an SGR sequence. Those that name a colour have several parts. */
const codesIn = (parameters: string): string[] =>
  parameters.match(/[34]8;5;\d+|[34]8;2(;\d+){3}|\d+/g) ?? ['0'];

/** Reads text that is styled with SGR sequences. */
export function cellsOf(text: string): Cell[][] {
  let pen = blank;
  return text.split('\n').map((line) => {
    const cells: Cell[] = [];
    // eslint-disable-next-line no-control-regex -- Splits at SGR sequences.
    line.split(/\x1b\[([\d;]*)m/).forEach((part, index) => {
      if (index % 2 === 0) addText(cells, part, sameCell(pen, blank) ? blank : pen);
      else pen = codesIn(part).reduce(withCode, pen);
    });
    return cells;
  });
}
