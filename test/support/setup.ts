import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeEach } from 'vitest';

fc.configureGlobal({ seed: Number(process.env.TINTYPE_SEED ?? 1839) });

// Each test file works in a folder of its own, and each test has a fresh home in it.
const root = realpathSync(mkdtempSync(join(tmpdir(), 'tintype-test-')));
process.env.TINTYPE_TEST_ROOT = root;
process.env.TINTYPE_HOME = join(root, 'home');
process.env.TZ = 'UTC';
// The tests' servers are on this machine, where a developer's proxy can't reach them.
for (const name of Object.keys(process.env))
  if (/^(https?|no)_proxy$/i.test(name)) Reflect.deleteProperty(process.env, name);

beforeEach(() => {
  process.env.TINTYPE_HOME = mkdtempSync(join(root, 'home-'));
});
afterAll(() => rmSync(root, { recursive: true, force: true }));
