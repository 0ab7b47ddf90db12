import { explain, isAbort, isExplained } from '../../system/errors.js';
import type { Browser } from '../browser.js';
import type { Action } from './action.js';
import { refusalOf } from './refusal.js';

/** Does an action, or says why it can't be done. */
export function perform(browser: Browser, action: Action): void {
  const { store } = browser;
  const refusal = refusalOf(action, store.state);
  const { does } = action;
  if (refusal) store.say(refusal);
  else if (typeof does !== 'function') store.dispatch(does);
  else {
    Promise.resolve(does(browser)).catch((error: unknown) => {
      if (isAbort(error)) return;
      const problem = explain(error);
      store.complain(
        isExplained(error) ? problem : { ...problem, remedy: 'This is a fault in tintype: please report it' },
      );
    });
  }
}
