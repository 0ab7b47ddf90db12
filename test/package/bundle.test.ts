// What scripts/program-options.js assumes of other packages. source/terminal/speedups/README.md has the list.
import { readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';

const bundle = readdirSync('dist')
  .filter((name) => name.endsWith('.js'))
  .map((name) => readFileSync(`dist/${name}`, 'utf8'))
  .join('\n');

test("sharp has a CommonJS build, which is the same function as its module's default", async () => {
  const require = createRequire(import.meta.url);
  expect(require.resolve('sharp')).toMatch(/\.cjs$/);
  const [required, { default: imported }] = [require('sharp'), await import('sharp')];
  expect(Object.keys(required).sort()).toEqual(Object.keys(imported).sort());
  expect(Object.keys(required.prototype).sort()).toEqual(Object.keys(imported.prototype).sort());
  expect(bundle.match(/(from|import\(?)"sharp"/g)).toBeNull();
});

test("only Jimp's unused fonts are looked for by __dirname, which in the bundle leads to no package's files", () => {
  expect(
    bundle
      .split('import.meta.dirname')
      .slice(0, -1)
      .map((before) => before.slice(-40)),
  ).toEqual([expect.stringContaining('process.env.DIRNAME')]);
});

test("React's production build is bundled, and no other", () => {
  expect(new Set(bundle.match(/(?<=react(-reconciler)?\.)(production|development)(?=\.js)/g))).toEqual(
    new Set(['production']),
  );
});
