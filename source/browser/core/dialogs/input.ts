import type { UserInput } from '../../../terminal/full-screen.js';
import { type Span, clamp, contains } from '../../../terminal/geometry.js';
import {
  type Dialog,
  type Field,
  type Form,
  type Menu,
  type Page,
  dialogArea,
  matchingOptions,
  menuWindow,
} from './dialog.js';
import { type Typed, editLine, lineWith, textOf } from './typed-line.js';

const keyOf = (input: UserInput): string | undefined =>
  input.type === 'key' ? input.name : input.type === 'wheel' ? (input.by > 0 ? 'down' : 'up') : undefined;

const isTyped = (input: UserInput): input is Typed => input.type === 'key' || input.type === 'paste';

/** How far a key moves through a list that shows so many rows. */
const stepOf = (key: string | undefined, rows: number): number | undefined =>
  new Map([
    ['down', 1],
    ['ctrl-n', 1],
    ['tab', 1],
    ['up', -1],
    ['ctrl-p', -1],
    ['shift-tab', -1],
    ['pagedown', rows],
    ['pageup', -rows],
  ]).get(key ?? '');

function inField(field: Field, input: UserInput): Field {
  const { choices, line, complete } = field;
  const key = keyOf(input);
  if (key === 'tab' && complete) return { ...field, line: lineWith(complete(line.before), line.after) };
  if (!choices) return isTyped(input) ? { ...field, line: editLine(line, input) } : field;
  const step = ['right', 'space', 'l'].includes(key ?? '') ? 1 : ['left', 'h'].includes(key ?? '') ? -1 : 0;
  return { ...field, line: lineWith(choices.at((choices.indexOf(textOf(line)) + step) % choices.length)) };
}

function firstFault(fields: Field[]): { cursor: number; fault: string } | undefined {
  const values = fields.map(({ line }) => textOf(line));
  const faults = fields.map(({ check, line }) => check?.(textOf(line), values));
  const cursor = faults.findIndex(Boolean);
  return cursor < 0 ? undefined : { cursor, fault: faults[cursor] ?? '' };
}

function inForm(form: Form, input: UserInput): Dialog {
  const key = keyOf(input);
  const field = form.fields[form.cursor];
  if (!field) return form;
  if (key === 'enter') return { ...form, ...(firstFault(form.fields) ?? { closed: 'accepted' }) };
  const edited = inField(field, input);
  const step = textOf(edited.line) === textOf(field.line) ? (stepOf(key, 1) ?? 0) : 0;
  const cursor = (form.cursor + step + form.fields.length) % form.fields.length;
  return { ...form, fields: form.fields.with(form.cursor, edited), cursor };
}

function inMenu(menu: Menu, input: UserInput, screen: Span): Dialog {
  const { area, first } = menuWindow(menu, screen);
  const count = matchingOptions(menu).length;
  const choose = (cursor: number): Dialog =>
    cursor < count ? { ...menu, cursor, closed: 'accepted' } : menu;
  if (input.type === 'click') return contains(area, input) ? choose(first + input.top - area.top) : menu;
  if (keyOf(input) === 'enter') return choose(menu.cursor);
  const step = stepOf(keyOf(input), area.rows);
  if (step) return { ...menu, cursor: clamp(menu.cursor + step, 0, count - 1) };
  return isTyped(input) ? { ...menu, line: editLine(menu.line, input), cursor: 0 } : menu;
}

const pageKeys = new Map([
  ['j', 'down'],
  ['k', 'up'],
  ['space', 'pagedown'],
  ['ctrl-d', 'pagedown'],
  ['ctrl-u', 'pageup'],
  ['g', 'home'],
  ['G', 'end'],
]);

function inPage(page: Page, input: UserInput, screen: Span): Dialog {
  const key = pageKeys.get(keyOf(input) ?? '') ?? keyOf(input);
  if (key === 'q' || key === '?' || key === 'enter') return { ...page, closed: 'accepted' };
  const rows = dialogArea(page, screen).rows - 2;
  const step = key === 'home' ? -Infinity : key === 'end' ? Infinity : (stepOf(key, rows) ?? 0);
  return { ...page, top: clamp(page.top + step, 0, page.lines.length - rows) };
}

export function afterInput(dialog: Dialog, input: UserInput, screen: Span): Dialog {
  const key = keyOf(input);
  if (key === 'esc') return { ...dialog, closed: 'cancelled' };
  switch (dialog.kind) {
    case 'prompt': {
      if (key !== 'enter') return { ...dialog, field: inField(dialog.field, input) };
      const fault = firstFault([dialog.field])?.fault;
      return fault ? { ...dialog, fault } : { ...dialog, closed: 'accepted' };
    }
    case 'confirmation':
      if (key === 'y' || key === 'Y' || (key === 'enter' && !dialog.final))
        return { ...dialog, closed: 'accepted' };
      return key === 'n' || key === 'N' || key === 'q' ? { ...dialog, closed: 'cancelled' } : dialog;
    case 'menu':
      return inMenu(dialog, input, screen);
    case 'form':
      return inForm(dialog, input);
    case 'page':
      return inPage(dialog, input, screen);
  }
}
