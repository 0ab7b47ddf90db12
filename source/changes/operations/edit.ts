// Edits photos in place. Each edit starts again from the kept original and replays those before it, so a photo
// is compressed once however often it is edited.
import { writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { Photo } from '../../library/photo.js';
import type { Selection } from '../../library/selection.js';
import { withFile } from '../../metadata/containers/bytes.js';
import { isCutJpeg } from '../../metadata/containers/images/jpeg-end.js';
import { kindOf } from '../../metadata/formats.js';
import type { Note } from '../../metadata/provenance/note.js';
import { headerOf, readFile } from '../../metadata/read.js';
import { refuseIfMissing } from '../../pictures/decode/cut-short.js';
import type { PictureSource } from '../../pictures/decode/source.js';
import { editedCopy, editedFile, editedPixels, pixelsDigest } from '../../pictures/edit/edited-file.js';
import type { Recipe } from '../../pictures/edit/recipe.js';
import { reframingBy } from '../../pictures/edit/reframe.js';
import { type OutputFormat, isOutputFormat } from '../../pictures/output-formats.js';
import { sizesAround } from '../../pictures/sizes.js';
import { isLink, realPath } from '../../system/files/files.js';
import { onDisk, splitExtension } from '../../system/files/names.js';
import { type Report, type Task, done, skipped } from '../../system/task.js';
import { applyPlan } from '../mechanism/apply.js';
import { timeToKeep } from '../mechanism/file-time.js';
import { FreeNames } from '../mechanism/free-names.js';
import { planPhotos, subjectOf } from '../mechanism/plan-helpers.js';
import type { FileAction } from '../mechanism/plan.js';
import { frameOfFile, sidecarsAfter } from '../mechanism/regions-in-step.js';
import { findKept, isWhole, keepCopy, noteOf } from '../originals/kept.js';
import { originalsStoreFor } from '../trash/store.js';

/** The format in which a photo can be saved over itself, if there is one. Frames or pages after the first would be lost. */
export function ownFormat({ path, format }: Photo): OutputFormat | undefined {
  const { animated, paged } = withFile(path, (bytes) => {
    const header = headerOf(bytes, basename(path));
    return { animated: header.animated, paged: header.paged };
  });
  return isOutputFormat(format) && !animated && !paged ? format : undefined;
}

function keptSource(path: string): PictureSource | undefined {
  const { format, orientation = null, width = null, height = null } = readFile(path, '') ?? {};
  return format && { path, format, orientation, width, height };
}

/** The kept file and the edits that lead from it to the photo as it is, unless another program has been at it since. */
async function replayOf(
  photo: Photo,
  note: Note,
  task: Task,
): Promise<{ from: PictureSource; edits: Recipe[] } | undefined> {
  const start = note.base ?? note.original;
  const kept = start && note.edits && findKept(photo.path, start, task);
  const from =
    kept && (await isWhole(kept)) && (await pixelsDigest(photo.path)) === note.pixels && keptSource(kept);
  const turn =
    (photo.orientation ?? 1) === 1 || photo.format === 'avif' ? [] : [{ turn: photo.orientation ?? 1 }];
  return from ? { from, edits: [...(note.edits as Recipe[]), ...turn] } : undefined;
}

/** So many edits fit in a note with room to spare. After that, the photo as it stands becomes the new start. */
const mostEdits = 24;

async function editInPlace(
  photo: Photo,
  format: OutputFormat,
  recipe: Recipe,
  store: string,
  task: Task,
): Promise<Buffer> {
  const old = noteOf(photo.path);
  const replay = (old.edits?.length ?? 0) < mostEdits ? await replayOf(photo, old, task) : undefined;
  const edits = [...(replay?.edits ?? []), recipe];
  if (isCutJpeg(photo))
    await refuseIfMissing(0.25, photo.path, 'the JPEG is cut short: much of its picture is missing');
  const image = await editedPixels(replay?.from ?? photo, edits, (problem) =>
    task.warn({ ...problem, path: photo.path }),
  );
  const kept = replay ? undefined : await keepCopy(photo.path, store);
  const note = {
    fileTime: old.fileTime ?? timeToKeep(photo, photo.path),
    original: old.original ?? kept,
    base: replay ? old.base : old.original && kept,
    edits,
  };
  return editedFile(image, photo, format, note, recipe);
}

function sidecarsAfterEdit(photo: Photo, recipe: Recipe, task: Task): FileAction[] {
  const { size, turn } = frameOfFile(photo.path);
  return sidecarsAfter('edit', photo, photo.path, size && reframingBy(recipe, size, turn), task);
}

/** Through a link, it is the file at the other end that changes. */
const albumOfFile = (path: string): string => dirname(isLink(path) ? realPath(path) : path);

/** A format that can't be written gets `NAME-edited.jpg` beside it. */
export function editPhotos({ photos, base }: Selection, recipe: Recipe, task: Task): Promise<Report> {
  return applyPlan({ title: `Edit ${subjectOf(photos)}`, activity: 'Editing', named: base }, task, () => {
    const names = new FreeNames();
    return planPhotos(photos, task, (photo) => {
      const { path } = photo;
      if (kindOf(photo.format) === 'clip') return skipped(path, 'clips cannot be edited');
      const sizes = sizesAround(photo, recipe);
      const format = ownFormat(photo);
      const folder = dirname(path);
      const [target = path] = format
        ? []
        : names.forFiles(folder, [join(folder, `${splitExtension(basename(path))[0]}-edited.jpg`)]);
      const content = async (temporary: string): Promise<void> => {
        const bytes = format
          ? await editInPlace(photo, format, recipe, originalsStoreFor(albumOfFile(path), base, task), task)
          : await editedCopy(photo, recipe, 'jpeg', timeToKeep(photo, path), task.warn);
        await writeFile(onDisk(temporary), bytes);
      };
      const action: FileAction = format
        ? { kind: 'replace', path, content }
        : { kind: 'create', path: target, content, madeFrom: path };
      const source = kindOf(photo.format) === 'raw' ? ' from its preview' : '';
      const remark = format
        ? null
        : `saved beside it${source}, since tintype cannot rewrite this ${photo.format.toUpperCase()}`;
      return {
        files: [{ ...done(path, [target], remark), ...sizes }],
        actions: [action, ...(format ? sidecarsAfterEdit(photo, recipe, task) : [])],
      };
    });
  });
}
