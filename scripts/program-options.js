// How esbuild bundles the program. source/terminal/speedups/README.md lists what this assumes of other packages.
import { swappedPackages } from '../source/terminal/speedups/swaps.js';

/** Where DEV is "true", Ink would connect to React's developer tools, which are not installed. */
const withoutDevtools = {
  name: 'without-devtools',
  setup({ onLoad }) {
    onLoad({ filter: /[\\/]ink[\\/]build[\\/]utils\.js$/ }, () => ({
      contents: 'export const isDev = () => false;',
    }));
    onLoad({ filter: /[\\/]ink[\\/]build[\\/]devtools\.js$/ }, () => ({ contents: '' }));
  },
};

export const programOptions = {
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  minify: true,
  // Native code, packages that read their own data files, and libheif-js, which is LGPL.
  external: ['sharp', 'libsql', 'pdfkit', 'fontkit', 'libheif-js'],
  plugins: [withoutDevtools],
  define: {
    // React picks its slow development build unless told otherwise.
    'process.env.NODE_ENV': '"production"',
    // terminal-image brings in a CommonJS package that reads this as it loads.
    __dirname: 'import.meta.dirname',
  },
  // This entry of undici has little but `fetch`. The whole of it would also load Node's own copy.
  alias: { ...swappedPackages, undici: 'undici/index-fetch.js' },
  // Bundled CommonJS packages require Node's own modules.
  banner: { js: "const require=process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
};
