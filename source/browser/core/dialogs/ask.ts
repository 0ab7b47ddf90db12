// The dialogs, as plain questions.
import type { ReactNode } from 'react';
import type { Problem } from '../../../system/errors.js';
import { capitalised } from '../../../system/text/text.js';
import { wrapped } from '../../../system/text/wrap.js';
import { elementsOf } from '../painting/expand.js';
import type { Store } from '../store.js';
import { type Field, type Form, type Menu, type Option, type Prompt, matchingOptions } from './dialog.js';
import { lineWith, textOf } from './typed-line.js';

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

/** Shows some <Line>s to scroll through, until the person closes them. */
export async function showPage(store: Store, title: string, lines: ReactNode): Promise<void> {
  await store.ask({ kind: 'page', title, lines: elementsOf(lines), top: 0 });
}
