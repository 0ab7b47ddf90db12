import {
  appendFileSync,
  existsSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addFiles, checksum, filesIn, folderWith } from '../../support/folders.js';
import { picture } from '../../support/pictures.js';
import { json, tintype } from '../../support/program.js';
import { bindMount, testOnMounts } from '../../support/system/drives.js';

const withShare = () =>
  folderWith({
    'lib/Home/a.jpg': picture({ seed: 1 }),
    'lib/Home/gone.jpg': picture({ seed: 2 }),
    'nas/Rome/b.jpg': picture({ seed: 3 }),
  });

const ways = {
  'a link that leads nowhere': [
    test,
    (folder) => {
      symlinkSync(join(folder, 'nas'), join(folder, 'lib/Share'));
      return () => renameSync(join(folder, 'nas'), join(folder, 'away'));
    },
  ],
  'an empty mount point': [
    testOnMounts,
    (folder) => bindMount(join(folder, 'nas'), join(folder, 'lib/Share')),
  ],
};

for (const [way, [testIt, connect]] of Object.entries(ways)) {
  testIt(`the outputs of a share that shows as ${way} are kept, and the run fails`, async () => {
    const folder = await withShare();
    const disconnect = connect(folder);
    const runAll = async () => [
      (await tintype(folder, 'gallery', 'lib', '--out', 'out/site')).status,
      (await tintype(folder, 'thumbs', 'lib', '--out', 'out/thumbs', '--prune')).status,
    ];
    const backUp = () => tintype(folder, 'export', 'lib', '--originals', '--out', 'backup.zip');
    expect(await runAll()).toEqual([0, 0]);
    await backUp();
    const before = filesIn(join(folder, 'out'));
    disconnect();
    expect(await backUp()).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('backup.zip to the trash'),
    });
    rmSync(join(folder, 'lib/Home/gone.jpg'));
    for (let night = 0; night < 2; night++) expect(await runAll()).toEqual([1, 1]);
    expect(filesIn(join(folder, 'out'))).toEqual(before.filter((name) => !name.includes('gone')));

    rmSync(join(folder, 'lib/Share'), { recursive: true });
    expect(await runAll()).toEqual([0, 0]);
    expect(filesIn(join(folder, 'out')).filter((name) => /\/b\.|share/i.test(name))).toEqual([]);
  });
}

test('a page or a style that was changed by hand is left alone, until --force sends it to the trash', async () => {
  const folder = await withShare();
  const build = (...words) => tintype(folder, 'gallery', 'lib', '--out', 'site', ...words);
  await build();
  const site = join(folder, 'site');
  const changed = ['index.html', filesIn(site).find((name) => name.endsWith('.css'))].map((name) =>
    join(site, name),
  );
  for (const path of changed) appendFileSync(path, '/* mine */');
  const mine = changed.map(checksum);
  await addFiles(folder, { 'lib/New/c.jpg': picture({ seed: 4 }) });
  expect(await build()).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('index.html: it was changed by hand'),
  });
  expect([changed.map(checksum), existsSync(join(site, 'albums/new/index.html'))]).toEqual([mine, true]);
  await build('--force');
  expect(readFileSync(changed[0], 'utf8')).toContain('albums/new/');
  await tintype(folder, 'undo');
  expect(changed.map(checksum)).toEqual(mine);
});

test('a page of release 1, which has no seal, is replaced by way of the trash if it differs', async () => {
  const folder = await withShare();
  await tintype(folder, 'gallery', 'lib', '--out', 'site');
  for (const name of filesIn(folder).filter((one) => one.endsWith('.html'))) {
    const page = readFileSync(join(folder, name), 'utf8').replace(/<meta name="tintype-seal".*?>/, '');
    writeFileSync(join(folder, name), name === 'site/index.html' ? `${page}Mine` : page);
  }
  expect((await json(folder, 'gallery', 'lib', '--out', 'site')).trashed).toMatchObject([
    { path: 'site/index.html' },
  ]);
});
