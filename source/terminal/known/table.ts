// What each terminal needs, where asking it would not tell. docs/terminals.md says which of these have been run.
import type { Answers } from '../connection/probe.js';
import { identitiesOf, isBefore } from './identity.js';

export interface Needs {
  /** False where no picture gets through, whatever is claimed. */
  carriesPictures: boolean;
  /** When the iTerm2 protocol can be used. No question reveals that. */
  iterm2: 'never' | 'always' | 'with sixel';
  /** Has the kitty protocol's Unicode placeholders. */
  placeholders: boolean;
  /** Still holds a kitty picture after it has left the screen. */
  keepsPictures: boolean;
  /** Loses no picture that arrives while drawing is held back. */
  safeToSynchronise: boolean;
  /** Text that is written over a sixel or iTerm2 picture removes it. If not, a kitty command does. */
  textWipesPictures: boolean;
  /** A picture drawn over another of its size takes its place. */
  picturesReplace: boolean;
  /** How many pictures it remembers, for when it redraws. */
  mostPictures: number;
  /** The longest side of one sixel picture, in pixels. */
  sixelSide: number;
  sixelBytes: number;
  /** It counts a sixel picture's height in whole bands of six pixels, even where the last is partly empty. */
  roundsSixelUp: boolean;
  /** Only `OSC 1337;ReportCellSize` gives the true size of a cell. */
  reportsCellInPoints: boolean;
  /** Undefined leaves it to the terminal's answers and to COLORTERM. */
  trueColour: boolean | undefined;
  blocks: 'half' | 'eighths' | 'sextants';
  /** It can report the mouse without harm to the keys. */
  mouse: boolean;
}

/** What is safe in a terminal that is not in the table. */
const unknownTerminal: Needs = {
  carriesPictures: true,
  iterm2: 'never',
  placeholders: false,
  keepsPictures: false,
  safeToSynchronise: true,
  textWipesPictures: true,
  picturesReplace: true,
  mostPictures: Infinity,
  // xterm cuts off a picture here, and an old xterm does not give its name.
  sixelSide: 1000,
  sixelBytes: Infinity,
  roundsSixelUp: false,
  reportsCellInPoints: false,
  trueColour: undefined,
  blocks: 'eighths',
  mouse: true,
};

export interface KnownTerminal {
  name: string;
  from?: string;
  before?: string;
  needs: Partial<Needs>;
  /** A sentence, which goes into a bug report. */
  reason: string;
  /** How to get sharp pictures, for a terminal that can't carry them. */
  advice?: string;
}

