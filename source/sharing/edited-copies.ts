import { basename, join } from 'node:path';
import { timeToKeep } from '../changes/file-time.js';
import { type Outputs, withOutputs } from '../changes/outputs.js';
import type { Photo } from '../library/photo.js';
import type { Selection } from '../library/selection.js';
import { kindOf } from '../metadata/formats.js';
import { editedCopy } from '../pictures/edited-file.js';
import { isOutputFormat } from '../pictures/output-formats.js';
import type { Recipe } from '../pictures/recipe.js';
import { splitExtension } from '../system/names.js';
import { type FileResult, type Report, type Task, done, eachFile, skipped } from '../system/task.js';
import { withoutEarlierOutputs } from './earlier-outputs.js';
import { planNames } from './names.js';

const nameOf = ({ path, format }: Photo): string =>
  isOutputFormat(format) ? basename(path) : `${splitExtension(basename(path))[0]}.jpg`;

interface CopyOptions {
  recipe: Recipe;
  out: string;
  force?: boolean;
}

function copiesOf(
  selection: Selection,
  { recipe, out }: CopyOptions,
  outputs: Outputs,
  task: Task,
): Promise<FileResult[]> {
  const photos = withoutEarlierOutputs(selection, out);
  const names = planNames(
    photos.filter(({ format }) => kindOf(format) !== 'clip'),
    {
      base: selection.base,
      namesOf: (photo) => [nameOf(photo)],
      isOthers: (name, photo) => outputs.isOthers(join(out, name), photo),
    },
  );
  const copyOf = async (photo: Photo): Promise<FileResult> => {
    const [name] = names.get(photo) ?? [];
    if (name === undefined) return skipped(photo.path, 'clips cannot be edited');
    const path = join(out, name);
    outputs.check(path);
    if (!task.dryRun) {
      const format = isOutputFormat(photo.format) ? photo.format : 'jpeg';
      await outputs.write(
        path,
        await editedCopy(photo, recipe, format, timeToKeep(photo, photo.path)),
        photo,
      );
    }
    return done(photo.path, [path]);
  };
  return eachFile(task, 'Editing', photos, copyOf);
}

/** Edits into a folder, where the tree is kept. A format that can't be written becomes JPEG. */
export const writeEditedCopies = (selection: Selection, options: CopyOptions, task: Task): Promise<Report> =>
  withOutputs(task, { force: options.force, sources: selection.photos }, async (outputs) => ({
    files: await copiesOf(selection, options, outputs, task),
  }));
