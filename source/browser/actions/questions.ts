// The dialogs, as plain questions.
import { dirname, join, sep } from 'node:path';
import type { Problem } from '../../system/errors.js';
import { isFolder, listNames } from '../../system/files/files.js';
import { expandHome } from '../../system/files/folders.js';
import { locate } from '../../system/files/identity.js';
import type { ValueType } from '../../system/settings/values.js';
import { hasAlbums } from '../state/current.js';
import {
  type Field,
  type Form,
  type Menu,
  type Option,
  type Prompt,
  matchingOptions,
} from '../state/dialog.js';
import { lineWith, textOf } from '../state/line.js';
import type { Tile } from '../state/state.js';
import type { Store } from '../store.js';
import { type Piece, wrapped } from '../views/pieces.js';
import { capitalised, describeTargets } from '../views/wording.js';

const doubtAbout = (fields: readonly Field[]): Problem | undefined =>
  fields.map(({ doubt, line }) => doubt?.(textOf(line))).find(Boolean);

const isMeant = (store: Store, { cause, remedy }: Problem): Promise<boolean> =>
  confirm(
    store,
    'Is that what you mean?',
    [`${capitalised(cause)}.`, ...(remedy ? [`${remedy}.`] : [])],
    'go on',
    true,
  );

export async function askText(
  store: Store,
  field: Field,
  changed?: (text: string) => void,
): Promise<string | undefined> {
  const answer = await store.ask<Prompt>({ kind: 'prompt', field }, ({ field }) =>
    changed?.(textOf(field.line)),
  );
  const doubt = answer && doubtAbout([answer.field]);
  if (doubt && !(await isMeant(store, doubt))) return askText(store, answer.field, changed);
  return answer && textOf(answer.field.line);
}

export async function confirm(
  store: Store,
  title: string,
  sentences: string[],
  verb: string,
  final = false,
): Promise<boolean> {
  const width = Math.min(64, store.state.size.columns) - 6;
  const lines = sentences.flatMap((sentence) => wrapped(sentence, width));
  return (await store.ask({ kind: 'confirmation', title, lines, verb, final })) !== undefined;
}

/** A change to a whole album asks first, with the count. */
export async function confirmAlbums(store: Store, verb: string, targets: readonly Tile[]): Promise<boolean> {
  if (!hasAlbums(targets)) return true;
  return confirm(
    store,
    `${verb} a whole album?`,
    [`${verb} ${describeTargets(targets)}.`, 'This can be undone.'],
    verb.toLowerCase(),
  );
}

export async function choose<Chosen extends Option>(
  store: Store,
  title: string,
  options: Chosen[],
  invent?: (text: string) => Chosen,
): Promise<Chosen | undefined> {
  const answer = await store.ask<Menu>({ kind: 'menu', title, options, line: lineWith(), cursor: 0, invent });
  return answer && (matchingOptions(answer)[answer.cursor] as Chosen | undefined);
}

/** What was put in each field of a form. */
export type Values<Fields> = {
  [Name in keyof Fields]: Fields[Name] extends { choices: readonly (infer Choice)[] } ? Choice : string;
};

export async function fillIn<Fields extends Record<string, Field>>(
  store: Store,
  title: string,
  verb: string,
  fields: Fields,
): Promise<Values<Fields> | undefined> {
  const ask = async (filled: Field[]): Promise<Form | undefined> => {
    const form = await store.ask<Form>({ kind: 'form', title, verb, fields: filled, cursor: 0 });
    const doubt = form && doubtAbout(form.fields);
    return doubt && !(await isMeant(store, doubt)) ? ask(form.fields) : form;
  };
  const answer = await ask(Object.values(fields));
  const values = answer?.fields.map(({ line }) => textOf(line));
  return (
    values &&
    (Object.fromEntries(Object.keys(fields).map((name, index) => [name, values[index]])) as Values<Fields>)
  );
}

export async function showPage(store: Store, title: string, lines: Piece[][]): Promise<void> {
  await store.ask({ kind: 'page', title, lines, top: 0 });
}

export const choiceField = <Choice extends string>(
  label: string,
  choices: readonly Choice[],
  hint?: string,
  initial = choices[0],
): Field & { choices: readonly Choice[] } => ({ label, line: lineWith(initial), choices, hint });

/** It may be left empty, and `empty` says what that gives. */
export const valueField = (label: string, type: ValueType<unknown>, hint: string, empty: string): Field => ({
  label,
  line: lineWith(),
  hint,
  empty,
  doubt: type.doubt,
  check: (text) => (!text.trim() || type.read(text) !== undefined ? undefined : `Give ${type.expected}`),
});

export const typedPath = (text: string): string => locate(expandHome(text.trim()));

/** Adds as much as all the names that fit have in common. */
function completePath(text: string): string {
  const start = text.slice(text.lastIndexOf(sep) + 1);
  const folder = start ? dirname(typedPath(`${text}x`)) : typedPath(text);
  try {
    const [first, ...others] = listNames(folder).filter(
      (name) => name.startsWith(start) && (start || !name.startsWith('.')),
    );
    if (first === undefined) return text;
    let common = first;
    while (others.some((name) => !name.startsWith(common))) common = Array.from(common).slice(0, -1).join('');
    return (
      text + common.slice(start.length) + (others.length === 0 && isFolder(join(folder, first)) ? sep : '')
    );
  } catch {
    return text; // No such folder, or not ours to list.
  }
}

export const pathField = (label: string, initial: string, hint: string, check?: Field['check']): Field => ({
  label,
  line: lineWith(initial),
  hint,
  complete: completePath,
  check: (text, all) => (text.trim() ? check?.(text, all) : 'Give a path'),
});