/** Every row that fits applies. A later row overrules an earlier, and a multiplexer the terminal around it. */
const knownTerminals: KnownTerminal[] = [
  {
    name: 'kitty',
    needs: { keepsPictures: true, trueColour: true, blocks: 'sextants' },
    reason: 'kitty keeps pictures that are off the screen, and draws sextants itself',
  },
  {
    name: 'kitty',
    from: '0.28',
    needs: { placeholders: true },
    reason: 'kitty has placeholders from 0.28',
  },
  {
    name: 'kitty',
    before: '0.33',
    needs: { safeToSynchronise: false },
    reason: 'Before 0.33, kitty may lose a picture that arrives while drawing is held back',
  },
  {
    name: 'Ghostty',
    needs: { placeholders: true, trueColour: true, blocks: 'sextants' },
    reason: 'Ghostty has placeholders, and draws sextants itself',
  },
  {
    name: 'Konsole',
    needs: { keepsPictures: true, textWipesPictures: false, sixelSide: Infinity, trueColour: true },
    reason: 'Konsole keeps a picture until its id is used again, and text does not wipe one',
  },
  {
    name: 'iTerm2',
    needs: { iterm2: 'always', reportsCellInPoints: true, trueColour: true },
    reason: 'iTerm2 gives the size of the whole window, in points, so it is asked for the size of a cell',
  },
  {
    name: 'WezTerm',
    needs: { iterm2: 'always', trueColour: true, blocks: 'sextants' },
    reason: 'WezTerm has the iTerm2 protocol, and draws sextants itself',
  },
  {
    name: 'xterm.js',
    needs: { iterm2: 'with sixel', sixelSide: Infinity, trueColour: true },
    reason: 'xterm.js forgets a kitty picture once it is hidden, and shows a seam where sixel is cut',
    advice: 'In VS Code, turn on the setting terminal.integrated.enableImages',
  },
  {
    name: 'XTerm',
    needs: { sixelSide: 1000 },
    reason: 'xterm cuts off a sixel picture at 1,000 pixels a side',
    advice: "Start it as xterm -ti vt340 -xrm 'XTerm*disallowedWindowOps: 20,21,SetXprop'",
  },
  {
    name: 'foot',
    needs: { sixelSide: Infinity, trueColour: true, blocks: 'sextants' },
    reason: 'foot takes a sixel picture in one piece, and draws sextants itself',
  },
  {
    name: 'Windows Terminal',
    needs: { trueColour: true },
    reason: 'Windows Terminal has true colour, which it does not tell over SSH',
    advice: 'Windows Terminal draws sharp pictures from 1.22',
  },
  {
    name: 'VTE',
    needs: { trueColour: true, blocks: 'sextants' },
    reason: 'VTE, the heart of GNOME Terminal and others, has true colour and draws sextants itself',
  },
  {
    name: 'Alacritty',
    needs: { trueColour: true },
    reason: 'Alacritty has true colour, which it does not tell over SSH',
  },
  {
    name: 'Alacritty',
    from: '0.23',
    needs: { blocks: 'sextants' },
    reason: 'Alacritty draws sextants itself from 0.13.2, whose library is 0.23',
  },
  {
    name: 'Linux console',
    needs: { blocks: 'half', trueColour: false },
    reason: "The Linux console's fonts have half blocks and no others",
  },
  {
    name: 'mosh',
    needs: {},
    reason: 'mosh carries text alone',
    advice: 'For sharp pictures, connect with ssh rather than mosh',
  },
  {
    name: 'screen',
    needs: { carriesPictures: false, trueColour: false },
    reason: 'GNU screen carries no pictures, and has only 256 colours whatever COLORTERM says',
    advice: 'For sharp pictures, leave screen. If colours are garish, start it as TERM=xterm-256color screen',
  },
  {
    name: 'screen',
    needs: { mouse: false },
    reason: 'While it reports the mouse, screen holds Esc back until the next key, so the mouse is off',
  },
  {
    name: 'Zellij',
    before: '0.45',
    needs: { carriesPictures: false },
    reason: 'Before 0.45, zellij claims sixel whatever terminal is around it',
    advice: 'For sharp pictures, leave zellij or use 0.45 or later',
  },
  {
    name: 'tmux',
    needs: { keepsPictures: false, textWipesPictures: true, trueColour: true, blocks: 'eighths' },
    reason:
      'Another terminal may attach to tmux at any time. tmux takes true colour, and rounds it where it must',
  },
  {
    name: 'tmux',
    needs: { sixelBytes: 1_000_000, mostPictures: 9, picturesReplace: false },
    reason: 'tmux drops a sixel picture of over 1 MiB, and remembers 9 pictures, even covered ones',
  },
  {
    name: 'tmux',
    needs: { roundsSixelUp: true },
    reason: 'tmux rounds the height of a sixel picture up, and forgets one that then touches text',
  },
  {
    name: 'tmux',
    from: '3.7',
    needs: { mostPictures: 19 },
    reason: 'From 3.7, tmux remembers 19 pictures',
  },
];

export const rowsFor = (answers: Answers, environment: NodeJS.ProcessEnv): KnownTerminal[] =>
  identitiesOf(answers, environment).flatMap(({ name, version }) =>
    knownTerminals.filter(
      (row) =>
        row.name.toLowerCase() === name.toLowerCase() &&
        !(row.from && isBefore(version, row.from)) &&
        !(row.before && !isBefore(version, row.before)),
    ),
  );

export const needsOf = (answers: Answers, environment: NodeJS.ProcessEnv): Needs =>
  rowsFor(answers, environment).reduce((all, { needs }) => ({ ...all, ...needs }), unknownTerminal);
