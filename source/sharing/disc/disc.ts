import { withOutputs } from '../../changes/outputs.js';
import type { Selection } from '../../library/selection.js';
import { UsageError, explain, isAbort } from '../../system/errors.js';
import { isInstalled, notInstalled } from '../../system/programs.js';
import { withScratch } from '../../system/scratch.js';
import { type FileResult, type Report, type Task, done, eachFile, skipped } from '../../system/task.js';
import { parted } from '../left-out.js';
import { warnOfLocations } from '../location.js';
import { archiveVolume, copyVolume } from './contents.js';
import { type PhotoLoad, loadsOf, weighed } from './loads.js';
import { type Burning, type Target, driveTarget, imageTarget } from './targets.js';
import { type discModes, splitIntoVolumes, volumeOverhead } from './volumes.js';

export interface DiscOptions extends Burning {
  /** An image file. Volumes are numbered: `NAME-1.iso`. */
  out?: string;
  device?: string;
  mode?: (typeof discModes)[number];
  force?: boolean;
}

interface Made {
  files: FileResult[];
  volumes: number;
}

async function fill(
  selection: Selection,
  isArchive: boolean,
  target: Target,
  scratch: string | undefined,
  task: Task,
): Promise<Made> {
  const room = target.capacity - volumeOverhead;
  const site = isArchive ? scratch : undefined;
  const outcomes = await eachFile(task, 'Preparing', loadsOf(selection, isArchive, task), (load) =>
    weighed(load, site, room, task),
  );
  task.signal.throwIfAborted();
  const [loads, files] = parted<PhotoLoad>(outcomes);
  const volumes = splitIntoVolumes(loads, room);
  target.check(volumes.length);

  let written = 0;
  try {
    for (const volume of volumes) {
      const place = { base: selection.base, number: written + 1, total: volumes.length };
      const contents = site
        ? await archiveVolume(volume, place, { scratch: site, ...task.settings })
        : copyVolume(volume, place);
      if (!task.dryRun) await target.write(contents, place.number, place.total);
      for (const { path } of volume) files.push(done(path, [target.nameOf(place.number, place.total)]));
      written++;
    }
  } catch (error) {
    if (!isAbort(error)) task.fail(explain(error, target.nameOf(written + 1, volumes.length)));
    for (const { path } of volumes.slice(written).flat())
      files.push(skipped(path, 'its disc was not written'));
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
  return withOutputs(task, { force, sources: selection.photos }, async (outputs) => {
    const target =
      out === undefined
        ? await driveTarget(device ?? '', options, task)
        : imageTarget(out, media, outputs, task);
    // Where the photos plainly fit on one, a name that is taken is known before the long work.
    if (selection.photos.reduce((sum, { bytes }) => sum + bytes, 0) < target.capacity / 4) target.check(1);
    warnOfLocations(selection.photos, 'To remove it, export first and put the copies on the disc', task);

    const make = (scratch?: string): Promise<Made> =>
      fill(selection, mode === 'archive', target, scratch, task);
    return task.dryRun || selection.photos.length === 0 ? make() : withScratch(make);
  });
}
