import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { expect } from 'vitest';
import { testWhere } from '../../support/program.js';

const hasGlibc = 'glibcVersionRuntime' in process.report.getReport().header;

/** Megabytes of freed blocks that a process still holds, after it has kept every tenth of 100 MB of them. */
function heldAfterFreeing(blockBytes, { before = '', after = '' } = {}) {
  const contents = `
    import { setTimeout } from 'node:timers/promises';
    import { returnFreedMemory } from './source/browser/core/pictures/allocator.ts';
    const collect = async () => { for (let left = 4; left > 0; left--) { gc(); await setTimeout(30); } };
    const held = () => (process.memoryUsage.rss() - start - blocks.length * ${blockBytes}) / 1e6;
    Buffer.allocUnsafeSlow(8e6);
    await collect();
    ${before};
    const start = process.memoryUsage.rss();
    let blocks = Array.from({ length: 1e8 / ${blockBytes} }, () => Buffer.allocUnsafeSlow(${blockBytes}).fill(1));
    blocks = blocks.filter((_, index) => index % 10 === 9);
    await collect();
    ${after};
    console.log(held());`;
  const options = { bundle: true, write: false, format: 'esm', platform: 'node' };
  const [{ text }] = buildSync({ ...options, stdin: { contents, resolveDir: '.' } }).outputFiles;
  return Number(execFileSync(process.execPath, ['--expose-gc', '--input-type=module'], { input: text }));
}

const testOnGlibc = testWhere(hasGlibc, 'it is about glibc');

testOnGlibc('large blocks that glibc would keep go back to the system at once', () => {
  expect(heldAfterFreeing(1e6)).toBeGreaterThan(50);
  expect(heldAfterFreeing(1e6, { before: 'returnFreedMemory()' })).toBeLessThan(25);
});

testOnGlibc('small blocks follow after a piece of work', () => {
  const before = 'const trimSoon = returnFreedMemory()';
  const after = 'trimSoon(); for (let left = 200; left > 0 && held() > 20; left--) await setTimeout(50)';
  expect(heldAfterFreeing(50_000, { before })).toBeGreaterThan(50);
  expect(heldAfterFreeing(50_000, { before, after })).toBeLessThan(25);
});
