// The usual fields of a form.
import { dirname, join, sep } from 'node:path';
import { isFolder, listNames } from '../../../system/files/files.js';
import { expandHome } from '../../../system/files/folders.js';
import { locate } from '../../../system/files/identity.js';
import type { ValueType } from '../../../system/settings/values.js';
import type { Field } from './dialog.js';
import { lineWith } from './typed-line.js';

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
