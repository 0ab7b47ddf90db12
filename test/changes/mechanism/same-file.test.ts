import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addFiles, checksum, filesIn, folderWith, snapshot } from '../../support/folders.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { json, tintype } from '../../support/program.js';
import { bindMount, exfatDrive, testOnExfat, testOnMounts } from '../../support/system/drives.js';

const taken = '2019:06:01 12:00:00';
const inbox = () => ({
  'lib/Inbox/a.jpg': picture({ taken }),
  'lib/Inbox/a.jpg.xmp': xmpPacket('xmp:Rating="4"'),
});

async function expectNoTwins(folder, alias) {
  expect((await json(folder, 'duplicates', 'lib', alias)).groups).toEqual([]);
  expect(await tintype(folder, 'import', alias, '--into', 'lib', '--by-date', '--move')).toMatchObject({
    status: 0,
  });
  expect(await json(folder, 'list', 'lib')).toMatchObject([{ rating: 4 }]);
  expect((await json(folder, 'trash', 'lib')).items).toEqual([]);
}

testOnMounts('a photo seen through a bind mount is not its own duplicate', async () => {
  const folder = await folderWith(inbox());
  bindMount(join(folder, 'lib/Inbox'), join(folder, 'share'));
  await expectNoTwins(folder, 'share');
});

testOnExfat('nor is one whose folder is typed in another case on exFAT', async () => {
  const folder = await folderWith();
  await exfatDrive(join(folder, 'lib'));
  await addFiles(folder, inbox());
  await expectNoTwins(folder, 'lib/inbox');
});

testOnMounts('an album is neither copied nor moved into itself by another name', async () => {
  const folder = await folderWith(inbox());
  bindMount(join(folder, 'lib/Inbox'), join(folder, 'share'));
  const before = snapshot(join(folder, 'lib'));
  for (const command of ['copy', 'move'])
    expect((await tintype(folder, command, 'lib/Inbox', '--into', 'share')).stderr).toContain(
      'inside itself',
    );
  await tintype(folder, 'export', 'lib/Inbox', '--originals', '--out', 'share', '--force');
  expect(snapshot(join(folder, 'lib'))).toEqual(before);
});

test('a link in the library is no copy of the photo that it leads to', async () => {
  const folder = await folderWith({ 'card/a.jpg': picture({ taken }), 'lib/': null });
  const original = checksum(join(folder, 'card/a.jpg'));
  symlinkSync(join(folder, 'card/a.jpg'), join(folder, 'lib/link.jpg'));
  await tintype(folder, 'import', 'card', '--into', 'lib', '--move');
  expect(checksum(join(folder, 'lib/a.jpg'))).toBe(original);
});

testOnExfat(
  'on exFAT, companions follow a name typed in another case, and a refused name is explained',
  async () => {
    const folder = await folderWith({ 'home/what?.jpg': picture({ seed: 1 }) });
    await exfatDrive(join(folder, 'card'));
    await addFiles(folder, { 'card/IMG_1.JPG': picture(), 'card/IMG_1.JPG.xmp': xmpPacket() });
    await tintype(folder, 'move', 'card/img_1.jpg', '--into', 'card/New');
    expect(filesIn(join(folder, 'card'))).toEqual(['New/IMG_1.JPG', 'New/IMG_1.JPG.xmp']);
    for (const words of [
      ['move', '--into'],
      ['import', '--into'],
      ['export', '--out'],
    ]) {
      expect(await tintype(folder, words[0], 'home/what?.jpg', words[1], 'card')).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('does not allow "?"'),
      });
    }
    expect(filesIn(join(folder, 'home'))).toEqual(['what?.jpg']);
  },
);
