// Each of these holds for the Ink and the packages that are installed now. If an upgrade fails one, read
// source/terminal/speedups/README.md: the trick that it guards must be mended or dropped.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import headless from '@xterm/headless';
import { build } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { programOptions } from '../../../scripts/program-options.js';
import * as ourTokenizer from '../../../source/terminal/speedups/ansi-tokenize.js';
import { realStringWidth } from '../../../source/terminal/speedups/swaps.js';
import { folderWith } from '../../support/folders.js';
import { environment } from '../../support/program.js';

async function bundled(options) {
  const outdir = await folderWith({
    'package.json': JSON.stringify({ type: 'module', imports: { '#string-width': './string-width.cjs' } }),
    'string-width.cjs': readFileSync(realStringWidth.outfile),
  });
  const entryPoints = ['test/terminal/speedups/watched.js'];
  const { metafile } = await build({ ...programOptions, ...options, entryPoints, outdir, metafile: true });
  const run = (word, env = {}) =>
    JSON.parse(execFileSync(process.execPath, [join(outdir, 'watched.js'), word], { env: environment(env) }));
  return { inputs: metafile.inputs, run };
}

let inputs, untouched, swapped, patched;

beforeAll(async () => {
  const [without, ours] = await Promise.all([bundled({ alias: {} }), bundled({})]);
  inputs = without.inputs;
  untouched = without.run('plain');
  swapped = ours.run('plain');
  patched = ours.run('patched', { DEV: 'true' });
});

/** Each cell's text, width, colours and face, as a terminal that owes nothing to our code shows them. */
async function cellsShown(text) {
  const terminal = new headless.Terminal({ cols: 30, rows: 8, convertEol: true, allowProposedApi: true });
  // The last letter shows any style that is left on.
  await new Promise((done) => terminal.write(`${text}\n.`, done));
  const looks = [
    'getWidth',
    'getFgColor',
    'getBgColor',
    'isBold',
    'isDim',
    'isItalic',
    'isUnderline',
    'isInverse',
    'isStrikethrough',
  ];
  return Array.from({ length: terminal.rows }, (_, row) =>
    Array.from({ length: terminal.cols }, (_, column) => {
      const cell = terminal.buffer.active.getLine(row).getCell(column);
      return [cell.getChars() || ' ', ...looks.map((look) => cell[look]())].join();
    }),
  );
}

/** The text of each bundled file of another package that imports this one. */
const importersOf = (name) =>
  Object.entries(inputs)
    .filter(([path]) => path.includes('node_modules/'))
    .filter(([, { imports }]) => imports.some(({ original }) => `${original}/`.startsWith(`${name}/`)))
    .map(([path]) => ({ path, code: readFileSync(resolve(path), 'utf8') }));

/** Its argument may hold calls, two deep. */
const callWithOneArgument = /\bstringWidth\(([^(),]|\(([^()]|\([^()]*\))*\))*\)/g;

describe('the swapped packages', () => {
  test('Ink draws the same cells with ours as with the real ones', async () => {
    expect(Object.keys(untouched.samples).length).toBeGreaterThan(10);
    expect(untouched.samples.colours).toContain('38;2;16;32;48');
    for (const [name, text] of Object.entries(untouched.samples))
      expect(await cellsShown(patched.samples[name]), name).toEqual(await cellsShown(text));
  });

  test('no more is imported from ansi-tokenize than ours has', () => {
    const importers = importersOf('@alcalzone/ansi-tokenize');
    expect(importers.map(({ path }) => path.replace(/.*node_modules\//, ''))).toEqual([
      'ink/build/output.js',
    ]);
    const [, names = ''] =
      /import \{([^}]*)\} from '@alcalzone\/ansi-tokenize'/.exec(importers[0].code) ?? [];
    expect(names.match(/\w+/g).sort()).toEqual(Object.keys(ourTokenizer).sort());
  });

  test('Ink reads only the value and the styles of a character', () => {
    const [{ code }] = importersOf('@alcalzone/ansi-tokenize');
    expect(new Set(code.match(/(?<=\bcharacter\.)\w+/g))).toEqual(new Set(['value', 'styles']));
  });

  test('string-width is only called, and with no options, which ours would ignore', () => {
    const importers = importersOf('string-width');
    expect(importers).not.toEqual([]);
    for (const { path, code } of importers) {
      const rest = code
        .replace(/^import stringWidth from 'string-width';$/m, '')
        .replace(/\/\*[^]*?\*\/|(^|\s)\/\/.*/gm, '')
        .replace(callWithOneArgument, '');
      expect(rest.match(/.*(\bstringWidth\b|['"]string-width).*/g), path).toBeNull();
    }
  });

  test('rows of narrow letters load neither the real string-width nor a segmenter', () => {
    expect(patched).toMatchObject({ narrowRows: [], loadedRealWidth: false });
  });
});

test("DEV=true does not send Ink looking for React's developer tools", () => {
  expect(patched.samples).toEqual(swapped.samples);
  expect(Object.keys(inputs).filter((path) => /node_modules\/(ws|react-devtools-core)\//.test(path))).toEqual(
    [],
  );
});

describe('the patched globals', () => {
  test('left alone, Ink makes a segmenter and fetches a data URL as it loads', () => {
    expect(swapped.loading).toEqual(['fetch data:', 'new Segmenter']);
  });

  test('patched, it does neither, and still lays out the same', () => {
    expect(patched.loading).toEqual([]);
    expect(patched.samples).toEqual(swapped.samples);
  });

  test('a segmenter is asked only to segment, which is all that the lazy one does', () => {
    expect(new Set([...swapped.narrowRows, ...swapped.rendering])).toEqual(
      new Set(['new Segmenter', 'segmenter.segment']),
    );
  });
});
