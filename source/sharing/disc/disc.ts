import { dirname } from 'node:path';
import { guessedDateOf, withChecksums } from '../../changes/outputs/inputs.js';
import type { InputFile } from '../../changes/outputs/list.js';
import { withOutputs } from '../../changes/outputs/outputs.js';
import type { Selection } from '../../library/selection.js';
import { UsageError, explain, isAbort } from '../../system/errors.js';
import { withScratch } from '../../system/files/scratch.js';
import { isInstalled, notInstalled } from '../../system/programs.js';
import {
  done,
  eachFile,
  leftOut,
  skipped,
  type FileResult,
  type Report,
  type Task,
} from '../../system/task.js';
import { type OtherFile, restOf, warnOfLocations } from '../export/backup.js';
import { parted } from '../left-out.js';
import { archiveVolume, copyVolume } from './contents.js';
import { filesOn, discPhotosOf, withSpace, withKeptOriginals, type DiscPhoto } from './photos.js';
import { type Burning, type Target, driveTarget, imageTarget } from './targets.js';
import { type discModes, splitIntoVolumes, volumeOverhead } from './volumes.js';

export interface DiscOptions extends Burning {
  /** An image file. Volumes are numbered: `NAME-1.iso`. */
  out?: string;
  device?: string;
  mode?: (typeof discModes)[number];
  force?: boolean;
}

const notInCopy = '--mode copy takes just the pictures';

interface Made {
  files: FileResult[];
  volumes: number;
}

function inputsOf(items: readonly DiscPhoto[]): InputFile[] {
  const dates = new Map(items.map(({ path, media }) => [path, guessedDateOf(media?.photo)]));
  return filesOn(items).map(({ source, bytes = 0, checksum = '' }) => ({
    path: source,
    bytes,
    content: checksum,
    guessedDate: dates.get(source),
  }));
}

async function fill(
  selection: Selection,
  others: readonly OtherFile[],
  isArchive: boolean,
  target: Target,
  scratch: string | undefined,
  task: Task,
): Promise<Made> {
  const room = target.capacity - volumeOverhead;
  const site = isArchive ? scratch : undefined;
  const outcomes = await eachFile(
    task,
    'Preparing',
    await discPhotosOf(selection, others, isArchive, task),
    (item) => withSpace(isArchive ? withKeptOriginals(item, task) : item, site, room, task),
  );
  task.signal.throwIfAborted();
  const [items, files] = parted<DiscPhoto>(outcomes);
  const volumes = splitIntoVolumes(items, room);
  target.check(volumes.length);

  let written = 0;
  let all: Promise<InputFile[]> | undefined;
  try {
    for (const volume of volumes) {
      const disc = { base: selection.base, number: written + 1, total: volumes.length };
      const contents = site
        ? await archiveVolume(volume, disc, { scratch: site, ...task.settings })
        : copyVolume(volume, disc);
      const bundle = {
        inputs: () => inputsOf(volume),
        allInputs: () => (all ??= withChecksums(inputsOf(items))),
      };
      await target.write(contents, disc.number, disc.total, bundle);
      for (const { path } of volume) files.push(done(path, [target.nameOf(disc.number, disc.total)]));
      written++;
    }
  } catch (error) {
    if (!isAbort(error)) task.fail(explain(error, target.nameOf(written + 1, volumes.length)));
    for (const { path } of volumes.slice(written).flat())
      files.push(skipped(path, 'its disc was not written'));
    if (written > 0) {
      const cause = `only ${written} of ${volumes.length} discs were written, and the rest of an earlier set does not make up for that`;
      task.warn({ cause, remedy: 'Run it again before you rely on them' });
    }
  }
  return { files, volumes: written };
}

export async function makeDisc(
  selection: Selection,
  options: DiscOptions,
  task: Task,
): Promise<Report & Made> {
  const { out, device, mode = 'archive', media = 'dvd', force } = options;
  if ((out === undefined) === (device === undefined)) {
    throw new UsageError({
      cause: 'a disc needs one place to go',
      remedy: 'Give either --out FILE.iso or --device DRIVE',
    });
  }
  if (!isInstalled('xorriso')) throw notInstalled('xorriso');
  return withOutputs(task, { folder: dirname(out ?? ''), force, selection }, async (outputs) => {
    const target =
      out === undefined
        ? await driveTarget(device ?? '', options, task)
        : imageTarget(out, media, outputs, task);
    // Where the photos plainly fit on one, a name that is taken is known before the long work.
    if (selection.photos.reduce((sum, { bytes }) => sum + bytes, 0) < target.capacity / 4) target.check(1);
    warnOfLocations(selection.photos, 'To remove it, export first and put the copies on the disc', task);

    const isArchive = mode === 'archive';
    const onlyPhotos = isArchive ? undefined : notInCopy;
    const [others, named] = await restOf(selection, { out, outputs, onlyPhotos }, task);
    if (!isArchive)
      named.push(
        ...selection.photos.flatMap(({ companions }) => companions.map((path) => leftOut(path, notInCopy))),
      );
    const make = (scratch?: string): Promise<Made> =>
      fill(selection, others, isArchive, target, scratch, task);
    const { files, volumes } = await (task.dryRun || selection.photos.length + others.length === 0
      ? make()
      : withScratch(make));
    return { files: [...files, ...named], volumes };
  });
}
