import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    setupFiles: ['test/support/setup.ts'],
    // Some of a test's time is spent waiting for a disk, a timer or a terminal.
    maxWorkers: availableParallelism() + 1,
    // A new worker for each file would load vitest, sharp and the source again. So a test puts back any global that
    // it changes.
    isolate: false,
    testTimeout: 240_000,
    hookTimeout: 240_000,
    expect: { requireAssertions: true },
  },
});
