import { chmod, constants, copyFile, open, readFile as readWhole, writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Photo } from '../../library/photo.js';
import { isSidecarName } from '../../library/scan/records.js';
import type { Selection } from '../../library/selection.js';
import { withFile } from '../../metadata/containers/bytes.js';
import type { Header } from '../../metadata/containers/header.js';
import { type Format, formatOfName, kindOf } from '../../metadata/formats.js';
import { clockwise, combine, flips } from '../../metadata/orientation.js';
import { headerOf, readingOf } from '../../metadata/read.js';
import { reframingByTurn } from '../../metadata/reframing.js';
import { jpegPatches, refuseIfUnturnable, turnedFile } from '../../metadata/rewrite/turn.js';
import { readXmpSidecar } from '../../metadata/sidecars.js';
import { Failure } from '../../system/errors.js';
import { onDisk } from '../../system/files/names.js';
import type { Size } from '../../system/settings/values.js';
import { type Report, type Task, done, skipped } from '../../system/task.js';
import { applyPlan } from '../mechanism/apply.js';
import { timeToKeep } from '../mechanism/file-time.js';
import { planPhotos, subjectOf } from '../mechanism/plan-helpers.js';
import type { FileAction } from '../mechanism/plan.js';
import { sidecarsAfter } from '../mechanism/regions-in-step.js';
import {
  orientationInStep,
  sidecarActions,
  sidecarTargets,
  xmpSidecarsOf,
} from '../mechanism/sidecar-actions.js';

export interface Rotation {
  /** Degrees clockwise, a multiple of 90. */
  by?: number;
  /** After any turn. */
  flip?: keyof typeof flips;
}

/** Where only a tag changes, the system makes the copy, and on some file systems that takes no time and no space. */
async function writeTurned(path: string, temporary: string, turn: number, fileTime?: number): Promise<void> {
  const patches = fileTime === undefined ? withFile(path, (bytes) => jpegPatches(bytes, turn)) : undefined;
  if (!patches)
    return writeFile(onDisk(temporary), await turnedFile(await readWhole(onDisk(path)), turn, fileTime));
  await copyFile(onDisk(path), onDisk(temporary), constants.COPYFILE_FICLONE);
  // The copy of a read-only photo is read-only too. A card has no permissions to set.
  await chmod(onDisk(temporary), 0o600).catch(() => undefined);
  const file = await open(onDisk(temporary), 'r+');
  try {
    for (const { bytes, offset, length } of patches) await file.write(bytes, 0, length, offset);
  } finally {
    await file.close();
  }
}

function actionsFor(photo: Photo, path: string, turn: number, task: Task): FileAction[] {
  const look = (header: Header): { format: Format; size?: Size; orientation?: number } | undefined => {
    const kind = kindOf(header.format);
    if (kind === 'picture') refuseIfUnturnable(header);
    return kind === 'clip'
      ? undefined
      : { format: header.format, size: header.size, orientation: readingOf(header).orientation };
  };
  let file;
  try {
    file = withFile(path, (bytes) => look(headerOf(bytes, basename(path))));
  } catch (error) {
    // A RAW companion that can't be read has no known orientation to turn from.
    if (error instanceof Failure && path !== photo.path && kindOf(formatOfName(path) ?? 'jpeg') === 'raw')
      return [];
    throw error;
  }
  if (!file) return [];
  if (kindOf(file.format) === 'raw') {
    const own = xmpSidecarsOf(photo, [path]);
    const shown =
      path === photo.path
        ? photo.orientation
        : (own.map(readXmpSidecar).find((one) => one.orientation) ?? file).orientation;
    const properties = { 'tiff:Orientation': String(combine(shown, turn)) };
    return sidecarActions(photo, sidecarTargets(photo, task, [path]), { properties }, task);
  }
  const fileTime = timeToKeep(photo, path);
  const orientation = combine(file.orientation, turn);
  return [
    { kind: 'replace', path, content: (temporary) => writeTurned(path, temporary, turn, fileTime) },
    ...(file.format === 'png'
      ? sidecarsAfter('turn', photo, path, file.size && reframingByTurn(file.size, orientation), task)
      : orientationInStep(photo, path, orientation)),
  ];
}

/** Turns each picture of a photo without loss. A RAW file is turned by its sidecar; a Live Photo's clip is left. */
export function rotatePhotos(
  { photos, base }: Selection,
  { by, flip }: Rotation,
  task: Task,
): Promise<Report> {
  const turn = combine(clockwise(by ?? (flip ? 0 : 90)), flip ? flips[flip] : 1);
  const title = `${flip && !by ? 'Flip' : 'Rotate'} ${subjectOf(photos)}`;
  return applyPlan({ title, activity: 'Rotating', named: base }, task, () =>
    planPhotos(photos, task, (photo) => {
      if (kindOf(photo.format) === 'clip') return skipped(photo.path, 'clips cannot be rotated');
      const files = [photo.path, ...photo.companions.filter((path) => !isSidecarName(path))];
      const actions = files.flatMap((path) => actionsFor(photo, path, turn, task));
      const once = [...new Map(actions.map((action) => [action.path, action])).values()];
      return {
        files: [
          done(
            photo.path,
            once.map(({ path }) => path),
          ),
        ],
        actions: once,
      };
    }),
  );
}
