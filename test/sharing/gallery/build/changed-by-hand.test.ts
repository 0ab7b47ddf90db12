// What people change in a site themselves, here or on the server, and what a site has of a photo that has been damaged.
import { appendFileSync, existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checksum, contentsBelow, filesIn, folderWith } from '../../../support/folders.js';
import { filmClip } from '../../../support/media/sharing.js';
import { picture } from '../../../support/pictures.js';
import { testWith, tintype } from '../../../support/program.js';

const library = () => folderWith({ 'lib/A/a.jpg': picture(), 'lib/B/b.jpg': picture({ seed: 1 }) });
const build = (folder, ...more) => tintype(folder, 'gallery', 'lib', '--out', 'site', ...more);
const upload = (folder) => build(folder, '--upload', 'server');
const find = (folder, pattern) => filesIn(folder).find((name) => pattern.test(name));

testWith('rsync')("the server's own style and page stay, with the pictures that the page shows", async () => {
  const folder = await library();
  await upload(folder);
  const names = [/^server.*css$/, /^server\/albums\/a\/index/, /^server\/media.*\/a\./].map((pattern) =>
    join(folder, find(folder, pattern)),
  );
  for (const path of names.slice(0, 2)) appendFileSync(path, '/* mine */');
  const before = names.map(checksum);
  await tintype(folder, 'rotate', 'lib/A');
  expect((await upload(folder)).stderr.match(/changed by hand/g)).toHaveLength(2);
  expect(names.map((path) => existsSync(path) && checksum(path))).toEqual(before);
});

testWith('rsync')(
  "a page changed here is sent each time, but never over the server's own changes",
  async () => {
    const folder = await library();
    const [here, there] = ['site', 'server'].map((side) => join(folder, side, 'index.html'));
    await upload(folder);
    for (const words of ['first', 'second']) {
      appendFileSync(here, words);
      await upload(folder);
      expect(checksum(there)).toBe(checksum(here));
    }
    appendFileSync(there, 'theirs');
    for (const words of ['third', '']) {
      appendFileSync(here, words);
      await upload(folder);
      expect(readFileSync(there, 'utf8')).toMatch(/secondtheirs$/);
    }
  },
);

testWith('ffmpeg')('a clip that was converted by hand goes to the trash when it is out of use', async () => {
  const folder = await library();
  filmClip(join(folder, 'lib/A/v.mp4'));
  await build(folder);
  const clip = join(folder, find(folder, /^site.*mp4$/));
  appendFileSync(clip, 'converted');
  const converted = checksum(clip);
  await build(folder);
  await tintype(folder, 'delete', 'lib/A/v.mp4');
  expect((await build(folder)).stdout).toContain('changed by hand');
  expect(contentsBelow(join(folder, 'site'))).toContain(converted);
});

test('the pictures of a damaged photo stay when its album is renamed', async () => {
  const folder = await library();
  await build(folder);
  const kept = join(folder, find(folder, /^site\/media.*\/b\./));
  writeFileSync(join(folder, 'lib/B/b.jpg'), '');
  renameSync(join(folder, 'lib/B'), join(folder, 'lib/C'));
  expect([(await build(folder)).status, existsSync(kept)]).toEqual([1, true]);
});
