// What every screen needs to know. All else is in slices, each of which belongs to one folder.
import type { Problem } from '../../system/errors.js';
import type { Size } from '../../system/settings/values.js';
import type { Span } from '../../terminal/geometry.js';
import type { Dialog } from './dialogs/dialog.js';

export interface Progress {
  doing: string;
  done: number;
  total?: number;
}

export interface Message {
  text: string;
  tone: 'plain' | 'good' | 'bad';
}

export interface ScreenId {
  name: string;
  /** It holds unsaved work, so nothing may close it, or move the cursor beneath it. */
  modal?: true;
}

export interface State {
  root: string;
  readOnly: boolean;
  /** The selection is printed at the end. */
  picking: boolean;
  /** Why the library can't be reached, while it is shown from the index. */
  offline: Problem | undefined;

  size: Span;
  cell: Size;
  /** The screen pixels that one pixel of a picture takes; undefined where no pictures are drawn. */
  dot: Size | undefined;
  /** How many pictures the terminal can show at once. */
  mostPictures: number;
  /** Photos that are listed and yet can't be decoded, by `versionOf`. */
  unreadable: ReadonlyMap<string, Problem>;

  /** The last is the one that shows. */
  screens: readonly ScreenId[];
  dialog: Dialog | undefined;
  message: Message | undefined;
  job: Progress | undefined;
  /** What has gone wrong in this run, newest first. */
  problems: Problem[];

  slices: Readonly<Record<symbol, object>>;
}

export type Update = (state: State) => State;

/** What is fixed for a run, or comes from the terminal. */
export type Surroundings = Pick<State, 'root' | 'readOnly' | 'picking' | 'size' | 'cell' | 'dot'>;

export const emptyState = ({ root, readOnly, picking, size, cell, dot }: Surroundings): State => ({
  root,
  readOnly,
  picking,
  offline: undefined,
  size,
  cell,
  dot,
  mostPictures: Infinity,
  unreadable: new Map(),
  screens: [],
  dialog: undefined,
  message: undefined,
  job: undefined,
  problems: [],
  slices: {},
});

/** A part of the state that only those who import it can see. */
export interface Slice<Value> {
  of: (state: State) => Value;
  set: (state: State, changes: Partial<Value>) => State;
}

export function slice<Value extends object>(initial: Value): Slice<Value> {
  const key = Symbol();
  const of = (state: State): Value => (state.slices[key] as Value | undefined) ?? initial;
  return {
    of,
    set: (state, changes) => ({ ...state, slices: { ...state.slices, [key]: { ...of(state), ...changes } } }),
  };
}

export const isShowing = ({ screens }: State, screen: ScreenId): boolean => screens.at(-1) === screen;
export const isModal = ({ screens }: State): boolean => screens.some(({ modal }) => modal);

export const openScreen = (state: State, screen: ScreenId): State =>
  isShowing(state, screen) ? state : { ...state, screens: [...state.screens, screen] };

/** Goes back to the screen that this one was opened from. */
export const closeScreen = (state: State): State =>
  state.screens.length > 1 ? { ...state, screens: state.screens.slice(0, -1) } : state;

export const backToFirstScreen = (state: State): State =>
  isModal(state) ? state : { ...state, screens: state.screens.slice(0, 1) };

export const saying = (state: State, text: string, tone: Message['tone'] = 'plain'): State => ({
  ...state,
  message: { text, tone },
});
