// npm run bench -- [--photos FOLDER] [--heics FOLDER] [--keep FOLDER] [PART...]
// docs/performance.md says what is measured, and what must be installed.
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { measureBlocks } from './blocks.js';
import * as browser from './browser.js';
import * as commands from './commands.js';
import { cardFrom, copiesOf, drawnPhotos, largeLibrary } from './libraries.js';
import * as pictures from './pictures.js';
import * as scale from './scale.js';
import { measureSlowBrowser, measureSlowScan, slowing } from './slow-disk.js';
import { peakMemory } from './timing.js';

const { values, positionals } = parseArgs({
  options: { photos: { type: 'string' }, heics: { type: 'string' }, keep: { type: 'string' } },
  allowPositionals: true,
});
const typed = (path) => path && resolve(process.env.INIT_CWD ?? '.', path);
const scratch = typed(values.keep) ?? mkdtempSync(join(tmpdir(), 'tintype-bench-'));
const home = join(scratch, 'home');
rmSync(home, { recursive: true, force: true });
mkdirSync(home, { recursive: true });
process.env.TINTYPE_HOME = home;
// Node would spend 50 ms of every start on these.
delete process.env.NODE_EXTRA_CA_CERTS;

const photos = typed(values.photos) ?? (await drawnPhotos(join(scratch, 'drawn')));
const card = await cardFrom(photos, join(scratch, 'card'));
const libraryOf = (count) => largeLibrary(join(scratch, `library-${count}`), count, photos);
const million = async () => copiesOf(await libraryOf(20_000), join(scratch, 'million'));
async function heics() {
  const folder = typed(values.heics);
  if (!folder) return [await pictures.drawnHeic(join(scratch, 'heic'))];
  return readdirSync(folder).flatMap((name) => (/\.heic$/i.test(name) ? join(folder, name) : []));
}
const out = join(scratch, 'out');

const time = (ms) => (ms < 1000 ? `${ms.toFixed(ms < 10 ? 1 : 0)} ms` : `${(ms / 1000).toFixed(2)} s`);
const row = (...cells) => console.log(`| ${[...cells, '', ''].slice(0, 4).join(' | ')} |`);
const versus = (work, ours, name, theirs) =>
  row(work, time(ours), `${name} ${time(theirs)}`, (ours / theirs).toFixed(2));
const memory = (megabytes) => `${Math.round(megabytes)} MB`;
const keys = ({ next, slowest, worst }) => `${time(next)}; slowest ${time(slowest)}, at worst ${time(worst)}`;
const sent = ({ milliseconds, bytes }) => `${time(milliseconds)}, ${Math.round(bytes / 1000)} kB`;

/** It is made anew each time, since it gets changed. */
async function albumOf(count) {
  rmSync(out, { recursive: true, force: true });
  return join(await largeLibrary(join(out, 'library'), count, photos, count), '2008', 'Album 0');
}

