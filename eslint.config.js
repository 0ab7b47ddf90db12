import js from '@eslint/js';
import perfectionist from 'eslint-plugin-perfectionist';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { pluginWith } from './scripts/lint-rules.js';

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

const layerOf = (path) => path.split('/')[0];
const isBelow = (list, lower, upper) => list.indexOf(lower) >= list.indexOf(upper);

/** The same, within the browser. Its files outside these folders hold the table, and may import anything. */
const browserLayers = ['features', 'screens', 'photos', 'core'];

/** Why one file may not import another, if it may not. Both paths start inside source/. */
function refusalOf(importer, imported) {
  const [from, to] = [importer, imported].map(layerOf);
  if (!layers.includes(from) || !layers.includes(to)) return undefined;
  if (!isBelow(layers, to, from)) return `${from}/ may not import from ${to}/, which is above it.`;
  if (from === 'terminal' && !['terminal', 'system'].includes(to))
    return 'terminal/ knows nothing of photos, and may import only from system/.';
  if (from !== 'browser' || to !== 'browser') return undefined;

  const [[, ownLayer, own], [, otherLayer, other]] = [importer, imported].map((path) => path.split('/'));
  if (!browserLayers.includes(ownLayer)) return undefined;
  if (!isBelow(browserLayers, otherLayer, ownLayer))
    return `browser/${ownLayer}/ may not import from browser/${otherLayer}, which is above it.`;
  const isRow = ['features', 'screens'].includes(otherLayer) && other !== 'viewer';
  return isRow && (own !== other || ownLayer !== otherLayer)
    ? `Only the table may import from ${otherLayer}/${other}, so that it can be removed. Move what is shared to browser/photos/.`
    : undefined;
}

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    plugins: { perfectionist, tintype: pluginWith(refusalOf) },
    rules: {
      'perfectionist/sort-imports': [
        'error',
        {
          groups: ['builtin', 'external', 'parent', 'sibling'],
          newlinesBetween: 0,
          // So that a file's opening comment stays at its top.
          partitionByComment: true,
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
      // A plain import of a class that is used only as a type would load its file, and perhaps sharp with it.
      '@typescript-eslint/consistent-type-imports': [
        'error',
        { disallowTypeAnnotations: false, fixStyle: 'inline-type-imports' },
      ],
      '@typescript-eslint/no-import-type-side-effects': 'error',
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '^(react|ink)$',
              importNamePattern: '^use[A-Z]',
              message: 'Views are plain functions, and use no hooks. Keep state in a slice.',
            },
          ],
        },
      ],
      'tintype/import-direction': 'error',
      'tintype/no-circles': 'error',
      'tintype/one-meaning-per-type': 'error',
      // `return output.json(…)` is how a command ends early.
      '@typescript-eslint/no-confusing-void-expression': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
);
