// A library behind 5 ms for each file operation, as on a NAS. It needs Linux and a C compiler.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { forgetIndex } from './commands.js';
import { stepFor } from './scale.js';
import { onScreen } from './screen.js';
import { cli, median } from './timing.js';

/** The words that start a program with a folder made slow. */
export function slowing(folder, home) {
  const library = join(home, 'slow-disk.so');
  const source = fileURLToPath(new URL('slow-disk.c', import.meta.url));
  execFileSync('cc', ['-shared', '-fPIC', '-O2', '-o', library, source, '-ldl']);
  return ['env', `LD_PRELOAD=${library}`, `SLOW_FOLDER=${folder}`];
}

/** `tree` with no index, with one, and trusting it. */
export function measureSlowScan(library, count, { home }) {
  const [program, ...words] = slowing(library, home);
  const timed = (folder, photos, ...flags) => {
    const start = performance.now();
    const output = execFileSync(program, [
      ...words,
      process.execPath,
      cli,
      'tree',
      '--json',
      folder,
      ...flags,
    ]);
    assert.equal(JSON.parse(output).photos, photos);
    return performance.now() - start;
  };
  forgetIndex();
  const times = {
    fresh: timed(library, count),
    indexed: timed(library, count),
    cached: timed(library, count, '--cached'),
  };
  assert(timed(join(library, '2008', 'Album 0'), 100, '--jobs', '1') > 500, 'The disk was not slow');
  return times;
}

/** Start to the first albums, and keys among photos while the library is being checked. */
export async function measureSlowBrowser(library, { home, indexed }) {
  if (indexed) execFileSync(process.execPath, [cli, 'tree', library]);
  else forgetIndex();
  const browser = onScreen([library, '--graphics', 'blocks'], home, slowing(library, home));
  const screen = await browser.shows(/help/);
  const tree = Math.max(screen, await browser.shows(/▸ 20\d\d | 20\d\d +20\d\d-| 20\d\d +0 /));
  await browser.shows(/10,000 photos/);
  await browser.after('J', /IMG_/);
  await browser.after('\r', / 1\/100/);
  await delay(50);
  let at = 1;
  const keys = await stepFor(browser, 2000, 'l', () => new RegExp(` ${++at}/100`));
  await browser.session.quit();
  return { screen, tree, usual: median(keys), slowest: Math.max(...keys) };
}
