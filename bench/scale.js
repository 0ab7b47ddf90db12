// A million photos, and an album of 10,000. Memory and processor time are read from /proc, so this needs Linux.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { forgetIndex } from './commands.js';
import { copies, takenAt } from './libraries.js';
import { onScreen } from './screen.js';
import { cli, median, peakMemory, race, tintype } from './timing.js';

const inOneCopy = 20_000;
const million = copies * inOneCopy;
const takenIn = (year) =>
  copies *
  Array.from({ length: inOneCopy }, (_, index) => takenAt(index, inOneCopy)).filter((taken) =>
    taken.startsWith(year),
  ).length;
const found = (count) => new RegExp(`” · ${count.toLocaleString('en')} photos?\\b(?! · still)`);

export async function measureMillion(library) {
  forgetIndex();
  const start = performance.now();
  const first = { megabytes: peakMemory('tree', library), milliseconds: performance.now() - start };
  const search = (...flags) => ({
    work: () => tintype('search', 'date:2015', library, ...flags),
    check: (output) => assert.equal(output.split('\n').length - 1, takenIn('2015')),
  });
  const tree = (...flags) => ({
    work: () => tintype('tree', '--json', library, ...flags),
    check: (output) => assert.equal(JSON.parse(output).photos, million),
  });
  const times = await race({
    walk: { work: () => execFileSync('find', [library, '-size', '+1G']) },
    search: search(),
    cachedSearch: search('--cached'),
    tree: tree(),
    cachedTree: tree('--cached'),
  });
  return { ...times, first, searchMegabytes: peakMemory('search', 'date:2015', library) };
}

/** Into a pipe, from a library that is indexed. */
export async function measureListing(library) {
  const report = `process.on('exit', () => console.error(process.resourceUsage().maxRSS))`;
  const start = performance.now();
  const child = spawn(process.execPath, [
    '--import',
    `data:text/javascript,${report}`,
    cli,
    'list',
    '--json',
    library,
  ]);
  let [photos, rest, said] = [0, '', ''];
  child.stderr.on('data', (text) => (said += text));
  child.stdout.setEncoding('utf8').on('data', (text) => {
    const pieces = (rest + text).split('{"path"');
    photos += pieces.length - 1;
    rest = pieces.at(-1);
  });
  await once(child, 'close');
  assert.equal(photos, million);
  return { milliseconds: performance.now() - start, megabytes: Number(said) / 1000 };
}

/** Waits for the first check of the library to end. */
async function untilAtRest(browser) {
  await browser.shows(/help/);
  for (let before = -1; browser.cpuSeconds() - before > 0.05; await delay(1000))
    before = browser.cpuSeconds();
}

/** From `/` and a word to the first results; then from each further key to its results. */
export async function measureSearching(library, { home }) {
  tintype('tree', library);
  const browser = onScreen([library, '--graphics', 'none'], home);
  await untilAtRest(browser);
  const first = await browser.after('/i', found(million));
  const numbered = (start) =>
    copies *
    Array.from({ length: inOneCopy }, (_, index) => `${index}`).filter((name) => name.startsWith(start))
      .length;
  const steps = [
    ...['m', 'g', '_'].map((key) => [key, million]),
    ...['1', '12', '123', '1234'].map((start) => [start.at(-1), numbered(start)]),
    ...['123', '12', '1', ''].map((start) => ['\x7f', numbered(start)]),
    [' date:2015', takenIn('2015')],
    ...['4', '3'].map((digit) => [`\x7f${digit}`, takenIn(`201${digit}`)]),
  ];
  const times = [];
  let typed = 'i';
  for (const [keys, count] of steps) {
    for (const key of keys) typed = key === '\x7f' ? typed.slice(0, -1) : typed + key;
    await delay(150);
    times.push(await browser.after(keys, new RegExp(typed + found(count).source)));
  }
  const megabytes = browser.peakMemory();
  await browser.session.quit();
  return { first, usual: median(times), slowest: Math.max(...times), megabytes };
}

/** The share of one core that the browser uses when left alone. */
export async function measureIdle(library, { home, seconds = 60 }) {
  tintype('tree', library);
  const browser = onScreen([library, '--graphics', 'none'], home);
  await untilAtRest(browser);
  const before = browser.cpuSeconds();
  await delay(seconds * 1000);
  const share = (browser.cpuSeconds() - before) / seconds;
  await browser.session.quit();
  return share;
}

/** Presses a key again and again for a while, and gives how long each took to bring the screen that `next` gives. */
export async function stepFor(browser, milliseconds, key, next) {
  const times = [];
  for (const end = performance.now() + milliseconds; performance.now() < end; await delay(25))
    times.push(await browser.after(key, next()));
  return times;
}

/** After each rating and each deletion: the next key, and the slowest of all keys until the change is done. */
export async function measureChanges(album, { home, runs = 7, before }) {
  tintype('tree', album);
  const browser = onScreen([album, '--graphics', 'none'], home, before);
  await untilAtRest(browser);
  await browser.after('\r', / 1\//);
  let at = 0;
  const stepped = (by = 1) => new RegExp(`^>.* IMG_${(at += by)}\\.jpg`, 'm');
  const measure = async (key, by) => {
    const [next, slowest] = [[], []];
    for (let run = 0; run < runs; run++) {
      next.push(await browser.after(`${key}j`, stepped(by)));
      slowest.push(Math.max(...(await stepFor(browser, 1500, 'j', stepped))));
    }
    return { next: median(next), slowest: median(slowest), worst: Math.max(...next, ...slowest) };
  };
  const count = (...words) =>
    tintype('list', album, ...words)
      .toString()
      .split('\n').length - 1;
  const all = count();
  const times = { rating: await measure('3', 1), deletion: await measure('d', 2) };
  await untilAtRest(browser);
  await browser.after('q', /./);
  await browser.session.exited;
  assert.deepEqual([count('--where', 'rating:3'), count()], [runs, all - runs]);
  return times;
}
