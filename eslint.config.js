import js from '@eslint/js';
import perfectionist from 'eslint-plugin-perfectionist';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import tintype from './scripts/lint-rules.js';

/** A layer may import only from those after it. */
const layers = [
  'commands',
  'browser',
  'terminal',
  'sharing',
  'thumbnails',
  'changes',
  'library',
  'pictures',
  'metadata',
  'system',
];

// The terminal knows nothing of photos, so it may skip straight to the last layer only.
const forbiddenTo = (layer) =>
  layer === 'terminal'
    ? layers.filter((other) => other !== 'terminal' && other !== 'system')
    : layers.slice(0, layers.indexOf(layer));

const importDirection = layers.slice(1).map((layer) => ({
  files: [`source/${layer}/**`],
  rules: {
    'no-restricted-syntax': [
      'error',
      {
        selector: `[source.value=/^(\\.\\.\\x2f)+(${forbiddenTo(layer).join('|')})\\x2f/]`,
        message: `${layer}/ may not import from ${forbiddenTo(layer).join(', ')}.`,
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    plugins: { perfectionist, tintype },
    rules: {
      'perfectionist/sort-imports': [
        'error',
        {
          groups: ['builtin', 'external', 'parent', 'sibling'],
          newlinesBetween: 0,
          fallbackSort: { type: 'unsorted' },
        },
      ],
    },
  },
  {
    files: ['cli.tsx', 'source/**/*.{ts,tsx}'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'tintype/no-circles': 'error',
      'tintype/one-meaning-per-type': 'error',
      // `return output.json(…)` is how a command ends early.
      '@typescript-eslint/no-confusing-void-expression': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  importDirection,
);
