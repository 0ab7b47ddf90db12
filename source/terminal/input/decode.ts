// The one reader of what a terminal sends: keys, pastes, the mouse, and replies to queries. Over a network these
// arrive run together or cut anywhere, and nothing but a key may ever be taken for a key.
/* eslint-disable no-control-regex -- Control sequences are the subject here. */
import type { Spot } from '../geometry.js';
import { nameOfCharacter, nameOfSequence } from './key-names.js';

export type Input =
  | { type: 'key'; name: string }
  | { type: 'paste'; text: string }
  | ({ type: 'click' } & Spot)
  | ({ type: 'wheel'; by: 1 | -1 } & Spot)
  | { type: 'reply'; text: string };

function key(name: string | undefined): Input | undefined {
  return name === undefined ? undefined : { type: 'key', name };
}

function mouse(button: number, column: number, row: number): Input | undefined {
  const spot = { left: column - 1, top: row - 1 };
  const withoutModifiers = button & ~0b11100;
  if (withoutModifiers === 0) return { type: 'click', ...spot };
  if (withoutModifiers === 64 || withoutModifiers === 65)
    return { type: 'wheel', by: button & 1 ? 1 : -1, ...spot };
  return undefined;
}

const oldMouseNumber = (letter = ''): number => letter.charCodeAt(0) - 32;

/** Each form that input takes, and its meaning. The first to match wins; `unfinished` waits for more. */
const forms: [RegExp, 'unfinished' | ((match: string[]) => Input | undefined)][] = [
  [/[^\x1b]/uy, ([letter = '']) => key(nameOfCharacter(letter))],
  [/\x1b\[200~(.*?)\x1b\[201~/sy, ([, text = '']) => ({ type: 'paste', text })],
  [/\x1b\[200~/y, 'unfinished'],
  [
    /\x1b\[<(\d+);(\d+);(\d+)([Mm])/y,
    ([, button, column, row, end]) =>
      end === 'M' ? mouse(Number(button), Number(column), Number(row)) : undefined,
  ],
  [
    /\x1b\[M(.)(.)(.)/sy,
    ([, button, column, row]) => mouse(oldMouseNumber(button), oldMouseNumber(column), oldMouseNumber(row)),
  ],
  [/\x1b(\[M.{0,2}|\[\[|\[[0-?]*[ -/]*|O[\d;]*|[\]P_])?$/sy, 'unfinished'],
  // The Linux console's first five function keys.
  [/\x1b\[\[([A-E])/y, ([, letter = '']) => key(`f${letter.charCodeAt(0) - 64}`)],
  [
    /\x1b(?:\[|O(?=[\d;]*[A-Za-z]))([0-?]*[ -/]*)([@-~])/y,
    ([text = '', parameters = '', final = '']) =>
      key(nameOfSequence(parameters, final)) ?? { type: 'reply', text },
  ],
  [/\x1b(?:\]\d|P[\d>!]|_G)[^\x1b\x07\x03]*(?:\x1b\\|\x07)/y, ([text = '']) => ({ type: 'reply', text })],
  [/\x1b(?:\]\d|P[\d>!]|_G)[^\x1b\x03]*\x1b?$/y, 'unfinished'],
  // A sequence that something else broke into.
  [/\x1b(?:(?:\]\d|P[\d>!]|_G)[^\x1b\x03]*|\[[ -?]*)/y, () => undefined],
  [/\x1b([^\x00-\x1f])/uy, ([, letter = '']) => key(`alt-${nameOfCharacter(letter)}`)],
  [/\x1b/y, () => key('esc')],
];

/** Reads all that is whole. `rest` is the start of a sequence whose end has yet to come. */
export function decodeInput(text: string): { inputs: Input[]; rest: string } {
  const inputs: Input[] = [];
  let at = 0;
  while (at < text.length) {
    for (const [pattern, meaning] of forms) {
      pattern.lastIndex = at;
      const match = pattern.exec(text);
      if (!match) continue;
      if (meaning === 'unfinished') return { inputs, rest: text.slice(at) };
      const input = meaning(match);
      if (input) inputs.push(input);
      at = pattern.lastIndex;
      break;
    }
  }
  return { inputs, rest: '' };
}

const escapeMilliseconds = 50;
const sequenceMilliseconds = 2000;

/** What follows the escape byte in a sequence. Nobody types one of these in a single instant. */
const sequenceTail = /^(\[[\d<?]|[[O][A-DFH]|\]\d+;|P>\||P\d[$+]r|_Gi=)/;

/** Gives a function to feed with text as it arrives. Only time can tell the Esc key from the start of a sequence. */
export function inputDecoder(deliver: (input: Input) => void): (text: string) => void {
  let pending = '';
  let timer: NodeJS.Timeout | undefined;
  let tookForEscape = false;

  const giveUp = (): void => {
    tookForEscape = pending === '\x1b';
    pending = '';
    if (tookForEscape) deliver({ type: 'key', name: 'esc' });
  };

  return (text) => {
    clearTimeout(timer);
    // The rest of a very slow arrow key must not be read as `[`, which may be bound to something.
    if (tookForEscape && sequenceTail.test(text)) pending = '\x1b';
    tookForEscape = false;
    const { inputs, rest } = decodeInput(pending + text);
    pending = rest;
    // A busy thread may reach the timer while the rest lies unread, so input gets one more turn first.
    const expire = (): void => {
      const expired = timer;
      setImmediate(() => timer === expired && pending === rest && giveUp());
    };
    if (rest) timer = setTimeout(expire, rest === '\x1b' ? escapeMilliseconds : sequenceMilliseconds).unref();
    inputs.forEach(deliver);
  };
}
