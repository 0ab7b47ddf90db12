import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addFiles, filesIn, folderWith, snapshot } from '../../../support/folders.js';
import { filmClip, locatedFilesIn, locatedPicture } from '../../../support/media/sharing.js';
import { picture } from '../../../support/pictures.js';
import { testWith, tintype } from '../../../support/program.js';
import { startSshd } from '../../../support/system/sshd.js';

const shot = (year) => picture({ taken: `${year}:01:01 10:00:00` });
const library = (more = {}) =>
  folderWith({ 'in/Old/a.jpg': shot(2001), 'in/New/b.jpg': shot(2020), 'in/New/c.jpg': shot(2021), ...more });
const build = (folder, ...words) => tintype(folder, 'gallery', 'in', '--out', 'site', ...words);

test('a rebuild touches only what changed, drops deleted photos, and leaves alone what it did not write', async () => {
  const theirs = { 'site/robots.txt': 'x', 'site/albums/old/notes.html': 'x' };
  const folder = await library(theirs);
  const site = join(folder, 'site');
  await build(folder);
  const first = snapshot(site);
  expect((await build(folder)).stdout).toBe('Built a gallery of 3 photos (0 new) at site/index.html.\n');
  expect(snapshot(site)).toEqual(first);

  rmSync(join(folder, 'in/Old'), { recursive: true });
  await build(folder);
  const second = snapshot(site);
  expect(filesIn(site).filter((name) => /old|\/a\./.test(name))).toEqual(['albums/old/notes.html']);
  for (const name of filesIn(site).filter((each) => /\.(jpg|txt)$/.test(each)))
    expect(second[name]).toBe(first[name]);
  expect(readFileSync(join(site, 'index.html'), 'utf8')).not.toContain('Old');
});

test("someone's own index.html stops the build before anything is written", async () => {
  const folder = await library({ 'site/index.html': 'Mine' });
  expect(await build(folder)).toMatchObject({ status: 1, stderr: expect.stringContaining('--force') });
  expect(filesIn(join(folder, 'site'))).toEqual(['index.html']);
  expect((await build(folder, '--force')).stdout).toContain('tintype undo');
  expect(readFileSync(join(folder, 'site/index.html'), 'utf8')).toContain('New');
});

test('a list of files that names others, or is from a newer version, deletes nothing', async () => {
  const listing = (version) => JSON.stringify({ version, files: ['../in/Old/a.jpg', 'mine.jpg'] });
  const folder = await library({ 'site/.tintype-site.json': listing(2), 'site/mine.jpg': 'x' });
  expect((await build(folder)).stderr).toContain('newer tintype');
  await addFiles(folder, { 'site/.tintype-site.json': listing(1) });
  expect((await build(folder)).status).toBe(0);
  expect(filesIn(folder)).toEqual(expect.arrayContaining(['in/Old/a.jpg', 'site/mine.jpg']));
});

test('a site inside the library does not show its own pictures, and a damaged photo gets no place on it', async () => {
  const folder = await library({ 'in/New/bad.png': (await picture({ format: 'png' })).subarray(0, 150) });
  await tintype(folder, 'gallery', 'in', '--out', 'in/site');
  const { status, stdout, stderr } = await tintype(folder, 'gallery', 'in', '--out', 'in/site');
  expect(stderr).toContain('its pictures will pass for photos');
  expect([status, stdout]).toEqual([1, expect.stringMatching(/gallery of 3 photos.*1 failed/)]);
  expect(readFileSync(join(folder, 'in/site/albums/new/index.html'), 'utf8')).not.toContain('bad');
});

testWith('exiftool', 'ffmpeg')(
  'a place is in no file or page unless asked for, and goes again when it is not',
  async () => {
    const folder = await folderWith({ 'in/a.jpg': locatedPicture() });
    filmClip(join(folder, 'in/b.mp4'));
    const catalogue = () => readFileSync(join(folder, 'site/catalogue.html'), 'utf8');
    await build(folder, '--keep-location');
    expect(locatedFilesIn(join(folder, 'site')).join()).toMatch(/\.mp4/);
    expect(catalogue()).toContain('64.1000, -21.9000');
    await build(folder);
    expect(locatedFilesIn(join(folder, 'site'))).toEqual([]);
    expect(catalogue()).not.toContain('64.1');
  },
);

testWith('rsync', 'sshd')('an upload over SSH deletes only what an earlier one put there', async () => {
  const { ssh, destination } = await startSshd();
  const folder = await library({
    'host/my photos/albums/old/notes.txt': 'x',
    'host/my photos/about.html': 'x',
  });
  const [site, remote] = [join(folder, 'site'), join(folder, 'host/my photos')];
  const upload = (to) =>
    build(folder, '--upload', `${destination}:${to}`, { env: { RSYNC_RSH: ssh.join(' ') } });
  const expectMirror = () =>
    expect(filesIn(remote)).toEqual([...filesIn(site), 'about.html', 'albums/old/notes.txt'].sort());
  expect(await upload(remote)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('and sent it to'),
  });
  expectMirror();

  // What is there is known from the server, so a site that is built afresh cleans up too.
  for (const name of ['in/Old', 'site']) rmSync(join(folder, name), { recursive: true });
  expect(await upload(remote)).toMatchObject({ status: 0, stderr: '' });
  expectMirror();
  expect(readFileSync(join(remote, 'index.html'))).toEqual(readFileSync(join(site, 'index.html')));
});

testWith('rsync')(
  "an upload makes a new folder, but is refused where it would replace someone's page",
  async () => {
    const folder = await library({ 'host/index.html': 'Mine' });
    expect(await build(folder, '--upload', 'host')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('nothing was uploaded'),
    });
    expect(filesIn(join(folder, 'host'))).toEqual(['index.html']);
    expect((await build(folder, '--upload', 'host/photos', '-n')).stdout).toContain(
      'send the site to host/photos',
    );
    expect(filesIn(join(folder, 'host'))).toEqual(['index.html']);
    await build(folder, '--upload', 'host/photos');
    expect(filesIn(join(folder, 'host/photos'))).toEqual(filesIn(join(folder, 'site')));
  },
);
