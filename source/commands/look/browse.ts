import { statSync } from 'node:fs';
import { constants } from 'node:os';
import { basename, dirname, relative, sep } from 'node:path';
import { isatty } from 'node:tty';
import manifest from '../../../package.json' with { type: 'json' };
import type { BrowserOptions } from '../../browser/core/feature.js';
import { skipperFor } from '../../library/scan/skip.js';
import { Failure, UsageError, explain } from '../../system/errors.js';
import { isWithin } from '../../system/files/files.js';
import { onDisk } from '../../system/files/names.js';
import { type Call, command } from '../framework/command.js';
import { bulkFlags, drawingFlags, drawingWanted, toggle } from '../framework/flags.js';
import { defaultFolder } from '../framework/operands.js';

/** A library that can't be reached is still browsed, if the index knows it. */
async function isPhoto(path: string): Promise<boolean> {
  try {
    return !statSync(onDisk(path)).isDirectory();
  } catch (error) {
    if ((await import('../../library/library.js')).isIndexed(path)) return false;
    throw new Failure(explain(error, path));
  }
}

/** A path inside the library opens the whole library, at that place. Any other is a library of its own. */
async function startFor(path: string, call: Call): Promise<Pick<BrowserOptions, 'root' | 'start'>> {
  const { library = call.task.settings.library, settings } = call.task;
  const photo = (await isPhoto(path)) ? path : undefined;
  const folder = photo ? dirname(photo) : path;
  const album = basename(folder) === settings.imagesFolder && folder !== library ? dirname(folder) : folder;
  const isInLibrary =
    library && isWithin(album, library) && !relative(library, album).split(sep).some(skipperFor(settings));
  const root = isInLibrary ? library : photo ? album : folder;
  return { root, start: path === root ? undefined : { album, photo } };
}

export default command({
  usage: '[PATH]',
  operands: [0, 1],
  about:
    'It opens at an album or a photo; press ? there for the keys. Without a terminal, it prints the tree.',
  flags: {
    ...drawingFlags,
    readOnly: toggle('Turn off every key that would write'),
    printSelection: toggle('On quitting, print the paths of what is selected'),
    ...bulkFlags,
  },
  examples: [
    ['~/Pictures', 'Browse a library'],
    [
      'browse --print-selection | tintype export --files-from - --out Best',
      'Choose photos by eye, for a script',
    ],
  ],
  interactive: true,
  async run(call) {
    const { flags, operands, task, output } = call;
    const path = operands[0] === undefined ? defaultFolder(call) : output.locate(operands[0]);
    const wanted = process.env['TERM'] !== 'dumb' && (flags.printSelection || (isatty(1) && !flags.json));
    const device = wanted ? (await import('../../terminal/connection/device.js')).openDevice() : undefined;
    if (!device && flags.printSelection) {
      throw new UsageError({
        cause: '--print-selection needs a terminal',
        remedy: 'In a script, use tintype list',
      });
    }
    if (!device)
      return (await import('./tree.js')).printTree(call, (await isPhoto(path)) ? dirname(path) : path);

    const [{ openBrowser }, start] = await Promise.all([
      import('../../browser/open.js'),
      startFor(path, call),
    ]);
    const { selected, signal } = await openBrowser(device, {
      ...start,
      settings: { ...task.settings, jobs: task.jobs, ...drawingWanted(flags, task.settings) },
      readOnly: flags.readOnly,
      picking: flags.printSelection,
      version: manifest.version,
    });
    if (signal) output.status = 128 + constants.signals[signal];
    else if (flags.printSelection && flags.json) output.json(selected.map((each) => output.pathFields(each)));
    else if (flags.printSelection) output.paths(selected);
  },
});
