// npm run bench -- [--photos FOLDER] [--keep FOLDER] [PART...]
// docs/performance.md says what is measured, and what must be installed.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { measureBlocks } from './blocks.js';
import * as browser from './browser.js';
import * as commands from './commands.js';
import { cardFrom, drawnPhotos, largeLibrary } from './libraries.js';
import { peakMemory } from './timing.js';

const { values, positionals } = parseArgs({
  options: { photos: { type: 'string' }, keep: { type: 'string' } },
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
const out = join(scratch, 'out');

const time = (ms) => (ms < 1000 ? `${ms.toFixed(ms < 10 ? 1 : 0)} ms` : `${(ms / 1000).toFixed(2)} s`);
const row = (...cells) => console.log(`| ${[...cells, '', ''].slice(0, 4).join(' | ')} |`);
const versus = (work, ours, name, theirs) =>
  row(work, time(ours), `${name} ${time(theirs)}`, (ours / theirs).toFixed(2));
const sent = ({ milliseconds, bytes }) => `${time(milliseconds)}, ${Math.round(bytes / 1000)} kB`;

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
  async search() {
    const { milliseconds, slowest } = await browser.measureSearch(await libraryOf(100_000), { home });
    row('Key to search results, 100,000 photos', `${time(milliseconds)}; slowest ${time(slowest)}`);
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
    const { peak, early, late } = await browser.measurePaging(card, { home });
    row(
      'Memory while paging through 1,000 JPEGs',
      `peak ${Math.round(peak)} MB; ${Math.round(early)} MB early, ${Math.round(late)} MB late`,
    );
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
