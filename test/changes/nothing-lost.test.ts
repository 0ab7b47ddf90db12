// The promise itself, over seeded sequences of everything that changes or makes files.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { findCandidates } from '../../source/changes/import/candidates.js';
import { fetchSource } from '../../source/changes/import/fetch.js';
import { importPhotos } from '../../source/changes/import/import.js';
import { mergeDuplicates } from '../../source/changes/merge/duplicates.js';
import { deleteSelection } from '../../source/changes/operations/delete.js';
import { editPhotos } from '../../source/changes/operations/edit.js';
import { copyInto, moveInto } from '../../source/changes/operations/move.js';
import { renamePath } from '../../source/changes/operations/rename.js';
import { rotatePhotos } from '../../source/changes/operations/rotate.js';
import { setMetadata } from '../../source/changes/operations/set.js';
import { undo } from '../../source/changes/operations/undo.js';
import { trashOf } from '../../source/changes/trash/contents.js';
import { findDuplicates } from '../../source/library/duplicates/find.js';
import { select, selectWhole } from '../../source/library/selection.js';
import { writeEditedCopies } from '../../source/sharing/export/edited-copies.js';
import { exportPhotos } from '../../source/sharing/export/export.js';
import { filesIn, folderWith, snapshot } from '../support/folders.js';
import { quietTask } from '../support/in-process/task.js';
import { raw } from '../support/media/cameras.js';
import { picture, xmpPacket } from '../support/pictures.js';
import { testWith } from '../support/program.js';
import { bindMount, canMount } from '../support/system/drives.js';
import { runs } from '../support/thorough.js';

const taken = '2019:06:01 12:00:00';
const small = (seed, more = {}) => picture({ width: 16, height: 8, seed, ...more });
const tagged = (tag, attributes = '') =>
  xmpPacket(attributes, `<dc:subject><rdf:Bag><rdf:li>${tag}</rdf:li></rdf:Bag></dc:subject>`);

/** Equal names with other bytes, equal bytes with other companions, and two scans of one year. */
const files = {
  'lib/A/a.jpg': small(1, { taken }),
  'lib/A/a.nef': raw('nef', { taken }),
  'lib/A/clip.avi': 'RIFF',
  'lib/A/scan.jpg': small(2),
  'lib/A/scan.jpg.xmp': tagged('one', 'exif:DateTimeOriginal="1978"'),
  'lib/B/a.jpg': small(1, { taken }),
  'lib/B/a.xmp': tagged('two'),
  'lib/B/scan.jpg': small(3),
  'lib/B/scan.jpg.xmp': tagged('three', 'exif:DateTimeOriginal="1978"'),
  'card/A.JPG': small(4, { taken }),
  'card/same.jpg': small(1, { taken }),
  'card/same.jpg.xmp': tagged('four'),
  'out/': null,
};
const albums = ['lib/A', 'lib/B', 'card', 'link', 'mount'];

const importing =
  (move) =>
  async ({ album, at, name }, task) =>
    importPhotos(
      await findCandidates([{ path: album }], task),
      { into: at(name === 'a' ? 'lib' : 'lib/B'), byDate: name === 'a', move },
      task,
    );
const exporting =
  (out, options) =>
  async ({ album, at }, task) =>
    exportPhotos(await select([album], task), { out: at(out), ...options }, task);

const steps = {
  rotate: async ({ photo }, task) => rotatePhotos(await select([photo], task), {}, task),
  edit: async ({ photo }, task) => editPhotos(await select([photo], task), { pad: 1 }, task),
  tag: async ({ photo, name }, task) => setMetadata(await select([photo], task), { tag: [name] }, task),
  rename: ({ photo, name }, task) => renamePath(photo, name, task),
  move: ({ photo, album }, task) => moveInto(selectWhole([photo], task), album, task),
  copy: ({ photo, album }, task) => copyInto(selectWhole([photo], task), album, task),
  delete: ({ photo }, task) => deleteSelection(selectWhole([photo], task), task),
  async merge({ album, at }, task) {
    const { photos } = await select([at('lib'), album], task);
    return mergeDuplicates(await findDuplicates(photos, task), at('lib'), task);
  },
  import: importing(false),
  importMoving: importing(true),
  async restore({ at }, task) {
    const source = await fetchSource(
      at(filesIn(at('out')).includes('all.zip') ? 'out/all.zip' : 'out'),
      at('scratch'),
      task,
    );
    return importPhotos(await findCandidates([source], task), { into: at('lib/B') }, task);
  },
  export: exporting('out/folder', {}),
  backUp: exporting('out/folder', { originals: true }),
  zip: exporting('out/all.zip', {}),
  backUpToZip: exporting('out/all.zip', { originals: true }),
  editOut: async ({ album, at, name }, task) =>
    writeEditedCopies(
      await select([album], task),
      { out: at('out/folder'), recipe: { pad: name.length } },
      task,
    ),
  undo: (_, task) => undo(undefined, task),
};

