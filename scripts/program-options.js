// How esbuild bundles the program. source/terminal/speedups/README.md lists what this assumes of other packages.
import { swappedPackages } from '../source/terminal/speedups/swaps.js';

/** sharp's CommonJS build loads sooner than its ES modules. */
const requireSharp = {
  name: 'require-sharp',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^sharp$/, namespace: 'file' }, ({ path }) => ({ path, namespace: 'required' }));
    onLoad({ filter: /^sharp$/, namespace: 'required' }, () => ({
      contents: "export default require('sharp');",
    }));
  },
};

/** Ink's link to React's developer tools imports a package that is not installed, and is never loaded. */
export const withoutDevtools = { 'react-devtools-core': 'node:os' };

export const programOptions = {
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
  alias: { ...withoutDevtools, ...swappedPackages },
  // Bundled CommonJS packages require Node's own modules.
  banner: { js: "const require=process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
};
