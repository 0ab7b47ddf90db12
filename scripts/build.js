// Builds dist/: the program, split so that each command loads only what it uses; the gallery's files; the man page;
// and the notices of the packages that are bundled.
import { appendFileSync, chmodSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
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

function buildProgram() {
  const workers = readdirSync('source', { recursive: true })
    .filter((name) => name.endsWith('.worker.ts'))
    .map((name) => ({ in: join('source', name), out: basename(name, '.ts') }));
  return bundle({
    ...programOptions,
    entryPoints: [{ in: 'cli.tsx', out: 'cli' }, ...workers],
    outdir: 'dist',
  });
}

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

/** Node can't run the TypeScript that writes the page. It is bundled inside the project, where it finds its packages. */
async function buildManPage() {
  const scratch = 'dist/man-page';
  await bundle({
    entryPoints: ['source/commands/reference/man-page.ts'],
    outdir: scratch,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    splitting: true,
  });
  const { manPage } = await import(pathToFileURL(resolve(scratch, 'man-page.js')).href);
  writeFileSync('dist/tintype.1', await manPage());
  rmSync(scratch, { recursive: true });
}

rmSync('dist', { recursive: true, force: true });
const [outputs] = await Promise.all([
  Promise.all([buildProgram(), bundle(realStringWidth), buildGallery()]),
  buildManPage(),
]);
chmodSync('dist/cli.js', 0o755);
// Last, since ready.js takes this file for the sign of a finished build.
writeFileSync(noticesPath, noticesFile(outputs.flat().flatMap(({ inputs }) => inputs)));
