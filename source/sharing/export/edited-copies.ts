import { writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { timeToKeep } from '../../changes/mechanism/file-time.js';
import { withoutEarlierOutputs } from '../../changes/outputs/out-folder.js';
import { withOutputs, type Outputs } from '../../changes/outputs/outputs.js';
import type { PlannedOutput } from '../../changes/outputs/replacing.js';
import type { Photo } from '../../library/photo.js';
import type { Selection } from '../../library/selection.js';
import { kindOf } from '../../metadata/formats.js';
import { editedCopy } from '../../pictures/edit/edited-file.js';
import type { Recipe } from '../../pictures/edit/recipe.js';
import { isOutputFormat } from '../../pictures/output-formats.js';
import { sizesAround } from '../../pictures/sizes.js';
import { digest } from '../../system/files/files.js';
import { onDisk, splitExtension } from '../../system/files/names.js';
import { type FileResult, type Report, type Task, done, eachFile, skipped } from '../../system/task.js';
import { planNames } from '../output-names.js';

const nameOf = ({ path, format }: Photo): string =>
  isOutputFormat(format) ? basename(path) : `${splitExtension(basename(path))[0]}.jpg`;

interface CopyOptions {
  recipe: Recipe;
  out: string;
  force?: boolean;
}

async function copiesOf(
  selection: Selection,
  { recipe, out }: CopyOptions,
  outputs: Outputs,
  task: Task,
): Promise<FileResult[]> {
  const [photos, inOut] = withoutEarlierOutputs(selection, out, outputs);
  const edit = digest(JSON.stringify(Object.entries(recipe).sort()));
  const plannedOutputOf = (of: Photo): PlannedOutput => ({ kind: 'rendering', of, edit });
  const names = await planNames(
    photos.filter(({ format }) => kindOf(format) !== 'clip'),
    {
      base: selection.base,
      namesOf: (photo) => [nameOf(photo)],
      isTaken: (name, photo) => outputs.isTaken(join(out, name), plannedOutputOf(photo)),
    },
  );
  const copyOf = async (photo: Photo): Promise<FileResult> => {
    const [name] = names.get(photo) ?? [];
    if (name === undefined) return skipped(photo.path, 'clips cannot be edited');
    const path = join(out, name);
    const sizes = sizesAround(photo, recipe);
    outputs.check(path);
    const format = isOutputFormat(photo.format) ? photo.format : 'jpeg';
    const bytes = task.dryRun
      ? ''
      : await editedCopy(photo, recipe, format, timeToKeep(photo, photo.path), task.warn);
    await outputs.write(path, plannedOutputOf(photo), (temporary) => writeFile(onDisk(temporary), bytes));
    return { ...done(photo.path, [path]), ...sizes };
  };
  return [...(await eachFile(task, 'Editing', photos, copyOf)), ...inOut];
}

/** Edits into a folder, where the tree is kept. A format that can't be written becomes JPEG. */
export const writeEditedCopies = (selection: Selection, options: CopyOptions, task: Task): Promise<Report> =>
  withOutputs(task, { folder: options.out, force: options.force, selection }, async (outputs) => ({
    files: await copiesOf(selection, options, outputs, task),
  }));
