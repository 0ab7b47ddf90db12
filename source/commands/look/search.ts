import { sep } from 'node:path';
import { masterDate } from '../../library/album.js';
import { albumsMatching } from '../../library/query/search.js';
import { find, libraryFor, readQuery } from '../../library/selection.js';
import { tableLines } from '../../system/text/columns.js';
import { counted, printable } from '../../system/text/text.js';
import { command } from '../framework/command.js';
import { cachedFlags, selectingFlags, toggle } from '../framework/flags.js';
import { pathsNamed } from '../framework/operands.js';
import { albumJson } from '../output/album-tree.js';
import { printLongLines, printPaths, printPhotosAsJson } from '../output/photo-list.js';

export default command({
  usage: 'QUERY [PATH...]',
  operands: [1, Infinity],
  about:
    'Every word of the query must match an album name, file name, title, caption, tag or person, whatever the case and accents. ' +
    'Other terms: *.jpg, /regex/, date:2019, date:2019-06..2019-08, day:12-24, day:today, camera:nikon, tag:kids,dog, ' +
    'person:anna, label:red, rating>=4, type:raw, is:undated, is:rejected, is:favourite. Combine them with OR, NOT and parentheses; - before a field negates it too.',
  flags: { long: toggle('Add the date, format, size and rating', 'l'), ...cachedFlags, ...selectingFlags },
  examples: [
    ["search 'iceland rating>=4'", 'The best of a trip'],
    ["search '(rome OR norway) -tag:work'", 'Two trips, less the conference'],
    ['search day:today ~/Pictures', 'This day in other years'],
  ],
  async run(call) {
    const { flags, task, output } = call;
    const [text = '', ...operands] = call.operands;
    const texts = flags.where === undefined ? [text] : [text, flags.where];
    const query = await readQuery(...texts);
    const paths = await pathsNamed({ ...call, operands }, 'reads');
    const { photos, libraries } = await find(paths, { ...task, cached: flags.cached }, query);
    const albums = libraries.flatMap((library) =>
      albumsMatching(library, query, libraryFor(library.root, task, library.root), task.settings),
    );
    if (flags.json) {
      const found = albums.map((album) => albumJson(album, output, { depth: 0 }));
      await printPhotosAsJson(call, photos, (list) => ({ albums: found, photos: list }));
    } else if (flags.long) {
      const rows = albums.map((album) => [
        masterDate(album),
        counted(album.photos, 'photo'),
        printable(output.path(album.path) + sep),
      ]);
      output.lines([...tableLines(rows, [1]), ...(rows.length > 0 && photos.length > 0 ? [''] : [])]);
      await printLongLines(call, photos);
    } else {
      output.paths(
        albums.map(({ path }) => path),
        `${sep}\n`,
      );
      await printPaths(call, photos);
    }
    if (albums.length + photos.length === 0)
      output.note(`No albums or photos match ${printable(texts.join(' '))}.`);
  },
});
