import type { Problem } from '../system/errors.js';
import type { Dialog } from './state/dialog.js';
import { type Event, reduce } from './state/reducer.js';
import type { Message, State } from './state/state.js';
import { sentenceOf } from './views/wording.js';

/** Holds the state, tells of its changes, and turns a dialog into a promise of its answer. */
export class Store {
  state: State;
  /** While this is set, keys wait: they were typed for a question that is about to be asked. */
  holding: Promise<unknown> | undefined;
  readonly #listeners = new Set<(before: State) => void>();
  #closed = false;
  #asking: { changed?: (dialog: Dialog) => void; resolve: (dialog: Dialog | undefined) => void } | undefined;

  constructor(state: State) {
    this.state = state;
  }

  subscribe(listener: (before: State) => void): void {
    this.#listeners.add(listener);
  }

  dispatch(event: Event): void {
    const before = this.state;
    this.state = reduce(before, event);
    const { dialog } = this.state;
    if (dialog?.closed) {
      this.state = reduce(this.state, { type: 'set', to: { dialog: undefined } });
      this.#asking?.resolve(dialog.closed === 'accepted' ? dialog : undefined);
      this.#asking = undefined;
    }
    for (const listener of this.#listeners) listener(before);
    if (event.type === 'answer' && dialog && !dialog.closed) this.#asking?.changed?.(dialog);
  }

  set(to: (Event & { type: 'set' })['to']): void {
    this.dispatch({ type: 'set', to });
  }

  say(text: string, tone: Message['tone'] = 'plain'): void {
    this.set({ message: { text, tone } });
  }

  /** Says what went wrong, and keeps it for the list of problems. */
  complain(problem: Problem): void {
    this.dispatch({ type: 'logProblem', problem });
    this.say(sentenceOf(problem), 'bad');
  }

  /** Gives the dialog as it was when accepted, or undefined if it was cancelled. */
  ask<Asked extends Dialog>(dialog: Asked, changed?: (dialog: Asked) => void): Promise<Asked | undefined> {
    this.#asking?.resolve(undefined);
    if (this.#closed) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      this.#asking = {
        changed: changed as (dialog: Dialog) => void,
        resolve: resolve as (dialog?: Dialog) => void,
      };
      this.set({ dialog });
    });
  }

  /** Resolves once the state is as wanted, or the browser ends. */
  until(isWanted: (state: State) => boolean): Promise<void> {
    return new Promise((resolve) => {
      const check = (): void => {
        if (!this.#closed && !isWanted(this.state)) return;
        this.#listeners.delete(check);
        resolve();
      };
      this.#listeners.add(check);
      check();
    });
  }

  /** Nobody is left to answer: the open question is cancelled, as is any that follows. */
  close(): void {
    this.#closed = true;
    this.dispatch({ type: 'answer', input: { type: 'key', name: 'esc' } });
  }

  /** Keeps keys waiting until some work is done, or until waiting would be noticed. */
  holdKeys<T>(work: Promise<T>, milliseconds = 4000): Promise<T> {
    const holding = new Promise((release) => {
      setTimeout(release, milliseconds).unref();
      work.then(release, release);
    }).then(() => {
      if (this.holding === holding) this.holding = undefined;
    });
    this.holding = holding;
    return work;
  }
}
