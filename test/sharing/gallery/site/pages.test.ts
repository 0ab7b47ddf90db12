// The site as Chromium shows it.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../../../support/folders.js';
import { awkwardNames, captioned, filmClip, run, serve } from '../../../support/media/sharing.js';
import { picture } from '../../../support/pictures.js';
import { testWith, tintype } from '../../../support/program.js';
import { isThorough } from '../../../support/thorough.js';

const caption = '<script>document.title = "run"</script> & "so" on';
const shot = (day, more = {}) => picture({ taken: `${day} 10:00:00`, width: 660, height: 440, ...more });
// Chromium is slow to start and to drive, so only a thorough run starts it.
const inChromium = isThorough ? testWith('chromium', 'ffmpeg') : test.skip;

async function prepare() {
  const folder = await folderWith({
    ...Object.fromEntries(awkwardNames.map((name) => [`in/<i>Odd #1/${name}`, shot('2010:01:01')])),
    'in/Trip/one.jpg': shot('2020:01:01', { xmp: captioned(caption), seed: 1 }),
    'in/Trip/two.jpg': shot('2020:01:02', { seed: 2 }),
    'in/Attic/old.jpg': shot('1999:01:01'),
  });
  filmClip(join(folder, 'in/Trip/three.mp4'));
  await tintype(folder, 'gallery', 'in', '--out', 'a site', '--title', 'Ours & <b>theirs</b>');
  const executablePath = run(folder, 'sh', '-c', 'command -v chromium').trim();
  return {
    folder,
    root: pathToFileURL(join(folder, 'a site/')).href,
    browser: await chromium.launch({ executablePath }),
  };
}

let prepared;
afterAll(async () => (await prepared)?.browser.close());

/** Fails the test on a script's error, a missing file, or a request to anywhere else. */
async function visit(path, options = {}, live = false) {
  const { folder, browser, root: built } = await (prepared ??= prepare());
  const root = live ? (await serve(folder, 'in')).url : built;
  const context = await browser.newContext({ reducedMotion: 'reduce', ...options });
  const page = await context.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on(
    'request',
    (request) => request.url().startsWith(root) || /^data:/.test(request.url()) || faults.push(request.url()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(root + path);
  return { page, root };
}

inChromium(
  'without JavaScript, on a phone, every link leads somewhere and every name stays text',
  async () => {
    const { page, root } = await visit('index.html', {
      javaScriptEnabled: false,
      viewport: { width: 360, height: 700 },
    });
    expect(await page.locator('h1').innerText()).toBe('Ours & <b>theirs</b>');
    expect(await page.locator('.words b').allInnerTexts()).toEqual(['Trip', '<i>Odd #1', 'x%28y', 'Attic']);
    const addresses = new Set([page.url()]);
    let text = '';
    for (const address of addresses) {
      expect(address.startsWith(root) && existsSync(new URL(address)), address).toBe(true);
      if (!address.endsWith('.html')) continue;
      await page.goto(address);
      const found = await page.locator('html').evaluate((html) => ({
        links: [...html.querySelectorAll('a, img')].flatMap((each) => [
          each.href ?? each.src,
          ...(each.srcset?.match(/\S+\.jpg/g) ?? []).map((source) => new URL(source, html.baseURI).href),
        ]),
        overflows: html.scrollWidth > html.clientWidth,
        text: html.textContent,
      }));
      expect(found.overflows, address).toBe(false);
      for (const link of found.links) addresses.add(link.split('#')[0]);
      text += found.text;
    }
    expect([...addresses].filter((address) => address.endsWith('.html'))).toHaveLength(13);
    for (const words of [caption, ...awkwardNames.map((name) => name.split('/').at(-1))])
      expect(text).toContain(words);
  },
);

inChromium(
  'the cover changes at every load, and light or dark follows the system until it is switched',
  async () => {
    const { page } = await visit('albums/trip/index.html', { colorScheme: 'dark' });
    const cover = () => page.locator('.hero img').getAttribute('src');
    const isDark = () =>
      page
        .locator('body')
        .evaluate((body) => /^rgb\(\d\d,/.test(globalThis.getComputedStyle(body).backgroundColor));
    const first = await cover();
    expect(await isDark()).toBe(true);
    await page.getByRole('button', { name: 'light and dark' }).click();
    await page.reload();
    expect(await cover()).not.toBe(first);
    expect(await isDark()).toBe(false);
  },
);

for (const live of [false, true]) {
  inChromium(
    `${live ? 'served live' : 'from a folder'}, the lightbox follows keys, plays a clip, and closes on Back`,
    async () => {
      const { page } = await visit('albums/trip/index.html', {}, live);
      await page.locator('a.open').first().click();
      expect(await page.locator('.pswp__caption p').innerText()).toBe(caption);
      await page.keyboard.press('ArrowRight');
      await page.waitForURL(/#photo-two$/);
      await page.keyboard.press('End');
      await page.waitForFunction(() => globalThis.document.querySelector('video')?.currentTime > 0);
      await page.goBack();
      await page.locator('.pswp').waitFor({ state: 'detached' });
      expect(page.url()).toMatch(/trip\/index\.html$/);
    },
  );
}

inChromium("a photo's address opens it, and a swipe goes to the next", async () => {
  const { page } = await visit('albums/trip/sheet.html#photo-one', {
    viewport: { width: 390, height: 800 },
    hasTouch: true,
  });
  await page.locator('.pswp__caption').waitFor();
  const session = await page.context().newCDPSession(page);
  for (const [type, x] of [
    ['touchStart', 370],
    ['touchMove', 340],
    ['touchMove', 200],
    ['touchMove', 10],
  ]) {
    await session.send('Input.dispatchTouchEvent', { type, touchPoints: [{ x, y: 400 }] });
    await page.evaluate('new Promise(requestAnimationFrame)');
  }
  await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await page.waitForURL(/#photo-two$/);
  expect(await page.locator('.pswp__caption p').innerText()).toBe('two.jpg');
});
