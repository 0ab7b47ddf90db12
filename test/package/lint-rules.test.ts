import { readFileSync } from 'node:fs';
import { Linter } from 'eslint';
import { parser } from 'typescript-eslint';
import { expect, test } from 'vitest';
import config from '../../eslint.config.js';

const { tintype } = config.find(({ plugins }) => plugins?.tintype).plugins;
const rules = Object.assign({}, ...config.map(({ rules }) => rules));
const ownRules = Object.fromEntries(
  Object.entries(rules).filter(([name]) => /^tintype\/|^no-restricted-imports/.test(name)),
);

/** What our own rules say of a file in source/, once a line has been added to it. */
const faultsWith = (file, line) =>
  new Linter()
    .verify(
      readFileSync(`source/${file}`, 'utf8') + line,
      { files: ['**/*.ts'], languageOptions: { parser }, plugins: { tintype }, rules: ownRules },
      `${process.cwd()}/source/${file}`,
    )
    .map(({ message }) => message);

test.each([
  ['system/task.ts', "import '../library/album.js';", 'system/ may not import from library/'],
  ['terminal/geometry.ts', "import '../library/album.js';", 'knows nothing of photos'],
  [
    'browser/core/jobs.ts',
    "import '../screens/editor/state.js';",
    'core/ may not import from browser/screens',
  ],
  [
    'browser/features/rotate/index.ts',
    "import '../../screens/editor/state.js';",
    'Only the table may import',
  ],
  ['browser/core/state.ts', "import type { Store } from './store.js';", 'closes a circle'],
  ['browser/core/state.ts', "type Late = typeof import('./store.js');", 'closes a circle'],
  ['browser/core/state.ts', "await import('./store.js');", 'closes a circle'],
  ['browser/core/state.ts', "import { useState } from 'react';", 'use no hooks'],
  ['library/album.ts', 'export type Photo = string;', 'library/photo.ts exports a type called Photo too'],
])('in %s, ESLint refuses %s', (file, line, fault) => {
  expect(faultsWith(file, '')).toEqual([]);
  expect(faultsWith(file, line)).toContainEqual(expect.stringContaining(fault));
});
