// Finds out what the terminal can do by asking it: over SSH the environment says little, and in tmux it lies.
/* eslint-disable no-control-regex -- Control sequences are the subject here. */
import type { Size } from '../../system/settings/values.js';
import { throughTmux } from './tmux.js';

/** What the terminal has said so far. */
export interface Answers {
  /** With its version: `kitty(0.35.2)`. Inside tmux, the terminal around it. */
  name?: string;
  tmux?: boolean;
  kitty?: boolean;
  sixel?: boolean;
  /** tmux offers sixel if it was built with it, whether or not the terminal around it can. */
  sixelAroundTmux?: boolean;
  sixelColours?: number;
  trueColour?: boolean;
  /** Can hold back drawing until a frame is whole. */
  synchronises?: boolean;
  /** Answers a request for its status, which shows that all before it has arrived. */
  acknowledges?: boolean;
  background?: 'dark' | 'light';
  cell?: Size;
  window?: Size;
  /** The last question has been answered, and so all the others that ever will be. */
  complete?: boolean;
}

const nameQuery = '\x1b[>q';
const kittyQuery = '\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\';
const attributesQuery = '\x1b[c';
export const statusQuery = '\x1b[5n';
export const statusReply = '\x1b[0n';
export const sizeQueries = '\x1b[16t\x1b[14t';

export function queries(environment: NodeJS.ProcessEnv): string {
  // tmux and screen take the kitty query for a new window title.
  const multiplexed = /^(tmux|screen)/.test(environment['TERM'] ?? '') || environment['TMUX'] !== undefined;
  return [
    nameQuery,
    multiplexed ? '' : kittyQuery,
    sizeQueries,
    '\x1b[?2026$p',
    '\x1b[?1;1;0S',
    '\x1b]11;?\x1b\\',
    // Sets a colour and reads it back.
    '\x1b[38;2;1;2;3m\x1bP$qm\x1b\\\x1b[m',
    statusQuery,
    attributesQuery,
  ].join('');
}

/** For the terminal around tmux. Without allow-passthrough, no answer comes. */
export const queriesThroughTmux = throughTmux(kittyQuery + nameQuery + attributesQuery);

const sizeOf = (width = '', height = ''): Size | undefined =>
  Number(width) > 0 && Number(height) > 0 ? { width: Number(width), height: Number(height) } : undefined;

function shadeOf(channels: string[]): 'dark' | 'light' {
  const [red = 0, green = 0, blue = 0] = channels.map((hex) => parseInt(hex, 16) / 16 ** hex.length);
  return 0.3 * red + 0.59 * green + 0.11 * blue > 0.5 ? 'light' : 'dark';
}

export function isKittyBefore(minor: number, name = ''): boolean {
  return Number(/^kitty\(0\.(\d+)/.exec(name)?.[1]) < minor;
}

const readers: [RegExp, (parts: string[], known: Answers) => Answers][] = [
  [/^\x1bP>\|tmux/, () => ({ tmux: true })],
  [/^\x1bP>\|([ -~]{1,60})/, ([name]) => ({ name })],
  [/^\x1b_Gi=31;OK/, () => ({ kitty: true })],
  [/^\x1b\[6;(\d+);(\d+)t/, ([height, width]) => ({ cell: sizeOf(width, height) })],
  [/^\x1b\[4;(\d+);(\d+)t/, ([height, width]) => ({ window: sizeOf(width, height) })],
  // kitty 0.26 now and then loses a picture that arrives while drawing is held. Its parser was rewritten for 0.33.
  [/^\x1b\[\?2026;[12]\$y/, (_, { name }) => ({ synchronises: !isKittyBefore(33, name) })],
  [/^\x1b\[\?1;0;(\d+)S/, ([count]) => ({ sixelColours: Number(count) })],
  [/^\x1b\]11;rgba?:(\w+)\/(\w+)\/(\w+)/, (channels) => ({ background: shadeOf(channels) })],
  [/^\x1bP1\$r.*38[:;]2[:;].*1[:;]2[:;]3m/, () => ({ trueColour: true })],
  [/^\x1b\[0n/, () => ({ acknowledges: true })],
  [
    /^\x1b\[\?([\d;]*)c/,
    ([list = ''], known) => {
      const sixel = list.split(';').slice(1).includes('4');
      return known.complete && known.tmux ? { sixelAroundTmux: sixel } : { sixel, complete: true };
    },
  ],
];

/** Adds a reply to what is known. One that says nothing new gives the same object back. */
export function withReply(known: Answers, reply: string): Answers {
  for (const [pattern, read] of readers) {
    const match = pattern.exec(reply);
    if (!match) continue;
    const next = { ...known, ...read(match.slice(1), known) };
    return JSON.stringify(next) === JSON.stringify(known) ? known : next;
  }
  return known;
}
