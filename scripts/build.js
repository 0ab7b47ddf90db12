// Bundles the program into dist/, split so that each command loads only what it uses.
import { chmodSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';

const workers = readdirSync('source', { recursive: true })
  .filter((name) => name.endsWith('.worker.ts'))
  .map((name) => ({ in: join('source', name), out: basename(name, '.ts') }));

/** sharp's CommonJS build loads in less than half the time of its ES modules. */
const requireSharp = {
  name: 'require-sharp',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^sharp$/, namespace: 'file' }, ({ path }) => ({ path, namespace: 'required' }));
    onLoad({ filter: /^sharp$/, namespace: 'required' }, () => ({
      contents: "export default require('sharp');",
    }));
  },
};

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: [{ in: 'cli.tsx', out: 'cli' }, ...workers],
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  minify: true,
  // Native code, packages that read their own data files, and heic-decode, which is LGPL.
  external: ['sharp', 'libsql', 'pdfkit', 'fontkit', 'heic-decode'],
  plugins: [requireSharp],
  // React picks its slow development build unless told otherwise, and Ink its developer tools.
  define: {
    'process.env.NODE_ENV': '"production"',
    'process.env.DEV': '"false"',
    // terminal-image brings in a CommonJS package that reads this as it loads.
    __dirname: 'import.meta.dirname',
  },
  alias: {
    'react-devtools-core': 'node:os',
    'string-width': './source/terminal/speedups/string-width.ts',
    '@alcalzone/ansi-tokenize': './source/terminal/speedups/ansi-tokenize.ts',
  },
  // Bundled CommonJS packages require Node's own modules.
  banner: { js: "const require=process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
  logLevel: 'warning',
});
// What our string-width.ts loads for text that it can't measure itself.
await build({
  entryPoints: ['string-width'],
  outfile: 'dist/string-width.cjs',
  bundle: true,
  minify: true,
  platform: 'node',
  logLevel: 'warning',
});
// The gallery's styles and scripts. Plain scripts, since browsers refuse modules on a page opened from a file.
await build({
  entryPoints: ['style.css', 'early.js', 'lightbox.js'].map(
    (name) => `source/sharing/gallery/client/${name}`,
  ),
  outdir: 'dist/gallery',
  bundle: true,
  minify: true,
  logLevel: 'warning',
});
chmodSync('dist/cli.js', 0o755);
