// What is done in each terminal, and what the screen must show after it.
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fullSize } from './display.js';
import { blueIn, faultOf, likenessOf, patchesOn } from './looking.js';

const patienceMilliseconds = 30_000;
/** What is right must stay right for this long, since a terminal may drop a picture just after drawing it. */
const steadyMilliseconds = 400;
const mostGrowthMegabytes = 170;

const quoted = (word) => `'${word.replaceAll("'", `'\\''`)}'`;

/** What the terminal runs. Each `read` waits for the tour to press Enter. */
export function writeScript(folder, { program, album, photos, flags = [] }) {
  const tintype = (...words) => [process.execPath, program, ...words, ...flags].map(quoted).join(' ');
  const script = `#!/bin/sh
cd ${quoted(folder)}
tty > tty; read -r line
${tintype(album)}; echo $? > status
read -r line; printf %s "$line" > typed
${tintype('show', photos[1].path)}
read -r line; printf %s "$line" >> typed
${tintype('doctor', '--json')} > report; mv report doctor.json
read -r line
`;
  writeFileSync(join(folder, 'tour.sh'), script, { mode: 0o755 });
  return join(folder, 'tour.sh');
}

/** Yields the name of each step before taking it, and throws at the first that fails. */
export async function* tour(display, folder, setUp, photos) {
  const sharpness = setUp.driver.includes('blocks') ? 0 : 0.45;
  const written = (name) => (existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'utf8') : '');
  let size = fullSize;

  /** Photographs the screen until `look` finds no fault with it. */
  async function until(look, steady = steadyMilliseconds) {
    const giveUp = performance.now() + patienceMilliseconds;
    let last;
    for (let rightSince, fault; ; await delay(rightSince ? steady / 2 : 25)) {
      const screen = display.photograph();
      // Looking takes time from the terminal, so the same screen is not looked at again at once.
      if (!last?.data.equals(screen.data) || performance.now() - last.time > 300) {
        fault = await look(screen);
        last = { data: screen.data, time: performance.now() };
      }
      rightSince = fault ? undefined : (rightSince ?? performance.now());
      if (performance.now() - rightSince >= steady) return;
      if (fault && performance.now() > giveUp) throw new Error(fault);
    }
  }

  const alone =
    (number, closely = true) =>
    (screen) => {
      const patches = patchesOn(screen);
      if (patches.length !== 1)
        return `photo ${number} should be alone, but there are ${patches.length} pictures`;
      if (patches[0].height < size.height * 0.7) return `photo ${number} is too small`;
      return faultOf(screen, patches[0], photos[number - 1], { photos, sharpness, closely });
    };

  /** Gives the tiles' photos, or a fault. The album's cover is alone on its line, above them. */
  async function tilesOn(screen, closely) {
    const patches = patchesOn(screen);
    const beside = (first) => patches.filter(({ top }) => Math.abs(top - first.top) < first.height / 2);
    const tiles = patches.length > 0 && beside(patches[0]).length === 1 ? patches.slice(1) : patches;
    if (tiles.length < 6) return `there are only ${tiles.length} tiles`;
    const [first, last] = [tiles[0], tiles.at(-1)];
    const { number } = (await likenessOf(screen, first, photos)).photo;
    for (const [at, tile] of tiles.entries()) {
      const photo = photos[number - 1 + at];
      const fault = photo
        ? await faultOf(screen, tile, photo, { photos, sharpness, closely })
        : 'a tile too many';
      if (fault) return fault;
    }
    const end = number + tiles.length - 1;
    const across = beside(first).length;
    const pitch = (tiles[across] ?? { top: size.height }).top - first.top;
    const room = { above: first.top / pitch, below: (size.height - last.top - last.height) / pitch };
    const isFull = tiles.length % across === 0 && room.below < 1.4 && room.above < 1.6;
    if (last.left + last.width > size.width || room.below < 0) return 'the tiles do not fit the window';
    return isFull || end === photos.length ? { first: number, last: end } : 'some tiles are missing';
  }

  let shown;
  const grid =
    (isWanted = ({ first }) => first === 1, closely = true) =>
    async (screen) => {
      const tiles = await tilesOn(screen, closely);
      if (typeof tiles === 'string') return tiles;
      if (!isWanted(tiles)) return `the tiles are photos ${tiles.first} to ${tiles.last}`;
      shown = tiles;
    };

  const middle = { left: 500, top: 300, width: 300, height: 200 };
  const dialog = (screen) => (blueIn(screen, middle) > 0.1 ? 'a picture hides the dialog' : undefined);
  const empty = (screen) => (patchesOn(screen).length > 0 ? 'a picture is left on the screen' : undefined);
  const file = (name) => () => (written(name) ? undefined : `the script never wrote its ${name}`);
  const after = (keys, look, steady) => (display.press(...keys), until(look, steady));

  yield 'the grid';
  await until(file('tty'), 1000);
  await after(['Return'], grid());
  await after(['Return', 'l', 'j', 'k', 'h'], grid());

  yield 'the viewer';
  await after(['Return'], alone(1));
  for (const number of [2, 3, 4]) await after(['l'], alone(number));

  yield 'a resize in the viewer';
  // A small window also keeps the long run short.
  display.resize((size = { width: 760, height: 560 }));
  await until(alone(4));
  const megabytes = display.megabytes();

  yield '200 pictures onward';
  for (let number = 5; number <= 204; number++) await after(['l'], alone(number, number % 48 === 0), 0);

  yield '200 pictures back';
  for (let number = 194; number >= 4; number -= 10) await after(Array(10).fill('h'), alone(number, false), 0);
  await after(['Home'], alone(1));
  const growth = display.megabytes() - megabytes;
  if (growth > mostGrowthMegabytes) throw new Error(`the terminal grew by ${Math.round(growth)} MB`);

  yield 'a dialog';
  display.resize((size = fullSize));
  await until(alone(1));
  await after(['question'], dialog);
  await after(['Escape'], alone(1));
  await after(['Escape'], grid());
  await after(['question'], dialog);
  await after(['Escape'], grid());

  yield 'the grid, to its end and back';
  while (shown.last < photos.length)
    await after(
      ['Next'],
      grid(({ first }) => first > shown.first, false),
      0,
    );
  await after(['Home'], grid());

  yield 'a resize in the grid';
  display.resize((size = { width: 1000, height: 700 }));
  await until(grid());
  display.resize((size = fullSize));
  await until(grid());

  yield 'a redraw';
  // Blue litter, as from another program, so that a redraw that did nothing would show.
  appendFileSync(written('tty').trim(), `\x1b[20;3H\x1b[48;5;21m${' '.repeat(12)}\x1b[m`);
  await until(async (screen) => ((await grid()(screen)) ? undefined : 'the litter never showed'), 0);
  await after(['ctrl+l'], grid());
  if (setUp.redraw) await after(setUp.redraw, grid(), 1500);

  yield 'quitting';
  await after(['q'], file('status'), 0);
  await until(empty);
  if (written('status') !== '0\n') throw new Error(`the exit status was ${written('status')}`);

  yield 'show';
  await after(['Return'], alone(2));

  yield 'doctor';
  await after(['Return'], file('doctor.json'), 0);
  if (written('typed')) throw new Error(`${JSON.stringify(written('typed'))} was typed into the shell`);
  const { driver } = JSON.parse(written('doctor.json')).pictures;
  if (driver !== setUp.driver) throw new Error(`the driver was ${driver}, and not ${setUp.driver}`);
}
