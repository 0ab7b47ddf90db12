import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import expected from '../../fixtures/release-1/expected.json' with { type: 'json' };
import { relocate, storedAt } from '../../fixtures/release-1/relocate.js';
import { checksum, filesIn, folderWith } from '../support/folders.js';
import { tintype } from '../support/program.js';

export const archive = fileURLToPath(new URL('../../fixtures/release-1/stored.tar.gz', import.meta.url));

/**
 * A fresh copy of what release 1 stored, with its home as this test's home. Paths in the settings and the journal, and
 * the names and inodes of the lists of outputs, are changed to suit the copy: see relocate.js. All else, and every
 * time, is as release 1 left it.
 */
export async function storedByRelease1() {
  const root = await folderWith();
  execFileSync('tar', ['-xpzf', archive, '--no-same-owner'], { cwd: root });
  relocate(root, storedAt, root);
  process.env.TINTYPE_HOME = join(root, 'home');
  const at = (name) => join(root, name);
  const library = at('photos');
  return {
    at,
    /** What release 1 printed for these commands, with --json. */
    said: JSON.parse(JSON.stringify(expected.said).replaceAll(storedAt, root)),
    /** Runs a command in the library, and gives its JSON. It must succeed. */
    async run(words, options = {}) {
      const { status, stdout, stderr } = await tintype(library, ...words.split(' '), '--json', options);
      if (status !== 0) throw new Error(`"${words}" failed: ${stderr}${stdout}`);
      return JSON.parse(stdout);
    },
    /** The checksum and time of each photo and sidecar, as in expected.json. */
    libraryNow: () =>
      Object.fromEntries(
        filesIn(library)
          .filter((name) => !name.includes('/small/'))
          .map((name) => [name, join(library, name)])
          .map(([name, path]) => [name, `${checksum(path)} ${Math.round(statSync(path).mtimeMs)}`]),
      ),
  };
}

export const { passphrase } = expected;
export const { atFirst, beforeUndo, atLast } = expected.library;
export const checksumIn = (state, name) => state[name].split(' ')[0];