const below = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true }).flatMap((entry) =>
    entry.isFile() ? join(entry.parentPath, entry.name) : [],
  );
const sum = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** The files in sight, and those that the trash lists. An archive stands for what unzip finds in it. */
function filesToBeHad(folder, task) {
  const trashed = trashOf(folder, task).flatMap((item) => item.files.map(({ at }) => at));
  return [...filesIn(folder).map((name) => join(folder, name)), ...trashed].flatMap((path) => {
    if (!path.endsWith('.zip')) return path;
    const unpacked = mkdtempSync(join(process.env.TINTYPE_TEST_ROOT, 'unpacked-'));
    execFileSync('unzip', ['-q', path, '-d', unpacked]);
    return below(unpacked);
  });
}

const tagsInSight = async (at) => {
  const { photos } = await select(['lib', 'card'].map(at), quietTask());
  return [...new Set(photos.flatMap(({ tags }) => tags))];
};

const named = ({ files: rows, trashed }) => ({
  files: rows.map(({ path, status, outputs }) => [basename(path), status, outputs]),
  trashed,
});

testWith('unzip')(
  'after any changes, exports and imports, every original and label can be had, and a dry run names the same files',
  async () => {
    const step = fc.tuple(
      fc.constantFrom(...Object.keys(steps)),
      fc.nat(99),
      fc.constantFrom(...albums),
      fc.constantFrom('a', 'scan', 'new'),
    );
    const property = fc.asyncProperty(
      fc.array(step, { minLength: 6, maxLength: 12 }),
      fc.boolean(),
      async (sequence, libraryIsSet) => {
        process.env.TINTYPE_HOME = mkdtempSync(join(process.env.TINTYPE_TEST_ROOT, 'home-'));
        const [folder, scratch] = [await folderWith(files), await folderWith()];
        const at = (name) => (name === 'scratch' ? scratch : join(folder, name));
        symlinkSync(at('lib/B'), at('link'));
        if (canMount) bindMount(at('lib/A'), at('mount'));
        else symlinkSync(at('lib/A'), at('mount'));
        const task = quietTask(libraryIsSet ? { library: at('lib') } : {});
        const originals = new Set();

        for (const [kind, number, album, name] of sequence) {
          const present = albums.flatMap((one) => filesIn(at(one)).map((file) => join(at(one), file)));
          const photos = present.filter((path) => /\.(jpg|nef)$/i.test(path));
          if (photos.length === 0) break;
          for (const path of present) originals.add(sum(readFileSync(path)));
          const inSight = present
            .filter((path) => !path.endsWith('.xmp'))
            .map((path) => sum(readFileSync(path)));
          const [tags, before] = [await tagsInSight(at), snapshot(folder)];
          const given = { photo: photos[number % photos.length], album: at(album), name, at };

          const rehearsed = await steps[kind](given, { ...task, dryRun: true });
          expect(snapshot(folder)).toEqual(before);
          expect(named(await steps[kind](given, task))).toEqual(named(rehearsed));

          const toBeHad = filesToBeHad(folder, task).map((path) => sum(readFileSync(path)));
          expect(toBeHad).toEqual(expect.arrayContaining([...originals]));
          if (['delete', 'undo'].includes(kind)) continue;
          expect(await tagsInSight(at)).toEqual(expect.arrayContaining(tags));
          if (['rotate', 'edit'].includes(kind)) continue;
          const now = ['lib', 'card'].flatMap((one) =>
            filesIn(at(one)).map((file) => sum(readFileSync(join(at(one), file)))),
          );
          expect(now).toEqual(expect.arrayContaining(inSight));
        }
      },
    );
    await fc.assert(property, { numRuns: runs({ quick: 4, thorough: 15 }) });
  },
  900_000,
);
