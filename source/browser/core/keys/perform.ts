import { explain, isAbort, isExplained } from '../../../system/errors.js';
import { listed } from '../../../system/text/text.js';
import type { Browser, Feature, Handler, TableAction } from '../feature.js';
import { activeModes, allModes } from '../lookup.js';
import type { State } from '../state.js';

/** Why an action can't be done now, if it can't. */
export function refusalOf(
  features: readonly Feature[],
  state: State,
  action: TableAction,
): string | undefined {
  const [mode] = activeModes(features, state);
  if (!action.worksIn.includes(mode.name)) {
    if (mode.busy) return `"${action.name}" does not work ${mode.where}`;
    const modes = allModes(features).filter(({ name }) => action.worksIn.includes(name));
    return `"${action.name}" works ${listed(modes.map(({ where }) => where))}`;
  }
  if (action.changes && state.readOnly)
    return 'Nothing can be changed: the browser was started with --read-only';
  if (action.changes && state.offline) return 'Nothing can be changed while the library is offline';
  return action.refusal?.(state);
}

/** What a mode that is on makes of an action, or else what the action does of itself. */
export const handlerOf = (features: readonly Feature[], state: State, action: TableAction): Handler =>
  activeModes(features, state)
    .map(({ handles }) => handles?.[action.name])
    .find((handler) => handler?.update ?? handler?.run) ?? action;

/** Does an action, or says why it can't be done. It never rejects. */
export async function perform(browser: Browser, action: TableAction): Promise<void> {
  const { features, store } = browser;
  const refusal = refusalOf(features, store.state, action);
  if (refusal) return store.say(refusal);
  const { update, run } = handlerOf(features, store.state, action);
  try {
    if (update) store.update(update);
    await run?.(browser);
  } catch (error) {
    if (isAbort(error)) return;
    const problem = explain(error);
    store.complain(
      isExplained(error) ? problem : { remedy: 'This is a fault in tintype: please report it', ...problem },
    );
  }
}
