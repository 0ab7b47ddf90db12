import { createWriteStream } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Photo } from '../../library/photo.js';
import { photosAt, select } from '../../library/selection.js';
import { download, isUrl, withinLimit, withoutPassword } from '../../system/download.js';
import { explain, isAbort } from '../../system/errors.js';
import { withScratch } from '../../system/files/scratch.js';
import { wholeNumber } from '../../system/settings/values.js';
import { printable } from '../../system/text/text.js';
import { inlineTerminal } from '../../terminal/inline.js';
import { type Call, command, misuse, required } from '../framework/command.js';
import { drawingFlags, drawingWanted, selectingFlags, toggle, valued } from '../framework/flags.js';
import { sayIfEmpty, wordsNamed } from '../framework/operands.js';
import { printPicture } from '../output/inline-picture.js';
import { photoJson } from '../output/photo-list.js';

const flags = {
  ...drawingFlags,
  width: valued('COLUMNS', wholeNumber(1, 1000), 'How wide to draw; otherwise it fits the window'),
  loop: toggle('Play an animation until Ctrl-C'),
  ...selectingFlags,
};

interface Found {
  photo: Photo;
  /** Its path, or else where it was fetched from. */
  name: string;
}

const isFetched = (word: string): boolean => word === '-' || isUrl(word);

async function fetchInto(folder: string, word: string, signal: AbortSignal): Promise<string> {
  if (word !== '-') return download(word, folder, signal);
  const path = join(folder, 'picture');
  await pipeline(withinLimit(process.stdin), createWriteStream(path), { signal });
  return path;
}

async function photosOf(word: string, call: Call<typeof flags>, scratch: string): Promise<Found[]> {
  const { task, output } = call;
  if (!isFetched(word)) {
    const { photos } = await select([output.locate(word)], task, call.flags.where);
    return photos.map((photo) => ({ photo, name: photo.path }));
  }
  const name = word === '-' ? 'standard input' : withoutPassword(word);
  try {
    const path = await fetchInto(await mkdtemp(join(scratch, 'picture-')), word, task.signal);
    const remedy = word === '-' ? 'Check what is piped in' : 'Give the address of the picture itself';
    const photos = photosAt([path], { fail: ({ cause }) => task.fail({ path: name, cause, remedy }) });
    return photos.map((photo) => ({ photo, name }));
  } catch (error) {
    if (isAbort(error)) throw error;
    task.fail({ ...explain(error), path: name });
    return [];
  }
}

async function print(found: Found[], call: Call<typeof flags>): Promise<void> {
  const { task, output } = call;
  const { width: columns, loop } = call.flags;
  const { driver, ...terminal } = await inlineTerminal(drawingWanted(call.flags, task.settings));
  const { signal } = task;
  for (const { photo, name } of found) {
    signal.throwIfAborted();
    if (found.length > 1 || !driver) output.lines([printable(output.path(name))]);
    if (!driver) continue;
    try {
      await printPicture(photo, { ...terminal, driver, columns, loop, signal });
    } catch (error) {
      if (isAbort(error)) throw error;
      task.fail({ ...explain(error), path: name });
    }
  }
}

export default command({
  usage: 'FILE...',
  operands: [0, Infinity],
  about:
    'It also takes a URL, or - for a picture on standard input. An animated GIF or WebP plays, and stays at its last frame.',
  flags,
  examples: [
    ['show DSC_0412.JPG', 'One photo, made to fit the window'],
    ['show Iceland --where rating:5 --width 40', 'The best of an album, each under its name'],
    ['export DSC_0412.NEF --max-bytes 50kB --out - | tintype show -', 'What a pipeline made'],
  ],
  async run(call) {
    const { output } = call;
    const words = [...new Set(required(call, 'a file, a URL or -', await wordsNamed(call)))];
    if (words.includes('-') && (process.stdin.isTTY || call.flags.filesFrom === '-'))
      throw misuse('show', '- needs a picture piped to standard input');
    const showAll = async (scratch: string): Promise<void> => {
      const named: Found[][] = [];
      for (const word of words) named.push(await photosOf(word, call, scratch));
      // A photo is shown once, however many of its files were named.
      const found = [...new Map(named.flat().map((one) => [one.photo.path, one])).values()];
      sayIfEmpty(call, { photos: found.map(({ photo }) => photo) });
      if (call.flags.json)
        output.json(found.map(({ photo, name }) => photoJson({ ...photo, path: name }, output)));
      else if (found.length > 0) await print(found, call);
    };
    await (words.some(isFetched) ? withScratch(showAll) : showAll(''));
  },
});
