// Finds out what the terminal can do by asking it: over SSH the environment says little, and in tmux it lies.
/* eslint-disable no-control-regex -- Control sequences are the subject here. */
import type { Size } from '../../system/settings/values.js';
import { type TmuxClient, throughTmux } from './tmux.js';

/** What the terminal has said so far. */
export interface Answers {
  /** With its version: `kitty(0.35.2)`. Inside tmux, the terminal around it. */
  name?: string;
  /** Its secondary device attributes: `65;7006;1`. */
  model?: string;
  /** With its version: `tmux 3.3a`. */
  tmux?: string;
  tmuxClient?: TmuxClient;
  kitty?: boolean;
  sixel?: boolean;
  /** From the terminal around tmux, which can be heard only where tmux lets sequences through. */
  aroundTmux?: { sixel: boolean };
  sixelColours?: number;
  trueColour?: boolean;
  /** Can hold back drawing until a frame is whole. */
  synchronises?: boolean;
  /** Answers a request for its status, which shows that all before it has arrived. */
  acknowledges?: boolean;
  background?: 'dark' | 'light';
  cell?: Size;
  /** By iTerm2's own question, and brought from points to pixels. */
  scaledCell?: Size;
  window?: Size;
  /** The window too, from an xterm that may not answer the usual question. */
  sixelWindow?: Size;
  /** The last question has been answered, and so all the others that ever will be. */
  complete?: boolean;
}

const nameQuery = '\x1b[>q';
const kittyQuery = '\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\';
const attributesQuery = '\x1b[c';
export const statusQuery = '\x1b[5n';
export const statusReply = '\x1b[0n';
const backgroundQuery = '\x1b]11;?\x1b\\';
/** Sets a colour and reads it back. */
const trueColourQuery = '\x1b[38;2;1;2;3m\x1bP$qm\x1b\\\x1b[m';

/**
 * tmux and screen take the kitty query for a new window title. screen prints or passes on the other queries that
 * are strings, and a reply to those would come after the last.
 */
const isMultiplexed = ({ TERM = '', TMUX, STY }: NodeJS.ProcessEnv): boolean =>
  /^(tmux|screen)/.test(TERM) || TMUX !== undefined || STY !== undefined;

export const sizeQueries = (environment: NodeJS.ProcessEnv): string =>
  `\x1b[16t\x1b[14t${isMultiplexed(environment) ? '' : '\x1b[?2;1;0S\x1b]1337;ReportCellSize\x1b\\'}`;

export const queries = (environment: NodeJS.ProcessEnv): string =>
  [
    nameQuery,
    '\x1b[>c',
    isMultiplexed(environment) ? '' : kittyQuery + backgroundQuery + trueColourQuery,
    sizeQueries(environment),
    '\x1b[?2026$p',
    '\x1b[?1;1;0S',
    statusQuery,
    attributesQuery,
  ].join('');

/** Once it is known to be tmux, and not screen. Without allow-passthrough, the terminal around it won't answer. */
export const queriesInTmux = backgroundQuery + throughTmux(kittyQuery + nameQuery + attributesQuery);

const sizeOf = (width = '', height = ''): Size | undefined =>
  Number(width) > 0 && Number(height) > 0 ? { width: Number(width), height: Number(height) } : undefined;

function shadeOf(channels: string[]): 'dark' | 'light' {
  const [red = 0, green = 0, blue = 0] = channels.map((hex) => parseInt(hex, 16) / 16 ** hex.length);
  return 0.3 * red + 0.59 * green + 0.11 * blue > 0.5 ? 'light' : 'dark';
}

function scaled([height = '', width = '', scale = '1']: string[]): Size | undefined {
  const inPixels = (points: string): string => String(Math.round(Number(points) * Number(scale)));
  return sizeOf(inPixels(width), inPixels(height));
}

/** xterm gives no more than the largest picture that it takes, which says nothing of a larger window. */
const unlessClipped = (size: Size | undefined): Size | undefined =>
  size && Math.max(size.width, size.height) < 1000 ? size : undefined;

const readers: [RegExp, (parts: string[], known: Answers) => Answers][] = [
  [/^\x1bP>\|(tmux[ -~]{0,56})/, ([tmux]) => ({ tmux })],
  [/^\x1bP>\|([ -~]{1,60})/, ([name]) => ({ name })],
  [/^\x1b\[>([\d;]{1,30})c/, ([model]) => ({ model })],
  [/^\x1b_Gi=31;OK/, () => ({ kitty: true })],
  [/^\x1b\[6;(\d+);(\d+)t/, ([height, width]) => ({ cell: sizeOf(width, height) })],
  [/^\x1b\[4;(\d+);(\d+)t/, ([height, width]) => ({ window: sizeOf(width, height) })],
  [/^\x1b\]1337;ReportCellSize=([\d.]+);([\d.]+)(?:;([\d.]+))?/, (sides) => ({ scaledCell: scaled(sides) })],
  [/^\x1b\[\?2;0;(\d+);(\d+)S/, ([width, height]) => ({ sixelWindow: unlessClipped(sizeOf(width, height)) })],
  [/^\x1b\[\?2026;[12]\$y/, () => ({ synchronises: true })],
  [/^\x1b\[\?1;0;(\d+)S/, ([count]) => ({ sixelColours: Number(count) })],
  [/^\x1b\]11;rgba?:(\w+)\/(\w+)\/(\w+)/, (channels) => ({ background: shadeOf(channels) })],
  [/^\x1bP1\$r.*38[:;]2[:;].*1[:;]2[:;]3m/, () => ({ trueColour: true })],
  [/^\x1b\[0n/, () => ({ acknowledges: true })],
  [
    /^\x1b\[\?([\d;]*)c/,
    ([list = ''], known) => {
      const sixel = list.split(';').slice(1).includes('4');
      return known.complete && known.tmux ? { aroundTmux: { sixel } } : { sixel, complete: true };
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
