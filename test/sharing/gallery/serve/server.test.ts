import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { addFiles, folderWith, snapshot } from '../../../support/folders.js';
import { captioned, filmClip, hasClipLocation, serve } from '../../../support/media/sharing.js';
import { picture, quartersOf } from '../../../support/pictures.js';
import { testWhere, testWith, tintype } from '../../../support/program.js';

const shot = (year) => picture({ taken: `${year}:01:01 10:00:00` });
const library = () =>
  folderWith({ 'in/Old/a.jpg': shot(2001), 'in/New/b.jpg': shot(2020), 'in/diary.txt': 'Private' });

/** Unlike fetch, this sends the path and the Host header just as they are given. */
async function get(url, path = '/', options = {}) {
  const [response] = await once(request(url, { path, ...options }).end(), 'response');
  const bytes = await buffer(response);
  return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() };
}

const albumsOn = ({ text }) => Array.from(text.matchAll(/<b><bdi>(.*?)</g), ([, name]) => name);
const mediaOn = ({ text }, ending) => `/${new RegExp(`media/[^" ]+${ending}`).exec(text)[0]}`;

test('it serves the pages that gallery builds, and a folder dropped in shows in its place', async () => {
  const folder = await library();
  await tintype(folder, 'gallery', 'in', '--out', 'site');
  const before = snapshot(join(folder, 'in'));
  const { url, printed, child, finished } = await serve(folder, 'in');
  expect(printed).toMatch(/at http:\/\/127\.0\.0\.1:(\d+)\/\n.* ssh -L \1:127\.0\.0\.1:\1 /);
  const page = await get(url, '/albums/old/');
  expect(page.text).toBe(readFileSync(join(folder, 'site/albums/old/index.html'), 'utf8'));
  expect(await quartersOf((await get(url, mediaOn(page, 'jpg'))).bytes)).toBe('RGBY');
  expect(snapshot(join(folder, 'in'))).toEqual(before);

  await addFiles(folder, { 'in/Between/c.jpg': shot(2010) });
  expect(albumsOn(await get(url))).toEqual(['New', 'Between', 'Old']);
  await addFiles(folder, { 'in/Between/c.jpg.xmp': captioned('Added later') });
  expect((await get(url, '/albums/between/')).text).toContain('Added later');
  rmSync(join(folder, 'in/Old'), { recursive: true });
  expect((await get(url, '/albums/old/')).status).toBe(404);
  expect((await get(url, mediaOn(page, 'jpg'))).status).toBe(404);
  child.kill('SIGINT');
  expect((await finished).status).toBe(130);
});

test('it serves nothing but the site, changes nothing, and answers only to its own name', async () => {
  const folder = await library();
  const { url } = await serve(folder, 'in');
  for (const path of [
    '/diary.txt',
    '/Old/a.jpg',
    '/../in/diary.txt',
    '/media/%2e%2e/diary.txt',
    '/%',
    '/.tintype-site.json',
  ])
    expect((await get(url, path)).status, path).toBe(404);
  expect((await get(url, '/', { method: 'DELETE' })).status).toBe(405);
  expect((await get(url, '/', { headers: { host: 'example.com' } })).status).toBe(403);
  expect((await get(url, '/', { headers: { host: 'localhost:9000' } })).status).toBe(200);
  const second = await tintype(folder, 'serve', 'in', '--port', new URL(url).port);
  expect(second).toMatchObject({ status: 1, stderr: expect.stringContaining('is in use') });
});

const withSecondLoopback = testWhere(process.platform === 'linux', 'only Linux has 127.0.0.2 ready for use');

withSecondLoopback('on any other address it needs its key, which then moves into a cookie', async () => {
  const { url } = await serve(await library(), 'in', '--host', '127.0.0.2');
  for (const path of ['/', '/?key=guess', '/albums/old/']) expect((await get(url, path)).status).toBe(403);
  const { status, headers } = await get(url, `/${new URL(url).search}`);
  expect([status, headers.location]).toEqual([303, '/']);
  const cookie = headers['set-cookie'][0].split(';')[0];
  expect(albumsOn(await get(url, '/', { headers: { cookie } }))).toEqual(['New', 'Old']);
});

testWith('exiftool', 'ffmpeg')('a clip is served without its place, whole or by range', async () => {
  const folder = await folderWith({ 'in/': null });
  filmClip(join(folder, 'in/a.mp4'));
  const { url } = await serve(folder, 'in');
  const path = mediaOn(await get(url), 'mp4');
  const { bytes } = await get(url, path);
  writeFileSync(join(folder, 'served.mp4'), bytes);
  expect(['in/a.mp4', 'served.mp4'].map((name) => hasClipLocation(join(folder, name)))).toEqual([
    true,
    false,
  ]);
  const part = (range) => get(url, path, { headers: { range: `bytes=${range}` } });
  expect(await part('10-99')).toMatchObject({ status: 206, bytes: bytes.subarray(10, 100) });
  expect((await part('-50')).bytes).toEqual(bytes.subarray(-50));
  expect((await part('99999999-')).status).toBe(416);
});
