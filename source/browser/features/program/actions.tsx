import { basename, dirname } from 'node:path';
import type { ReactNode } from 'react';
import { type Problem, reasonOf } from '../../../system/errors.js';
import { capitalised } from '../../../system/text/text.js';
import { chooseDriver } from '../../../terminal/drivers/choice.js';
import { choose, confirm, showPage } from '../../core/dialogs/ask.js';
import { pageWidth } from '../../core/dialogs/dialog.js';
import type { Browser, TableAction } from '../../core/feature.js';
import { keyLabel } from '../../core/keys/keymap.js';
import { perform, refusalOf } from '../../core/keys/perform.js';
import { activeModes, commonGroups } from '../../core/lookup.js';
import { Line, Paragraph, Text } from '../../core/painting/components.js';
import { shortPath } from '../../core/painting/wording.js';
import { isModal } from '../../core/state.js';
import { Help } from './help.js';

export async function quit({ store, jobs, end }: Browser): Promise<void> {
  const { job } = store.state;
  if (job) {
    const sentences = [`${job.doing} is still under way.`, 'What has been done so far will stay done.'];
    if (!(await confirm(store, 'Stop and quit?', sentences, 'quit'))) return;
    jobs.cancel();
  }
  end();
}

export async function runByName(browser: Browser): Promise<void> {
  const { features, store, keymap } = browser;
  const [mode] = activeModes(features, store.state);
  // A common action that doesn't work here is listed too, so that it can be found, and say where it does.
  const isListed = ({ worksIn, group }: TableAction): boolean =>
    worksIn.includes(mode.name) || (commonGroups.includes(group) && !isModal(store.state));
  const options = keymap.actions
    .filter(isListed)
    // Few people come here to move the cursor.
    .sort((a, b) => Number(a.group === 'Move') - Number(b.group === 'Move'))
    .map((action) => ({
      action,
      label: action.name,
      detail: action.help,
      aside: keyLabel(action.keys[0] ?? ''),
      disabled: refusalOf(features, store.state, action) !== undefined,
    }));
  const chosen = await choose(store, 'Commands', options);
  if (chosen) await perform(browser, chosen.action);
}

export function showHelp({ features, store, keymap, terminal, options }: Browser): Promise<void> {
  const choice = chooseDriver(options.settings.graphics, terminal.answers, process.env);
  const help = <Help features={features} state={store.state} keymap={keymap} choice={choice} />;
  return showPage(store, `tintype ${options.version}, a photo organiser`, help);
}

const ProblemLines = ({
  problem: { path, ...problem },
  width,
}: {
  problem: Problem;
  width: number;
}): ReactNode => (
  <>
    <Line>
      {path && <Text tone="strong"> {basename(path)}</Text>}
      {path && <Text tone="muted">{`  ${shortPath(dirname(path))}`}</Text>}
    </Line>
    <Paragraph text={capitalised(reasonOf(problem))} width={width} indent={3} />
  </>
);

export async function showProblems({ store }: Browser): Promise<void> {
  const { problems, size } = store.state;
  if (problems.length === 0) return store.say('Nothing has gone wrong', 'good');
  const lines = problems.map((problem) => <ProblemLines problem={problem} width={pageWidth(size)} />);
  await showPage(store, 'Problems, newest first', lines);
}
