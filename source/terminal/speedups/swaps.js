// For the build: how the modules in this folder take the place of two packages. README.md says why.
import { fileURLToPath } from 'node:url';

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

/** For esbuild's `alias`. */
export const swappedPackages = {
  'string-width': here('string-width.ts'),
  '@alcalzone/ansi-tokenize': here('ansi-tokenize.ts'),
};

/** A bundle of the real package, which string-width.ts loads as `#string-width` for text that it can't measure. */
export const realStringWidth = {
  entryPoints: ['string-width'],
  outfile: 'dist/string-width.cjs',
  platform: 'node',
};
