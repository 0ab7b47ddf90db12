import { basename, dirname, join } from 'node:path';
import prettyBytes from 'pretty-bytes';
import type { Bundle, Outputs } from '../../changes/outputs/outputs.js';
import { Failure, UsageError } from '../../system/errors.js';
import { splitExtension } from '../../system/files/names.js';
import type { Task } from '../../system/task.js';
import { type Medium, capacities } from './volumes.js';
import { type Volume, blankSpace, checkDriveName, writeVolume } from './xorriso.js';

export interface Burning {
  /** By default a DVD for an image, and for a drive whatever is in it. */
  media?: Medium;
  /** Resolves once the next blank disc is in the drive. Without it, only one disc can be burnt. */
  nextDisc?: (number: number, total: number) => Promise<void>;
}

/** Where volumes go: into image files, or onto discs. Numbers count from 1. */
export interface Target {
  capacity: number;
  /** Refuses before the first is written what would fail at a later one. */
  check: (total: number) => void;
  nameOf: (number: number, total: number) => string;
  /** A dry run writes nothing. */
  write: (volume: Volume, number: number, total: number, bundle: Bundle) => Promise<void>;
}

const activityOf = (verb: string, number: number, total: number): string =>
  total > 1 ? `${verb} ${number} of ${total}` : verb;

export function imageTarget(out: string, media: Medium, outputs: Outputs, task: Task): Target {
  if (!/\.iso$/i.test(out))
    throw new UsageError({ cause: 'a disc image is an ISO file', remedy: 'End the name in .iso' });
  const [stem, extension] = splitExtension(basename(out));
  const nameOf = (number: number, total: number): string =>
    total > 1 ? join(dirname(out), `${stem}-${number}${extension}`) : out;
  return {
    capacity: capacities[media],
    nameOf,
    check(total) {
      for (let number = 1; number <= total; number++) outputs.check(nameOf(number, total));
    },
    write: (volume, number, total, bundle) =>
      outputs.writeBundle(nameOf(number, total), bundle, (temporary) =>
        writeVolume(volume, `stdio:${temporary}`, activityOf('Writing', number, total), task),
      ),
  };
}

export async function driveTarget(device: string, { media, nextDisc }: Burning, task: Task): Promise<Target> {
  checkDriveName(device);
  const capacity = Math.min(await blankSpace(device, task.signal), media ? capacities[media] : Infinity);
  return {
    capacity,
    nameOf: () => device,
    check(total) {
      if (total === 1 || nextDisc) return;
      const remedy = 'Run it on a terminal, or make images with --out';
      throw new UsageError({
        cause: `this takes ${total} discs, and there is nobody to change them`,
        remedy,
      });
    },
    async write(volume, number, total) {
      if (task.dryRun) return;
      // A wrong disc costs another try, not the whole set.
      for (let ready = number === 1; !ready;) {
        await nextDisc?.(number, total);
        try {
          checkDriveName(device);
          const space = await blankSpace(device, task.signal);
          if (space < volume.bytes)
            throw new Failure({ path: device, cause: `the disc holds only ${prettyBytes(space)}` });
          ready = true;
        } catch (error) {
          if (!(error instanceof Failure)) throw error;
          task.warn(error.problem);
        }
      }
      await writeVolume(volume, device, activityOf('Burning', number, total), task);
    },
  };
}
