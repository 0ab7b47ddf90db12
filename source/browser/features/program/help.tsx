import type { ReactNode } from 'react';
import { groupedBy } from '../../../system/collections.js';
import { padEnd } from '../../../system/text/columns.js';
import { capitalised } from '../../../system/text/text.js';
import { wrapped } from '../../../system/text/wrap.js';
import type { Choice } from '../../../terminal/drivers/choice.js';
import { pageWidth } from '../../core/dialogs/dialog.js';
import type { Feature, TableAction, View } from '../../core/feature.js';
import { keyLabel } from '../../core/keys/keymap.js';
import { activeModes } from '../../core/lookup.js';
import { Line, Paragraph, Text } from '../../core/painting/components.js';

const keyColumns = 18;

type HelpRow = readonly [typed: string, meaning: string];

const Section = ({
  title,
  rows,
  width,
}: {
  title: string;
  rows: readonly HelpRow[];
  width: number;
}): ReactNode =>
  rows.length > 0 && (
    <>
      <Line />
      <Line>
        <Text tone="strong"> {title}</Text>
      </Line>
      {rows.map(([typed, meaning]) =>
        wrapped(meaning, Math.max(8, width - keyColumns - 2)).map((text, index) => (
          <Line>
            <Text tone="key">{`  ${padEnd(index === 0 ? `${typed} ` : '', keyColumns)}`}</Text>
            {text}
          </Line>
        )),
      )}
    </>
  );

const always: HelpRow[] = [
  ['ctrl-c', 'Stop the job under way; without one, quit'],
  ['ctrl-z', 'Go to the shell until fg'],
];

/** This screen's own keys, then the others that work here, by group, and last those that work only elsewhere. */
export const Help: View<{ features: readonly Feature[]; choice: Choice }> = ({
  features,
  state,
  keymap,
  choice,
}) => {
  const width = pageWidth(state.size);
  const modes = activeModes(features, state);
  const [mode] = modes;
  const here = keymap.actions.filter(({ worksIn }) => worksIn.includes(mode.name));
  const elsewhere = keymap.actions.filter((action) => !here.includes(action));
  const own = here.filter(({ name, modes }) => mode.handles?.[name] ?? modes.includes(mode.name));
  const shared = here.filter((action) => !own.includes(action));

  const rowFor = ({ name, keys, help }: TableAction): HelpRow => [
    keys.map(keyLabel).join('  ') || `:${name}`,
    help,
  ];
  const helpHere = ({ name, help }: TableAction): string =>
    modes.map(({ handles }) => handles?.[name]?.help).find(Boolean) ?? help;
  const rowHere = (action: TableAction): HelpRow => rowFor({ ...action, help: helpHere(action) });
  const byGroup = (actions: TableAction[]) => [...groupedBy(actions, ({ group }) => group)];
  return (
    <>
      <Paragraph text={`Pictures: ${choice.driver}, as ${choice.reason}.`} width={width} />
      {choice.advice && <Paragraph text={`${choice.advice}.`} width={width} tone="muted" />}
      <Section title={capitalised(mode.where)} rows={own.map(rowHere)} width={width} />
      {byGroup(shared).map(([group, actions]) => (
        <Section title={group} rows={actions.map(rowHere)} width={width} />
      ))}
      {byGroup(elsewhere).map(([group, actions]) => (
        <Section title={`Elsewhere: ${group}`} rows={actions.map(rowFor)} width={width} />
      ))}
      <Section title="Always" rows={always} width={width} />
      {features.map(({ help }) => help && <Section {...help} width={width} />)}
    </>
  );
};
