// The five kinds of question that the browser can ask.
import type { ReactNode } from 'react';
import type { Problem } from '../../../system/errors.js';
import { fold } from '../../../system/text/text.js';
import { type Area, type Span, centred, clamp } from '../../../terminal/geometry.js';
import { type TypedLine, textOf } from './typed-line.js';

/** Something typed, or chosen from a few values. */
export interface Field {
  label: string;
  line: TypedLine;
  hint?: string;
  /** Shown while nothing is typed: what that stands for. */
  empty?: string;
  choices?: readonly string[];
  secret?: boolean;
  /** Says what is wrong with a value. `all` has every field's, in order. */
  check?: (text: string, all: string[]) => string | undefined;
  /** A value that this doubts is taken only once the person has confirmed it. */
  doubt?: (text: string) => Problem | undefined;
  /** For the Tab key. */
  complete?: (text: string) => string;
}

export interface Option {
  label: string;
  detail?: string;
  /** Shown at the right: a key, a count. */
  aside?: string;
  disabled?: boolean;
}

export interface Prompt {
  kind: 'prompt';
  field: Field;
}

interface Confirmation {
  kind: 'confirmation';
  title: string;
  lines: string[];
  verb: string;
  /** It can't be undone, so an Enter too many must not agree to it. */
  final: boolean;
}

export interface Menu {
  kind: 'menu';
  title: string;
  options: Option[];
  /** What has been typed to narrow the options. */
  line: TypedLine;
  cursor: number;
  /** One more option, made from what has been typed. */
  invent?: (text: string) => Option;
}

export interface Form {
  kind: 'form';
  title: string;
  fields: Field[];
  cursor: number;
  verb: string;
}

export interface Page {
  kind: 'page';
  title: string;
  lines: ReactNode[];
  top: number;
}

export type Dialog = (Prompt | Confirmation | Menu | Form | Page) & {
  /** Why the last attempt to accept it failed. */
  fault?: string;
  closed?: 'accepted' | 'cancelled';
};

const narrowed = new WeakMap<TypedLine, Option[]>();

/** The options that hold every word typed. Those whose label does come first. */
export function matchingOptions({ options, line, invent }: Menu): Option[] {
  const typed = textOf(line).trim();
  if (!typed) return options;
  const known = narrowed.get(line);
  if (known) return known;
  const words = fold(typed).split(/\s+/);
  const rank = ({ label, detail = '' }: Option): number => {
    const name = fold(label);
    const holdsAll = (text: string): boolean => words.every((word) => text.includes(word));
    return [
      name === words.join('-') || name === words.join(' '),
      name.startsWith(words.join('-')),
      holdsAll(name),
      holdsAll(`${name} ${fold(detail)}`),
    ].indexOf(true);
  };
  const ranks = options.map(rank);
  const matches = [0, 1, 2, 3].flatMap((wanted) => options.filter((_, index) => ranks[index] === wanted));
  if (invent && !ranks.includes(0)) matches.push(invent(typed));
  narrowed.set(line, matches);
  return matches;
}

const pageColumns = 84;

function wantedSpan(dialog: Exclude<Dialog, Prompt>): Span {
  switch (dialog.kind) {
    case 'confirmation':
      return { columns: 64, rows: dialog.lines.length + 4 };
    case 'menu':
      return {
        columns: 92,
        rows: clamp(dialog.options.length + 1, 4, 18) + 3,
      };
    case 'form':
      return { columns: 72, rows: dialog.fields.length + 6 };
    case 'page':
      return { columns: pageColumns, rows: dialog.lines.length + 2 };
  }
}

/** With its border. A prompt takes the status line instead. */
export function dialogArea(dialog: Exclude<Dialog, Prompt>, screen: Span): Area {
  const { columns, rows } = wantedSpan(dialog);
  const span = {
    // A sliver of the screen at each side would only be litter.
    columns: columns + 8 >= screen.columns ? screen.columns : columns,
    rows: Math.min(rows, Math.max(screen.rows - 2, 4)),
  };
  return centred(span, { left: 0, top: 0, ...screen });
}

/** The options of a menu that are on the screen lie below its border, its typed line and a gap. */
export function menuWindow(menu: Menu, screen: Span): { area: Area; first: number } {
  const outer = dialogArea(menu, screen);
  const rows = Math.max(1, outer.rows - 4);
  return { area: { ...outer, top: outer.top + 3, rows }, first: Math.floor(menu.cursor / rows) * rows };
}

/** The room for a line of text on a page. */
export const pageWidth = (screen: Span): number => Math.min(pageColumns, screen.columns) - 4;
