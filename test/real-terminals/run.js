// npm run terminals -- [--program CLI.JS] [--keep FOLDER] [SET-UP...]
// Drives the browser in real terminals, and checks photographs of the screen. docs/terminals.md says more.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { openDisplay } from './display.js';
import { imageOf } from './looking.js';
import { drawAlbum } from './photos.js';
import { moreSetUps, setUps } from './set-ups.js';
import { tour, writeScript } from './tour.js';

const { values, positionals } = parseArgs({
  options: { program: { type: 'string' }, keep: { type: 'string' } },
  allowPositionals: true,
});
const typed = (path) => path && resolve(process.env.INIT_CWD ?? '.', path);
const program = typed(values.program) ?? fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const known = { ...setUps, ...moreSetUps };
const unknown = positionals.find((name) => !(name in known));
if (unknown) {
  console.error(`There is no set-up called ${unknown}. Name any of: ${Object.keys(known).join(', ')}`);
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), 'tintype-terminals-'));
const kept = typed(values.keep);
if (kept) mkdirSync(kept, { recursive: true });
const album = join(scratch, 'Album');
const photos = await drawAlbum(album);

/** Gives what went wrong, if anything did. */
async function tryOut(name, { parts, ...setUp }, programs) {
  const home = join(scratch, name);
  mkdirSync(home, { mode: 0o700 });
  const display = await openDisplay(home, {
    // tintype asks tmux about itself, and must find the one that it runs in.
    PATH: [dirname(programs.at(-1).path), process.env.PATH].join(delimiter),
    HOME: home,
    XDG_RUNTIME_DIR: home,
    TINTYPE_HOME: join(home, 'tintype'),
    SHELL: '/bin/sh',
    LANG: 'C.UTF-8',
    LIBGL_ALWAYS_SOFTWARE: '1',
    // Nothing may start a message bus, which would outlive the run.
    DBUS_SESSION_BUS_ADDRESS: 'disabled:',
    MOSH_SERVER_NETWORK_TMOUT: '30',
  });
  const photograph = async (folder, step) => {
    const path = join(folder, `${name} - ${step}.png`);
    await imageOf(display.photograph()).toFile(path);
    return path;
  };
  let step = 'starting';
  try {
    const script = writeScript(home, { program, album, photos, flags: setUp.flags });
    await display.start(
      parts.reduceRight((inner, { around }, at) => around(programs[at], inner, home), [script]),
    );
    for await (const next of tour(display, home, { ...setUp, redraw: parts.at(-1).redraw }, photos)) {
      if (kept) await photograph(kept, step);
      step = next;
    }
    return undefined;
  } catch (error) {
    return `FAILED at ${step}: ${error.message}. See ${await photograph(kept ?? scratch, step)}`;
  } finally {
    await display.close();
  }
}

for (const name of positionals.length > 0 ? positionals : Object.keys(setUps)) {
  const setUp = known[name];
  const programs = setUp.parts.map(({ find }) => find());
  if (programs.includes(undefined)) {
    const isNeeded = positionals.length > 0 || (setUp.required && process.env.TINTYPE_NO_SKIPS);
    console.log(`${name}: ${isNeeded ? 'FAILED' : 'skipped'}, as it is not installed`);
    if (isNeeded) process.exitCode = 1;
    continue;
  }
  const started = performance.now();
  const failure = await tryOut(name, setUp, programs);
  const versions = programs.map((each) => `${each.name} ${each.version}`).join(', ');
  const seconds = Math.round((performance.now() - started) / 1000);
  console.log(`${name} (${versions}; ${seconds} s): ${failure ?? `passed, with ${setUp.driver}`}`);
  if (failure) process.exitCode = 1;
}
rmSync(process.exitCode ? album : scratch, { recursive: true, force: true, maxRetries: 5 });
