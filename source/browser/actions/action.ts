import type { Browser } from '../browser.js';
import type { Event } from '../state/reducer.js';
import type { State } from '../state/state.js';

/** The views, and the two moments in which keys mean something else: cropping, and ticking photos to import. */
export type Mode = 'tree' | 'grid' | 'viewer' | 'editor' | 'crop' | 'import';

export function modeOf({ view, editor, results }: State): Mode {
  if (editor) return editor.cropping ? 'crop' : 'editor';
  return results?.kind === 'import' ? 'import' : view;
}

export type Group =
  'Move' | 'Select' | 'Look' | 'Change' | 'Organise' | 'In and out' | 'Find' | 'Editor' | 'Program';

export interface Action {
  /** As typed after `:`, and in the keys setting. */
  name: string;
  group: Group;
  /** Keys pressed one after another have a space between them. */
  keys: string[];
  help: string;
  modes: readonly Mode[];
  /** Its word in the footer, in the modes where it is shown there. */
  hint?: Partial<Record<Mode, string>>;
  /** Its hint is among the first to go when the footer is short of room. */
  spare?: true;
  /** It writes to the library. */
  changes?: true;
  /** Why it can't be done now, if it can't. */
  refusal?: (state: State) => string | undefined;
  does: Event | ((browser: Browser) => Promise<void> | void);
}

/** A row of the key table, before it is given its group. */
export type Entry = Omit<Action, 'group' | 'modes'> & Partial<Pick<Action, 'modes'>>;

export const browsing = ['tree', 'grid', 'viewer'] as const;
export const editing = ['editor', 'crop'] as const;
export const everywhere = [...browsing, ...editing, 'import'] as const;

export const group = (name: Group, modes: readonly Mode[], entries: Entry[]): Action[] =>
  entries.map((entry) => ({ group: name, modes, ...entry }));
