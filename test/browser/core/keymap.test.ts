import { format } from 'prettier';
import { expect, test } from 'vitest';
import { Keymap } from '../../../source/browser/core/keys/keymap.js';
import { allActions } from '../../../source/browser/core/lookup.js';
import { keyReference } from '../../../source/browser/features/program/reference.js';
import { features } from '../../../source/browser/table.js';

const actions = allActions(features);

test('docs/keys.md is made from the key table (vitest --update makes it again)', async () => {
  await expect(await format(keyReference(actions), { parser: 'markdown' })).toMatchFileSnapshot(
    '../../../docs/keys.md',
  );
});

test('a binding takes its key from the action that had it, in the modes that they share', () => {
  const keymap = new Keymap(actions, { tag: ['c', 'Ctrl-T', 'zz'], delete: [] });
  expect([['c'], ['ctrl-t'], ['z', 'z']].map((keys) => keymap.find(keys, 'grid').name)).toEqual([
    'tag',
    'tag',
    'tag',
  ]);
  expect([keymap.find(['t'], 'grid'), keymap.find(['d'], 'grid')]).toEqual([undefined, undefined]);
  expect(keymap.keyOf('caption')).toBe(':caption');
  expect(keymap.find(['c'], 'editor').name).toBe('crop');
});

test('a key that does not exist, and Ctrl-C, cannot be bound', () => {
  const { problems } = new Keymap(actions, { tag: ['hyper-x', 'ctrl-c', 'T'] });
  expect(problems.map(({ cause }) => cause)).toEqual([
    expect.stringContaining('hyper-x'),
    expect.stringContaining('ctrl-c'),
  ]);
});
