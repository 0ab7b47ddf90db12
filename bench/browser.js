// Measures the browser through a real pty. Times are in milliseconds, from the key or the start of the process
// to the arrival of the last byte that matters. `home` is a scratch folder, used as TINTYPE_HOME.
/* eslint-disable no-control-regex -- Control sequences are the subject here. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { extname, join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { spawn } from '@lydell/node-pty';

const cli = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const window = { cols: 160, rows: 48 };

export const protocols = ['blocks', 'kitty', 'iterm2', 'sixel'];

const answers = [
  ['\x1b[16t', '\x1b[6;20;10t'],
  ['\x1b[5n', '\x1b[0n'],
  ['\x1b[c', '\x1b[?62;22c'],
];

const pictureMarks = { blocks: /▀/, kitty: /\x1b_Ga=p/, iterm2: /\x1b\]1337;File/, sixel: /\x1bP0;1;0q/ };

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

const sidecarFor = (date) => `<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description xmlns:exif="http://ns.adobe.com/exif/1.0/" exif:DateTimeOriginal="${date.toISOString().slice(0, 19)}"/>
</rdf:RDF></x:xmpmeta>`;

/** A terminal that answers questions, notes when each piece of output came, and draws nothing. */
function start(words, home) {
  const env = {
    PATH: process.env.PATH,
    HOME: process.env.HOME,
    TINTYPE_HOME: home,
    TERM: 'xterm-256color',
    COLORTERM: 'truecolor',
  };
  const session = { chunks: [], since: performance.now(), wake: () => undefined };
  const pty = spawn(process.execPath, [cli, ...words], { ...window, env });
  const exited = new Promise((resolve) => pty.onExit(resolve));
  let tail = '';
  pty.onData((text) => {
    session.chunks.push({ text, time: performance.now() - session.since });
    for (const [query, answer] of answers)
      if ((tail.slice(1 - query.length) + text).includes(query)) pty.write(answer);
    tail = (tail + text).slice(-8);
    session.wake();
  });

  return Object.assign(session, {
    pid: pty.pid,
    press(keys) {
      Object.assign(session, { chunks: [], since: performance.now() });
      pty.write(keys);
    },
    /** The time at which the output first held each pattern in turn. */
    async until(...patterns) {
      const late = delay(60_000, 'late', { ref: false });
      let [text, time] = ['', 0];
      for (let index = 0; patterns.length > 0;) {
        const found = text.search(patterns[0]);
        if (found >= 0) [text, patterns] = [text.slice(found), patterns.slice(1)];
        else if (index < session.chunks.length)
          [text, time] = [text.slice(-200) + session.chunks[index].text, session.chunks[index++].time];
        else if (
          (await Promise.race([late, new Promise((resolve) => (session.wake = resolve))])) === 'late'
        ) {
          throw new Error(`The browser never sent ${patterns[0]}`);
        }
      }
      return time;
    },
    /** A whole picture has come when the question that follows it has. */
    picture: (protocol) => session.until(pictureMarks[protocol], /\x1b\[5n/),
    async quiet(milliseconds) {
      for (let count = -1; count !== session.chunks.length; await delay(milliseconds))
        count = session.chunks.length;
    },
    async quit() {
      pty.write('\x03');
      await exited;
    },
  });
}

/** An album of links to a folder's photos, dated by sidecars so that no photo is followed by a copy of itself. */
function albumFrom(folder, count, home) {
  const env = { ...process.env, TINTYPE_HOME: home };
  const listed = JSON.parse(
    execFileSync(process.execPath, [cli, 'list', '--json', folder], { env, maxBuffer: 2 ** 30 }),
  );
  const photos = [...new Map(listed.map((photo) => [photo.bytes, resolve(photo.path)])).values()];
  const album = join(home, 'album');
  for (const old of [album, join(home, 'cache', 'previews'), join(home, 'cache', 'places')]) {
    rmSync(old, { recursive: true, force: true });
  }
  mkdirSync(album, { recursive: true });
  const paths = Array.from({ length: count }, (_, index) => {
    const photo = photos[index % photos.length];
    const path = join(album, `${index}${extname(photo)}`);
    symlinkSync(photo, path);
    writeFileSync(`${path}.xmp`, sidecarFor(new Date(1.6e12 + index * 60_000)));
    return path;
  });
  execFileSync(process.execPath, [cli, 'tree', album], { env });
  return paths;
}

async function inViewer(folder, count, home, protocol) {
  const session = start([albumFrom(folder, count, home)[0], '--graphics', protocol], home);
  await session.picture(protocol);
  await session.quiet(1000);
  return session;
}

/**
 * Start to the tree on screen, for a library that is already indexed. `tree` is on a return visit, which shows the
 * last screen while Ink loads; `answers` is when that visit has acted on a key; `firstVisit` has no last screen.
 */
export async function measureStart(library, { home, runs = 7 }) {
  const times = { firstVisit: [], tree: [], answers: [] };
  const tree = /\d{4}-\d\d-\d\d/;
  for (let run = 0; run < runs; run++) {
    rmSync(join(home, 'cache', 'places'), { recursive: true, force: true });
    const first = start([library], home);
    times.firstVisit.push(await first.until(tree));
    await first.quit();
    const again = start([library], home);
    times.tree.push(await again.until(tree));
    const waited = performance.now() - again.since;
    again.press('z');
    times.answers.push(waited + (await again.until(/viewer/)));
    await again.quit();
  }
  return Object.fromEntries(Object.entries(times).map(([name, values]) => [name, median(values)]));
}

/** Key to finished picture for the next photo, after a pause, with an empty cache. */
export async function measureNextPhoto(folder, { home, protocol = 'blocks', runs = 11 }) {
  const session = await inViewer(folder, runs + 1, home, protocol);
  const [times, sizes] = [[], []];
  for (let run = 0; run < runs; run++) {
    session.press('l');
    await session.picture(protocol);
    await session.quiet(500);
    times.push(session.chunks.at(-1).time);
    sizes.push(session.chunks.reduce((sum, { text }) => sum + Buffer.byteLength(text), 0));
  }
  await session.quit();
  return { milliseconds: median(times), bytes: median(sizes) };
}

/** Key to the first picture, and to the finished one, after a jump to a photo that nothing has decoded. */
export async function measureJump(folder, { home, protocol = 'blocks', runs = 11 }) {
  // Well past the photos that are fetched ahead.
  const stride = 7;
  const session = await inViewer(folder, runs * stride + 1, home, protocol);
  const [first, finished] = [[], []];
  for (let run = 0; run < runs; run++) {
    session.press('l'.repeat(stride));
    first.push(await session.picture(protocol));
    await session.quiet(700);
    finished.push(session.chunks.at(-1).time);
  }
  await session.quit();
  return { first: median(first), finished: median(finished) };
}

/** Resident megabytes while paging through an album: the peak, and the usual in the second and last quarters. */
export async function measurePaging(folder, { home, protocol = 'blocks', photos = 1000 }) {
  const session = await inViewer(folder, photos, home, protocol);
  const samples = [];
  for (let seen = 1; seen < photos; seen++) {
    session.press('l');
    await session.picture(protocol);
    // Long enough for the photo itself to be decoded, and not only its thumbnail.
    await session.quiet(60);
    if (seen % 5 === 0)
      samples.push(Number(execFileSync('ps', ['-o', 'rss=', '-p', String(session.pid)])) / 1024);
  }
  await session.quit();
  const quarter = (index) =>
    median(samples.slice((index * samples.length) / 4, ((index + 1) * samples.length) / 4));
  return { peak: Math.max(...samples), early: quarter(1), late: quarter(3) };
}
