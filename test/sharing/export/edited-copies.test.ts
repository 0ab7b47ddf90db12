import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { editedPixels } from '../../../source/pictures/edit/edited-file.js';
import { folderWith } from '../../support/folders.js';
import { raw } from '../../support/media/cameras.js';
import { picture } from '../../support/pictures.js';
import { exiftool, json, testWith, tintype } from '../../support/program.js';

testWith('exiftool')(
  "an edited copy has the file's own metadata, and over that what its sidecar says",
  async () => {
    const folder = await folderWith({ 'a.jpg': picture({ taken: '2019:06:01 12:00:00' }) });
    const written = [
      '-XMP:Rights=mine',
      '-IPTC:By-line=me',
      '-EXIF:UserComment=hi',
      '-IPTC:Keywords=old',
      '-XMP:Rating=1',
    ];
    execFileSync('exiftool', ['-overwrite_original', ...written, join(folder, 'a.jpg')]);
    const copyAfter = async (...words) => {
      await tintype(folder, 'set', 'a.jpg', ...words);
      return (await json(folder, 'edit', 'a.jpg', '--sharpen', '--out', 'out')).files[0].outputs[0];
    };
    expect(exiftool(join(folder, await copyAfter('--rating', '4')))).toMatchObject({
      Rights: 'mine',
      'By-line': 'me',
      UserComment: 'hi',
      Rating: 4,
    });
    expect(await json(folder, 'info', await copyAfter('--untag', 'old', '--date', '1978'))).toMatchObject([
      { taken: '1978-01-01T00:00:00', precision: 'year', tags: [], rating: 4 },
    ]);
  },
);

test("a size after a crop is in real pixels, though a RAW file's preview is smaller than its frame", async () => {
  const path = join(await folderWith({ 'a.nef': raw('nef') }), 'a.nef');
  const frame = { path, format: 'nef', orientation: 1, width: 6000, height: 4000 };
  const image = await editedPixels(frame, [
    { crop: { ratio: 1 }, resize: { width: 30, height: 30 }, pad: 2 },
  ]);
  expect(await image.metadata()).toMatchObject({ width: 34, height: 34 });
});
