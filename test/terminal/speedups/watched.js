// Loads Ink and renders the samples, with the globals patched or not, and prints what they asked of the real ones.
const calls = [];
const { Segmenter } = Intl;

const watching = (name) => ({
  get(target, key) {
    calls.push(`${name}.${String(key)}`);
    return typeof target[key] === 'function' ? target[key].bind(target) : target[key];
  },
});

Intl.Segmenter = new Proxy(Segmenter, {
  ...watching('Segmenter'),
  construct(_, options) {
    calls.push('new Segmenter');
    return new Proxy(new Segmenter(...options), watching('segmenter'));
  },
});
globalThis.fetch = (url) => {
  calls.push(`fetch ${String(url).split(':')[0]}:`);
  return Promise.reject(new Error('Nothing is fetched here'));
};

const { withQuickGlobals } = await import('../../../source/terminal/speedups/globals.js');
const load = () => import('./samples.js');
const { renderRows, renderSamples } = await (process.argv.includes('patched')
  ? withQuickGlobals(load)
  : load());
const taken = () => [...new Set(calls.splice(0))].sort();

const loading = taken();
renderRows(3);
const narrowRows = taken();
const { createRequire } = await import('node:module');
const loadedRealWidth = Object.keys(createRequire(import.meta.url).cache).some((path) =>
  /string-width/.test(path),
);
const samples = renderSamples();
console.log(JSON.stringify({ loading, narrowRows, loadedRealWidth, rendering: taken(), samples }));