const parts = {
  async tree() {
    const times = {};
    for (const count of [10_000, 20_000, 100_000]) {
      const { fresh, indexed, jhead, exiv2 } = (times[count] = await commands.measureTree(
        await libraryOf(count),
        count,
        { withExiv2: count === 20_000 },
      ));
      const size = `${count.toLocaleString('en')} photos`;
      if (exiv2) versus(`\`tree\`, ${size}, no index`, fresh, 'exiv2', exiv2);
      if (count === 10_000) continue;
      versus(`\`tree\`, ${size}, no index`, fresh, 'jhead', jhead);
      versus(`\`tree\`, ${size}, indexed`, indexed, 'jhead', jhead);
    }
    versus('`tree`, no index, 100,000 against 10,000', times[100_000].fresh, 'itself', times[10_000].fresh);
    commands.forgetIndex();
    row(
      'Peak memory to index 100,000 photos',
      `${Math.round(peakMemory('tree', await libraryOf(100_000)))} MB`,
    );
  },
  async thumbs() {
    const { gm, embedded, decoded } = await commands.measureThumbnails(card, out);
    versus('`thumbs`, 96 JPEGs', embedded, 'GraphicsMagick', gm);
    versus('`thumbs --no-embedded`', decoded, 'GraphicsMagick', gm);
  },
  async export() {
    const { vips, tintype } = await commands.measureExport(card, out);
    versus('`export --size 1600 --quality 80`, 96 JPEGs', tintype, 'vipsthumbnail', vips);
  },
  async rotate() {
    const { exiftran, tintype } = await commands.measureRotate(card, out);
    versus('`rotate`, 96 JPEGs', tintype, 'exiftran', exiftran);
  },
  async help() {
    const { node, tintype } = await commands.measureHelp();
    versus('`--help`', tintype, 'Node', node);
  },
  async start() {
    for (const count of [1000, 100_000]) {
      const { node, tree, firstVisit, answers } = await browser.measureStart(await libraryOf(count), {
        home,
      });
      const size = `${count.toLocaleString('en')} photos`;
      versus(`Browser start to the tree, ${size}`, tree, 'Node', node);
      versus('… to acting on a key', answers, 'Node', node);
      versus('… to the tree, with no last screen to replay', firstVisit, 'Node', node);
    }
  },
  async million() {
    const times = await scale.measureMillion(await million());
    row('`tree`, a million, no index', `${time(times.first.milliseconds)}, ${memory(times.first.megabytes)}`);
    versus('`tree`, a million, indexed', times.tree, 'the walk', times.walk);
    versus('… with `--cached`', times.cachedTree, 'the walk', times.walk);
    versus('`search date:2015`, a million', times.search, 'the walk', times.walk);
    versus('… with `--cached`', times.cachedSearch, 'the walk', times.walk);
    row('… its peak memory, without `--cached`', memory(times.searchMegabytes));
    const { milliseconds, megabytes } = await scale.measureListing(await million());
    row('`list --json`, a million', `${time(milliseconds)}, ${memory(megabytes)}`);
  },
  async search() {
    const { first, usual, slowest, megabytes } = await scale.measureSearching(await million(), { home });
    row('Browser, a million: first search', time(first));
    row('… each further key to its results', `${time(usual)}; slowest ${time(slowest)}`);
    row('… peak memory', memory(megabytes));
  },
  async changes() {
    const { rating, deletion } = await scale.measureChanges(await albumOf(10_000), { home });
    row('Next key after a rating, album of 10,000', keys(rating));
    row('… after a deletion', keys(deletion));
  },
  async idle() {
    const libraries = { '1,000 photos': await libraryOf(1000), 'a million': await million() };
    for (const [size, library] of Object.entries(libraries))
      row(
        `Browser left alone, ${size}`,
        `${(100 * (await scale.measureIdle(library, { home }))).toFixed(1)}% of a core`,
      );
  },
  async nas() {
    const library = await libraryOf(10_000);
    const { fresh, indexed, cached } = measureSlowScan(library, 10_000, { home });
    row('NAS: `tree`, 10,000 photos, no index', time(fresh));
    versus('… indexed', indexed, 'one request at a time', 10_000 * 5);
    row('… with `--cached`', time(cached));
    for (const indexed of [true, false]) {
      const { screen, tree, usual, slowest } = await measureSlowBrowser(library, { home, indexed });
      row(
        `NAS: browser start, ${indexed ? 'indexed' : 'no index'}`,
        `screen ${time(screen)}, albums ${time(tree)}`,
      );
      row('… keys while it scans', `${time(usual)}; slowest ${time(slowest)}`);
    }
    const album = await albumOf(2000);
    const { rating } = await scale.measureChanges(album, { home, runs: 3, before: slowing(album, home) });
    row('NAS: next key after a rating', keys(rating));
  },
  async viewer() {
    for (const protocol of browser.protocolNames) {
      const { tintype, timg, chafa } = await browser.measureNextPhoto(card, { home, protocol });
      const peers = Object.entries({ timg, chafa }).filter(([, result]) => result);
      row(
        `Key to the next photo, ${protocol}`,
        sent(tintype),
        peers.map(([name, result]) => `${name} ${sent(result)}`).join('; '),
        (tintype.milliseconds / peers[0][1].milliseconds).toFixed(2),
      );
      if (protocol !== 'blocks') continue;
      const { first, finished } = await browser.measureJump(card, { home });
      versus('Key to a first picture of an unseen photo, blocks', first, 'timg', timg.milliseconds);
      versus('… to the finished one', finished, 'timg', timg.milliseconds);
    }
  },
  async blocks() {
    for (const blocks of ['eighths', 'sextants', 'half']) {
      for (const columns of [24, 80]) {
        const { tintype, chafa, worst } = await measureBlocks(card, columns, blocks);
        const ratio = `${(tintype / chafa).toFixed(2)}; at worst ${worst.toFixed(2)}`;
        row(
          `Error of blocks, ${blocks}, ${columns} columns`,
          tintype.toFixed(1),
          `chafa ${chafa.toFixed(1)}`,
          ratio,
        );
      }
    }
  },
  async paging() {
    for (const protocol of ['blocks', 'kitty', 'sixel']) {
      const { peak, early, late } = await pictures.measurePaging(card, { home, protocol });
      row(
        `Paging through 1,000 JPEGs, ${protocol}`,
        `peak ${memory(peak)}; ${memory(early)} early, ${memory(late)} late`,
      );
    }
  },
  async heic() {
    for (const heic of await heics()) {
      const { vips, tintype } = await pictures.measureHeicExport(heic, out);
      versus(`\`export --size 1600\`, ${basename(heic)}`, tintype, 'vipsthumbnail', vips);
    }
  },
  async grid() {
    for (const [kind, folder] of Object.entries({ JPEGs: card, HEICs: dirname((await heics())[0]) })) {
      for (const near of [false, true]) {
        const { pictures: count, filled, finished } = await pictures.measureGrid(folder, { home, near });
        row(
          near ? '… when the cursor has rested near it' : `An unseen album of ${kind} to a grid of ${count}`,
          `${time(filled)}; all sharp at ${time(finished)}`,
        );
      }
    }
  },
};

try {
  const unknown = positionals.find((name) => !(name in parts));
  if (unknown)
    throw new Error(`There is no part called ${unknown}. Name any of: ${Object.keys(parts).join(', ')}`);
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}\n`);
  row('Work', 'tintype', 'Peer', 'Ratio');
  row('---', '---', '---', '---');
  for (const name of positionals.length > 0 ? positionals : Object.keys(parts)) await parts[name]();
} finally {
  rmSync(values.keep ? out : scratch, { recursive: true, force: true });
}
