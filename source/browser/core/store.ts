import type { Problem } from '../../system/errors.js';
import type { UserInput } from '../../terminal/full-screen.js';
import type { Dialog } from './dialogs/dialog.js';
import { afterInput } from './dialogs/input.js';
import { sentenceOf } from './painting/wording.js';
import type { Message, Slice, State, Update } from './state.js';

const keptProblems = 500;

/** Holds the state, tells of its changes, and turns a dialog into a promise of its answer. */
export class Store {
  state: State;
  /** While this is set, keys wait: they were typed for a question that is about to be asked. */
  holding: Promise<unknown> | undefined;
  readonly #settle: (state: State, before: State) => State;
  readonly #listeners = new Set<(before: State) => void>();
  #closed = false;
  #waits = 0;
  #asking: { changed?: (dialog: Dialog) => void; resolve: (dialog: Dialog | undefined) => void } | undefined;

  constructor(state: State, settle: (state: State, before: State) => State) {
    this.state = state;
    this.#settle = settle;
  }

  /** Some work can go on only once the person has done something. */
  get waitsForPerson(): boolean {
    return this.#waits > 0 || this.#asking !== undefined;
  }

  subscribe(listener: (before: State) => void): void {
    this.#listeners.add(listener);
  }

  /** The one way in which the state changes. */
  update(update: Update): void {
    const before = this.state;
    this.state = this.#settle(update(before), before);
    for (const listener of this.#listeners) listener(before);
  }

  set(changes: Partial<State>): void {
    this.update((state) => ({ ...state, ...changes }));
  }

  setSlice<Value>(slice: Slice<Value>, changes: Partial<Value>): void {
    this.update((state) => slice.set(state, changes));
  }

  say(text: string, tone: Message['tone'] = 'plain'): void {
    this.set({ message: { text, tone } });
  }

  /** Keeps a problem for the list of them. */
  log(problem: Problem): void {
    const others = this.state.problems.filter(
      ({ path, cause }) => path !== problem.path || cause !== problem.cause,
    );
    this.set({ problems: [problem, ...others].slice(0, keptProblems) });
  }

  /** Says what went wrong, and logs it. */
  complain(problem: Problem): void {
    this.log(problem);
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

  /** Gives a key, a paste or a click to the open dialog. */
  answer(input: UserInput): void {
    const { dialog: open, size } = this.state;
    const dialog = open && afterInput({ ...open, fault: undefined }, input, size);
    if (dialog?.closed) {
      this.#asking?.resolve(dialog.closed === 'accepted' ? dialog : undefined);
      this.#asking = undefined;
    }
    this.set({ dialog: dialog?.closed ? undefined : dialog });
    if (dialog && !dialog.closed) this.#asking?.changed?.(dialog);
  }

  /** Resolves once the state is as wanted, or the browser ends. */
  until(isWanted: (state: State) => boolean): Promise<void> {
    return new Promise((resolve) => {
      const check = (): void => {
        if (!this.#closed && !isWanted(this.state)) return;
        this.#listeners.delete(check);
        this.#waits--;
        resolve();
      };
      this.#listeners.add(check);
      this.#waits++;
      check();
    });
  }

  /** Nobody is left to answer: the open question is cancelled, as is any that follows. */
  close(): void {
    this.#closed = true;
    this.answer({ type: 'key', name: 'esc' });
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
