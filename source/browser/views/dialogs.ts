import { padEnd, widthOf } from '../../system/text/columns.js';
import { printable } from '../../system/text/text.js';
import type { Span } from '../../terminal/geometry.js';
import {
  type Dialog,
  type Form,
  type Menu,
  type Prompt,
  dialogArea,
  matchingOptions,
  menuWindow,
} from '../state/dialog.js';
import { textOf } from '../state/line.js';
import { type LineProps, Window } from './components.js';
import { typedPieces } from './fields.js';
import { type Pane, pane } from './panes.js';
import { type Piece, hints, wrapped } from './pieces.js';

interface Content {
  lines: LineProps[];
  keys: [key: string, does: string][];
}

const gap: LineProps = { left: [] };

function menuContent(menu: Menu, screen: Span, width: number): Content {
  const { area, first } = menuWindow(menu, screen);
  const matches = matchingOptions(menu);
  const shown = matches.slice(first, first + area.rows);
  const labelWidth = Math.max(
    0,
    ...shown.map(({ label, detail }) => (detail ? widthOf(printable(label)) : 0)),
  );
  const options = shown.map(({ label, detail = '', aside = '', disabled }, index): LineProps => ({
    left: [
      [` ${padEnd(printable(label), labelWidth)}`, disabled ? 'muted' : 'plain'],
      [`  ${detail}`, 'muted'],
    ],
    right: [[` ${aside} `, disabled ? 'muted' : 'accent']],
    tone: first + index === menu.cursor ? 'cursor' : undefined,
  }));
  const invitation = textOf(menu.line)
    ? ''
    : menu.invent
      ? 'Type to narrow, or to name a new one'
      : 'Type to narrow';
  const typed: LineProps = {
    left: [[' › ', 'key'], ...typedPieces(menu, width - 14, true), [invitation, 'muted']],
    right: [[matches.length > area.rows ? `${menu.cursor + 1}/${matches.length} ` : '', 'muted']],
  };
  const none: LineProps = { left: [[' Nothing matches', 'muted']] };
  return {
    lines: [typed, gap, ...(options.length > 0 ? options : [none])],
    keys: [
      ['↑↓', 'move'],
      ['enter', 'choose'],
    ],
  };
}

function formContent(form: Form & Dialog, width: number): Content {
  const labelWidth = Math.max(...form.fields.map(({ label }) => label.length)) + 3;
  const fields = form.fields.map((field, index): LineProps => {
    const focused = index === form.cursor;
    const label: Piece = [` ${field.label}`.padEnd(labelWidth), focused ? 'key' : 'muted'];
    return { left: [label, ...typedPieces(field, width - labelWidth, focused)] };
  });
  const note = wrapped(form.fault ?? form.fields[form.cursor]?.hint ?? '', width - 1).map(
    (text): LineProps => ({ left: [[` ${text}`, form.fault ? 'bad' : 'muted']] }),
  );
  return {
    lines: [gap, ...fields, gap, ...note],
    keys: [
      ['↑↓', 'field'],
      ['enter', form.verb],
    ],
  };
}

function contentOf(dialog: Exclude<Dialog, Prompt>, screen: Span, inner: Span): Content {
  switch (dialog.kind) {
    case 'confirmation':
      return {
        lines: [gap, ...dialog.lines.map((text): LineProps => ({ left: [[` ${text}`]] }))],
        keys: [['y', dialog.verb]],
      };
    case 'menu':
      return menuContent(dialog, screen, inner.columns);
    case 'form':
      return formContent(dialog, inner.columns);
    case 'page': {
      const more = dialog.lines.length - dialog.top - inner.rows;
      return {
        lines: dialog.lines.slice(dialog.top, dialog.top + inner.rows).map((left) => ({ left })),
        keys: more > 0 ? [['↓', `${more} more`]] : [],
      };
    }
  }
}

export function dialogPane(dialog: Exclude<Dialog, Prompt>, screen: Span): Pane {
  const area = dialogArea(dialog, screen);
  const { lines, keys } = contentOf(dialog, screen, { columns: area.columns - 4, rows: area.rows - 2 });
  const caption = hints([...keys, ['esc', dialog.kind === 'page' ? 'close' : 'cancel']]);
  return pane(Window, area, { title: dialog.title, caption, lines });
}
