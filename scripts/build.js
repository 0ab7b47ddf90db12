// Builds dist/: the program, split so that each command loads only what it uses; the gallery's files; the man page;
// and the notices of the packages that are bundled. It stops at a mistake in the browser's table.
import {
  appendFileSync,
  chmodSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { realStringWidth } from '../source/terminal/speedups/swaps.js';
import { noticesComment, noticesFile, noticesPath } from './notices.js';
import { programOptions } from './program-options.js';

/** Gives each file that was written, with the files that went into it. */
async function bundle(options) {
  const { metafile } = await build({
    bundle: true,
    minify: true,
    metafile: true,
    logLevel: 'warning',
    ...options,
  });
  return Object.entries(metafile.outputs).map(([path, { inputs }]) => ({
    path,
    inputs: Object.keys(inputs),
  }));
}

const builtApart = {
  name: 'built-apart',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\.\/quick-start\.js$/ }, ({ path }) => ({ path, external: true })),
};

/** In two sets, which share no code. source/commands/quick-start.ts says why. */
async function buildProgram() {
  const entryFor = (name) => ({ in: join('source', name), out: basename(name, '.ts') });
  const workers = readdirSync('source', { recursive: true }).filter((name) => name.endsWith('.worker.ts'));
  const isScan = (name) => basename(name) === 'scan.worker.ts';
  const quick = await bundle({
    ...programOptions,
    entryPoints: ['commands/quick-start.ts', ...workers.filter(isScan)].map(entryFor),
    outdir: 'dist',
  });
  const rest = await bundle({
    ...programOptions,
    plugins: [...programOptions.plugins, builtApart],
    entryPoints: [{ in: 'cli.tsx', out: 'cli' }, ...workers.filter((name) => !isScan(name)).map(entryFor)],
    outdir: 'dist',
  });
  return [...quick, ...rest];
}

/** Apart from the program, which loads it only when a date needs the zone of a location. */
const zoneMap = {
  entryPoints: ['@photostructure/tz-lookup'],
  outfile: 'dist/tz-lookup.cjs',
  platform: 'node',
};

/** Plain scripts, since browsers refuse modules on a page opened from a file. */
async function buildGallery() {
  const outputs = await bundle({
    entryPoints: ['style.css', 'early.js', 'lightbox.js'].map(
      (name) => `source/sharing/gallery/client/${name}`,
    ),
    outdir: 'dist/gallery',
    legalComments: 'none',
  });
  // These are published apart from the package, so each carries its own notices.
  for (const { path, inputs } of outputs) appendFileSync(path, noticesComment(inputs));
  return outputs;
}

/** Node can't run TypeScript. These files are bundled inside the project, where they find their packages. */
async function withSource(paths, use) {
  const scratch = mkdtempSync('dist/scratch-');
  try {
    await bundle({
      entryPoints: paths.map((path) => `source/${path}.ts`),
      entryNames: '[name]',
      outdir: scratch,
      format: 'esm',
      platform: 'node',
      packages: 'external',
      splitting: true,
    });
    const load = (path) => import(pathToFileURL(resolve(scratch, `${basename(path)}.js`)).href);
    await use(...(await Promise.all(paths.map(load))));
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

const buildManPage = () =>
  withSource(['commands/reference/man-page'], async ({ manPage }) =>
    writeFileSync('dist/tintype.1', await manPage()),
  );

const checkBrowserTable = () =>
  withSource(['browser/table', 'browser/core/table-mistakes'], ({ features }, { refuseMistakes }) =>
    refuseMistakes(features),
  );

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
const [outputs] = await Promise.all([
  Promise.all([buildProgram(), bundle(realStringWidth), bundle(zoneMap), buildGallery()]),
  buildManPage(),
  checkBrowserTable(),
]);
chmodSync('dist/cli.js', 0o755);
// Last, since ready.js takes this file for the sign of a finished build.
writeFileSync(noticesPath, noticesFile(outputs.flat().flatMap(({ inputs }) => inputs)));
