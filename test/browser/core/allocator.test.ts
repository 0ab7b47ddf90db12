import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { expect } from 'vitest';
import { testWhere } from '../../support/program.js';

const hasGlibc = 'glibcVersionRuntime' in process.report.getReport().header;

/** Megabytes that a process still holds after it has freed 80 of its 81 large blocks. */
function heldAfterFreeing(first) {
  const contents = `
    import { returnLargeBlocks } from './source/browser/core/pictures/allocator.ts';
    const collect = async () => { gc(); await new Promise((done) => setTimeout(done, 50)); gc(); };
    Buffer.allocUnsafeSlow(8e6);
    await collect();
    ${first};
    const before = process.memoryUsage.rss();
    const blocks = Array.from({ length: 81 }, () => Buffer.allocUnsafeSlow(1e6).fill(1));
    blocks.splice(0, 80);
    await collect();
    console.log((process.memoryUsage.rss() - before) / 1e6 - blocks.length);`;
  const options = { bundle: true, write: false, format: 'esm', platform: 'node' };
  const [{ text }] = buildSync({ ...options, stdin: { contents, resolveDir: '.' } }).outputFiles;
  return Number(execFileSync(process.execPath, ['--expose-gc', '--input-type=module'], { input: text }));
}

testWhere(hasGlibc, 'it is about glibc')('large blocks that glibc would keep go back to the system', () => {
  expect(heldAfterFreeing('')).toBeGreaterThan(50);
  expect(heldAfterFreeing('returnLargeBlocks()')).toBeLessThan(20);
});
