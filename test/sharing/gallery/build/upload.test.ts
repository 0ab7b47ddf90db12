import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, rmSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { addFiles, filesIn, folderWith } from '../../../support/folders.js';
import { picture } from '../../../support/pictures.js';
import { testWith, tintype } from '../../../support/program.js';
import { isThorough } from '../../../support/thorough.js';

const library = () => folderWith({ 'in/Old/a.jpg': picture(), 'in/New/b.jpg': picture({ seed: 1 }) });
const build = (folder, ...words) => tintype(folder, 'gallery', 'in', '--out', 'site', ...words);

async function withOpenrsync() {
  const model = fileURLToPath(new URL('../../../support/system/openrsync.js', import.meta.url));
  const bin = await folderWith({ rsync: `#!/bin/sh\nexec "${process.execPath}" "${model}" "$@"\n` });
  chmodSync(join(bin, 'rsync'), 0o755);
  return { env: { PATH: bin + delimiter + process.env.PATH, REAL_PATH: process.env.PATH } };
}

testWith('rsync')("macOS's rsync makes a new folder, and later deletes only what is stale", async () => {
  const [folder, options] = [await library(), await withOpenrsync()];
  const [site, host] = [join(folder, 'site'), join(folder, 'host')];
  expect(await build(folder, '--upload', 'host', options)).toMatchObject({ status: 0, stderr: '' });
  expect(filesIn(host)).toEqual(filesIn(site));

  await addFiles(host, { 'notes.txt': 'Mine' });
  rmSync(join(folder, 'in/Old'), { recursive: true });
  expect(await build(folder, '--upload', 'host', options)).toMatchObject({ status: 0, stderr: '' });
  expect(filesIn(host)).toEqual([...filesIn(site), 'notes.txt'].sort());
});

if (isThorough)
  testWith('rsync')('folders arrive as 755 and files as 644, whatever they are here', async () => {
    const folder = await library();
    await build(folder);
    const modesSent = async (here, umask) => {
      execFileSync('chmod', ['-R', here, join(folder, 'site')]);
      const host = join(await folderWith(), 'host');
      const node = ['-c', `umask ${umask}; exec "$0" "$@"`, process.execPath];
      expect(await build(folder, '--upload', host, { executable: 'sh', node })).toMatchObject({ status: 0 });
      const modes = readdirSync(host, { recursive: true })
        .map((name) => statSync(join(host, name)))
        .map((stats) => `${stats.isFile() ? 'file' : 'folder'} ${(stats.mode & 0o7777).toString(8)}`);
      return [...new Set(modes)].sort();
    };
    expect(await modesSent('go=', '022')).toEqual(['file 644', 'folder 755']);
    // A folder that rsync makes only on the way to a picture follows the umask alone.
    expect(await modesSent('a=rwx', '0')).toEqual(['file 644', 'folder 755', 'folder 777']);
  });
