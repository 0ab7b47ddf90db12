// All that a screen or a feature can add to the browser, and all that it is given to work with.
import type { ReactNode } from 'react';
import type { Settings } from '../../system/settings/table.js';
import type { EndingSignal, FullScreen } from '../../terminal/full-screen.js';
import type { Spot } from '../../terminal/geometry.js';
import type { Activity } from './activity.js';
import type { Jobs } from './jobs.js';
import type { Keymap } from './keys/keymap.js';
import type { Pictures } from './pictures/pictures.js';
import type { ScreenId, Slice, State, Update } from './state.js';
import type { Store } from './store.js';

/** A row of the table in ../table.ts. */
export interface Feature {
  screen?: Screen;
  modes?: Mode[];
  actions?: Action[];
  /** Shown in the header, on screens that have room. */
  Badge?: View;
  /** A section for the end of help. */
  help?: { title: string; rows: [typed: string, meaning: string][] };

  /** Sets up its part of the first state. */
  initial?: (state: State, start: Start) => State;
  /** Plain data for the next run's `Start.saved`, under names that no other feature uses. */
  save?: (state: State) => object;
  /** Puts its part of the state right after every update, whoever made that. */
  settle?: (state: State, before: State) => State;

  /** Begins and ends what it does in the background. */
  start?: (browser: Browser) => void;
  stop?: (browser: Browser) => void;
  beforeFrame?: (browser: Browser) => void;
  /** The key for an action waits for what this returns, as do the keys after it. */
  beforeKey?: (browser: Browser, action: Action) => Promise<void> | undefined;
}

export interface Start {
  /** What the features saved when this library was last browsed. */
  saved: object;
  /** Where the command line asks to start. */
  at?: { album: string; photo?: string };
  /** The state of a run that is ending, when the next run's first frame is being drawn ahead of time. */
  last?: State;
}

export interface ViewProps {
  state: State;
  keymap: Keymap<TableAction>;
}

export type View<More = object> = (props: ViewProps & More) => ReactNode;

export interface Screen {
  id: ScreenId;
  /** What goes in the top line, from its first column. */
  Header: View<{ badges: ReactNode }>;
  /** Panes of text, and pictures. */
  Body: View;
  /** What goes in the status line, after a space, while no message or prompt needs it. */
  Status?: View;
  click?: (state: State, spot: Spot) => State;
  wheel?: (state: State, spot: Spot, by: 1 | -1) => State;
  /** What the next key most likely leads to. Its text is laid out ahead of time. */
  likelyNext?: Update;
}

/** What a key does: it either gives the next state, or does work that may take time and ask questions. */
export interface Handler {
  update?: Update;
  run?: (browser: Browser) => Promise<void> | void;
}

/** A time in which keys have one meaning. Most screens have one mode. */
export interface Mode {
  name: string;
  /** For messages and help: "in the viewer". */
  where: string;
  /** Where several are on, the one that is lowest in the table says which actions work. */
  isOn: (state: State) => boolean;
  /** Sets of actions that work here too, by a name that actions give among their `modes`. */
  includes?: readonly string[];
  /** By an action's name: what it does here, with its word in the footer and its line in help. */
  handles?: Record<string, Handler & { hint?: string; help?: string }>;
  /** The person is in the middle of something, so a refusal names that and not where the action does work. */
  busy?: true;
}

export interface Action extends Handler {
  /** As typed after `:`, and in the keys setting. */
  name: string;
  /** Its heading in help. */
  group: string;
  /** Keys pressed one after another have a space between them. */
  keys: string[];
  help: string;
  /** The names of modes, or of sets that modes include. */
  modes: readonly string[];
  /** Its word in the footer, by the name of a mode or a set. */
  hint?: Hints | ((state: State) => Hints);
  /** Its hint is among the first to go when the footer is short of room. */
  spare?: true;
  /** It writes to the library. */
  changes?: true;
  /** Why it can't be done now, if it can't. */
  refusal?: (state: State) => string | undefined;
}

type Hints = Partial<Record<string, string>>;

/** An action, once the whole table is known. */
export interface TableAction extends Action {
  /** The name of every mode in which it works. */
  worksIn: string[];
}

/** An action, before it is given its group. */
export type ActionRow = Omit<Action, 'group' | 'modes'> & Partial<Pick<Action, 'modes'>>;

/** The set that every mode includes. */
export const everywhere = 'everywhere';

export const group = (name: string, modes: readonly string[], rows: ActionRow[]): Action[] =>
  rows.map((row) => ({ group: name, modes, ...row }));

export interface BrowserOptions {
  root: string;
  /** Where to start, in place of where the last run ended. */
  start?: Start['at'];
  settings: Settings;
  readOnly: boolean;
  picking: boolean;
  version: string;
}

/** What an action has to work with. */
export interface Browser {
  options: BrowserOptions;
  features: readonly Feature[];
  terminal: FullScreen;
  keymap: Keymap<TableAction>;
  store: Store;
  jobs: Jobs;
  pictures: Pictures;
  activity: Activity;
  ended: boolean;
  end: (signal?: EndingSignal) => void;
}

/** A feature's `initial` and `save`, for fields of a slice that the next run should start with. */
export function remembered<Value>(
  slice: Slice<Value>,
  names: (keyof Value)[],
): Required<Pick<Feature, 'initial' | 'save'>> {
  const pick = (from: Partial<Value>): Partial<Value> =>
    Object.fromEntries(
      names.flatMap((name) => (from[name] === undefined ? [] : [[name, from[name]]])),
    ) as Partial<Value>;
  return {
    initial: (state, { saved }) => slice.set(state, pick(saved)),
    save: (state) => pick(slice.of(state)),
  };
}
