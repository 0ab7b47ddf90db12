// Measures the browser through a real pty, from a key or the start of the process to the last byte that matters.
/* eslint-disable no-control-regex -- Control sequences are the subject here. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { extname, join, resolve } from 'node:path';
import { inTerminal, window } from './terminal.js';
import { cli, median } from './timing.js';

/** What starts a picture of ours, what shows that a peer sent one, and each peer's name for the protocol. */
const protocols = {
  blocks: { mark: /\x1b7\x1b\[[34]8;2;/, sent: /[▀▄]/, timg: 'half', chafa: 'symbols' },
  kitty: { mark: /\x1b_Ga=p/, sent: /\x1b_G/, timg: 'kitty', chafa: 'kitty' },
  iterm2: { mark: /\x1b\]1337;File/, sent: /File=/, timg: 'iterm2', chafa: 'iterm' },
  sixel: { mark: /\x1bP0;1;0q/, sent: /\x1bP[\d;]*q/, timg: 'sixel', chafa: 'sixels' },
};

/** The viewer's pane. */
const pane = `${window.cols}x${window.rows - 3}`;

const peerWords = {
  timg: (format) => [`-g${pane}`, `-p${format}`],
  chafa: (format) => [`--size=${pane}`, `--format=${format}`, '--symbols=vhalf'],
};

const sidecarFor = (date) => `<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description xmlns:exif="http://ns.adobe.com/exif/1.0/" exif:DateTimeOriginal="${date.toISOString().slice(0, 19)}"/>
</rdf:RDF></x:xmpmeta>`;

const envFor = (home) => ({ ...process.env, TINTYPE_HOME: home });

export const browse = (words, home) => inTerminal([process.execPath, cli, ...words], home);

/** A whole picture has come when the question that follows it has. */
export const picture = (session, protocol) => session.until(protocols[protocol].mark, /\x1b\[5n/);

/** An album of links to a folder's photos, dated by sidecars so that no photo is followed by a copy of itself. */
export function albumFrom(folder, count, home) {
  const env = envFor(home);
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

export async function inViewer(folder, count, home, protocol) {
  const paths = albumFrom(folder, count, home);
  const session = browse([paths[0], '--graphics', protocol], home);
  await picture(session, protocol);
  await session.quiet(1000);
  return { session, paths };
}

/** Has the browser draw its screen afresh, to check that the keys led where they should have. */
export async function leaveAt(session, position) {
  session.press('\x0c');
  await session.until(new RegExp(` ${position.toLocaleString('en')}/`));
  await session.quit();
}

/** A peer's whole run on each photo. Undefined where it is not installed, or lacks the protocol. */
async function measurePeer(peer, protocol, paths, home) {
  if (spawnSync(peer, ['--version']).error) return undefined;
  const [times, sizes] = [[], []];
  for (const path of paths) {
    const session = inTerminal(
      [peer, ...peerWords[peer](protocols[protocol][peer]), realpathSync(path)],
      home,
    );
    const { exitCode, time } = await session.exited;
    if (exitCode !== 0 || !protocols[protocol].sent.test(session.output())) return undefined;
    times.push(time);
    sizes.push(Buffer.byteLength(session.output()));
  }
  return { milliseconds: median(times), bytes: median(sizes) };
}

/**
 * Start to the tree on screen. `tree` is on a return visit, which shows the last screen while Ink loads; `answers`
 * is when that visit has acted on a key; `firstVisit` has an index and no last screen; `node` is `node -e ''`.
 */
export async function measureStart(library, { home, runs = 7 }) {
  execFileSync(process.execPath, [cli, 'tree', library], { env: envFor(home), stdio: 'ignore' });
  const times = { node: [], firstVisit: [], tree: [], answers: [] };
  const tree = /\d{4}-\d\d-\d\d/;
  for (let run = 0; run < runs; run++) {
    times.node.push((await inTerminal([process.execPath, '-e', ''], home).exited).time);
    rmSync(join(home, 'cache', 'places'), { recursive: true, force: true });
    const first = browse([library], home);
    times.firstVisit.push(await first.until(tree));
    await first.quit();
    const again = browse([library], home);
    times.tree.push(await again.until(tree));
    const waited = performance.now() - again.since;
    again.press('z');
    times.answers.push(waited + (await again.until(/viewer/)));
    await again.quit();
  }
  return Object.fromEntries(Object.entries(times).map(([name, values]) => [name, median(values)]));
}

/** Key to finished picture for the next photo, after a pause, with an empty cache; and the peers on those photos. */
export async function measureNextPhoto(folder, { home, protocol = 'blocks', runs = 9 }) {
  const { session, paths } = await inViewer(folder, runs + 1, home, protocol);
  const [times, sizes] = [[], []];
  for (let run = 0; run < runs; run++) {
    session.press('l');
    await picture(session, protocol);
    await session.quiet(500);
    times.push(session.chunks.at(-1).time);
    sizes.push(Buffer.byteLength(session.output()));
  }
  await leaveAt(session, runs + 1);
  return {
    tintype: { milliseconds: median(times), bytes: median(sizes) },
    timg: await measurePeer('timg', protocol, paths.slice(1), home),
    chafa: await measurePeer('chafa', protocol, paths.slice(1), home),
  };
}

/** Key to the first picture, and to the finished one, after a jump to a photo that nothing has decoded. */
export async function measureJump(folder, { home, protocol = 'blocks', runs = 9 }) {
  // Well past the photos that are fetched ahead.
  const stride = 7;
  const { session } = await inViewer(folder, runs * stride + 1, home, protocol);
  const [first, finished] = [[], []];
  for (let run = 0; run < runs; run++) {
    session.press('l'.repeat(stride));
    first.push(await picture(session, protocol));
    await session.quiet(700);
    finished.push(session.chunks.at(-1).time);
  }
  await leaveAt(session, runs * stride + 1);
  return { first: median(first), finished: median(finished) };
}

export const protocolNames = Object.keys(protocols);
