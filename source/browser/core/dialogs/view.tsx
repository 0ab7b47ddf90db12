import type { ReactNode } from 'react';
import { padEnd, widthOf } from '../../../system/text/columns.js';
import { printable } from '../../../system/text/text.js';
import type { Span } from '../../../terminal/geometry.js';
import { Frame, KeyHints, Line, Pane, Paragraph, Spacer, Text } from '../painting/components.js';
import {
  type Dialog,
  type Field,
  type Form,
  type Menu,
  type Option,
  type Prompt,
  dialogArea,
  matchingOptions,
  menuWindow,
} from './dialog.js';
import { textOf } from './typed-line.js';

interface FieldValueProps {
  field: Pick<Field, 'line' | 'secret' | 'choices' | 'empty'>;
  width: number;
  focused: boolean;
}

/** A long one is scrolled so that the caret is in view. */
function TypedText({ field: { line, secret }, width, focused }: FieldValueProps): ReactNode {
  const letters = (text: string): string[] =>
    Array.from(printable(text), (letter) => (secret ? '•' : letter));
  const before = letters(line.before).slice(-Math.max(1, width));
  const after = letters(line.after);
  let cut = '';
  while (before.length > 0 && widthOf(cut + before.join('')) >= width) {
    before.shift();
    cut = '…';
  }
  if (!focused) return cut + before.join('') + after.join('');
  return (
    <>
      {cut + before.join('')}
      <Text tone="caret">{after[0] ?? ' '}</Text>
      {after.slice(1).join('')}
    </>
  );
}

const FocusedChoice = ({ value }: { value: string }): ReactNode => (
  <>
    <Text tone="accent">◂ </Text>
    <Text tone="strong">{value}</Text>
    <Text tone="accent"> ▸</Text>
  </>
);

export function FieldValue(props: FieldValueProps): ReactNode {
  const { field, focused } = props;
  const value = textOf(field.line);
  if (field.choices) return focused ? <FocusedChoice value={value} /> : value;
  if (value || !field.empty) return <TypedText {...props} />;
  return (
    <>
      {focused && <Text tone="caret"> </Text>}
      <Text tone="muted">{field.empty}</Text>
    </>
  );
}

function MenuOption({
  option,
  labelWidth,
  isCursor,
}: {
  option: Option;
  labelWidth: number;
  isCursor: boolean;
}): ReactNode {
  const { label, detail = '', aside = '', disabled } = option;
  return (
    <Line tone={isCursor ? 'cursor' : undefined}>
      <Text tone={disabled ? 'muted' : 'plain'}> {padEnd(printable(label), labelWidth)}</Text>
      <Text tone="muted">{`  ${detail}`}</Text>
      <Spacer />
      <Text tone={disabled ? 'muted' : 'accent'}> {aside} </Text>
    </Line>
  );
}

function MenuLines({ menu, screen, width }: { menu: Menu; screen: Span; width: number }): ReactNode {
  const { area, first } = menuWindow(menu, screen);
  const matches = matchingOptions(menu);
  const shown = matches.slice(first, first + area.rows);
  const labelWidth = Math.max(
    0,
    ...shown.map(({ label, detail }) => (detail ? widthOf(printable(label)) : 0)),
  );
  const invitation = menu.invent ? 'Type to narrow, or to name a new one' : 'Type to narrow';
  return (
    <>
      <Line>
        <Text tone="key"> › </Text>
        <FieldValue field={menu} width={width - 14} focused />
        {!textOf(menu.line) && <Text tone="muted">{invitation}</Text>}
        <Spacer />
        {matches.length > area.rows && <Text tone="muted">{`${menu.cursor + 1}/${matches.length} `}</Text>}
      </Line>
      <Line />
      {shown.map((option, index) => (
        <MenuOption option={option} labelWidth={labelWidth} isCursor={first + index === menu.cursor} />
      ))}
      {shown.length === 0 && (
        <Line>
          <Text tone="muted"> Nothing matches</Text>
        </Line>
      )}
    </>
  );
}

function FormLines({ form, width }: { form: Form & Dialog; width: number }): ReactNode {
  const { fields, cursor, fault } = form;
  const labelWidth = Math.max(...fields.map(({ label }) => label.length)) + 3;
  return (
    <>
      <Line />
      {fields.map((field, index) => (
        <Line>
          <Text tone={index === cursor ? 'key' : 'muted'}>{` ${field.label}`.padEnd(labelWidth)}</Text>
          <FieldValue field={field} width={width - labelWidth} focused={index === cursor} />
        </Line>
      ))}
      <Line />
      <Paragraph text={fault ?? fields[cursor]?.hint ?? ''} width={width} tone={fault ? 'bad' : 'muted'} />
    </>
  );
}

interface WindowProps {
  dialog: Exclude<Dialog, Prompt>;
  screen: Span;
}

function contentOf(
  { dialog, screen }: WindowProps,
  inner: Span,
): { lines: ReactNode; hints: [string, string][] } {
  switch (dialog.kind) {
    case 'confirmation':
      return {
        lines: [<Line />, dialog.lines.map((text) => <Line>{` ${text}`}</Line>)],
        hints: [['y', dialog.verb]],
      };
    case 'menu':
      return {
        lines: <MenuLines menu={dialog} screen={screen} width={inner.columns} />,
        hints: [
          ['↑↓', 'move'],
          ['enter', 'choose'],
        ],
      };
    case 'form':
      return {
        lines: <FormLines form={dialog} width={inner.columns} />,
        hints: [
          ['↑↓', 'field'],
          ['enter', dialog.verb],
        ],
      };
    case 'page': {
      const more = dialog.lines.length - dialog.top - inner.rows;
      return {
        lines: dialog.lines.slice(dialog.top, dialog.top + inner.rows),
        hints: more > 0 ? [['↓', `${more} more`]] : [],
      };
    }
  }
}

export function DialogWindow(props: WindowProps): ReactNode {
  const { dialog, screen } = props;
  const area = dialogArea(dialog, screen);
  const { lines, hints } = contentOf(props, { columns: area.columns - 4, rows: area.rows - 2 });
  const title = (
    <>
      <Text tone="accent">─ </Text>
      <Text tone="strong">{dialog.title} </Text>
    </>
  );
  const caption = (
    <>
      <Spacer /> <KeyHints hints={[...hints, ['esc', dialog.kind === 'page' ? 'close' : 'cancel']]} />
      <Text tone="accent"> ─</Text>
    </>
  );
  return (
    <Pane area={area}>
      <Frame weight="thin" tone="accent" title={title} caption={caption}>
        {lines}
      </Frame>
    </Pane>
  );
}
