import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/folders.js';
import { smallLibrary } from '../support/library.js';
import { picture } from '../support/pictures.js';
import { inTerminal, keys } from '../support/terminal.js';
import { isThorough } from '../support/thorough.js';

/** A copy of the project, to which the screen has been added as the page says. */
async function projectWithExample(change = (code) => code) {
  const [, path, code] = /This one, `(.+?)`[^]*?```tsx\n([^]*?)```/.exec(
    readFileSync('docs/architecture.md', 'utf8'),
  );
  const project = await folderWith();
  for (const name of ['cli.tsx', 'package.json', 'tsconfig.json', 'scripts', 'source'])
    cpSync(name, join(project, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(project, 'node_modules'));
  mkdirSync(join(project, path, '..'));
  writeFileSync(join(project, path), change(code));
  const table = readFileSync('source/browser/table.ts', 'utf8').replace('  program,', '  largest,\n$&');
  writeFileSync(
    join(project, 'source/browser/table.ts'),
    `import { largest } from './screens/largest/index.js';\n${table}`,
  );
  return project;
}

test.runIf(isThorough)(
  'the screen in docs/architecture.md passes tsc, builds and works',
  { timeout: 240_000 },
  async () => {
    const cwd = await projectWithExample();
    for (const script of ['node_modules/typescript/bin/tsc', 'scripts/build.js']) {
      const { status, stdout, stderr } = spawnSync(process.execPath, [script], { cwd, encoding: 'utf8' });
      expect({ status, said: stdout + stderr }).toEqual({ status: 0, said: '' });
    }
    const library = await smallLibrary({ 'Garden/wide.jpg': picture({ width: 3000, height: 2000 }) });
    const terminal = inTerminal(library, [process.execPath, join(cwd, 'dist/cli.js')]);
    await terminal.until(/7 photos[^]*\? help/);
    await terminal.after('gl', /Largest files[^]*forum\.jpg/);
    expect(terminal.lines[1]).toContain('wide.jpg');
    await terminal.after(`j${keys.escape}`, 'Garden');
    await terminal.after('Ggl', 'There are no photos here');
  },
);

test.runIf(isThorough)('with a key that is taken, the build stops and says by what', async () => {
  const cwd = await projectWithExample((code) => code.replace("'g l'", "'g t'"));
  const { status, stderr } = spawnSync(process.execPath, ['scripts/build.js'], { cwd, encoding: 'utf8' });
  expect(status).toBe(1);
  expect(stderr).toMatch(/"g t" of "largest"/);
});
