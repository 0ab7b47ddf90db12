import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isCardBookkeeping } from '../../../source/library/scan/cards.js';
import { filesIn, folderWith } from '../../support/folders.js';
import { movie } from '../../support/media/cameras.js';
import { avi, below } from '../../support/media/clips.js';
import { picture } from '../../support/pictures.js';
import { json, runEach, tintype } from '../../support/program.js';

const bookkeeping = {
  'PRIVATE/AVCHD/BDMV/INDEX.BDM': 'INDX',
  'PRIVATE/AVCHD/BDMV/MOVIEOBJ.BDM': 'MOBJ',
  'PRIVATE/AVCHD/BDMV/CLIPINF/00000.CPI': 'HDMV',
  'PRIVATE/AVCHD/BDMV/PLAYLIST/00000.MPL': 'MPLS',
  'PRIVATE/AVCHD/AVCHDTN/THUMB.TID': 'TID',
  'PRIVATE/M4ROOT/MEDIAPRO.XML': '<MediaProfile/>',
  'PRIVATE/M4ROOT/CLIP/C0001M01.XML': '<NonRealTimeMeta/>',
  'PRIVATE/M4ROOT/THMBNL/C0001T01.JPG': picture(),
  'PRIVATE/SONY/SONYCARD.IND': '',
  'AVF_INFO/AVIN0001.BNP': 'AVIN',
  'SD_VIDEO/MGR_INFO/MGR_DATA': 'DATA',
  'SD_VIDEO/PRG001/PRG001.PGI': 'PGI',
};

const photos = {
  'PRIVATE/AVCHD/BDMV/STREAM/00000.MTS': avi({}),
  'PRIVATE/M4ROOT/CLIP/C0001.MP4': movie(),
  'PRIVATE/AVCHD/BDMV/BACKUP/put here by hand.jpg': picture({ seed: 1 }),
  'Playlist/a.jpg': picture({ seed: 2 }),
};

test("a card's own folders are no albums unless they hold a photo, and a backup has all that is in them", async () => {
  const folder = await folderWith(below('lib', { ...bookkeeping, ...photos, 'PRIVATE/M4ROOT/SUB/': null }));
  const tree = await tintype(folder, 'tree', 'lib');
  expect(tree.stdout).toMatch(/STREAM/);
  expect(tree.stdout).not.toMatch(/CLIPINF|PLAYLIST|AVCHDTN|THMBNL|SUB|SONY|AVF_INFO|MGR_INFO/);
  const { lines, stderr } = await tintype(folder, 'list', 'lib');
  expect([lines.length, stderr]).toEqual([Object.keys(photos).length, '']);
  await runEach(folder, 'export lib --originals --out backup');
  expect(filesIn(join(folder, 'backup'))).toEqual(filesIn(join(folder, 'lib')));
});

test("an import takes a card's clips, dated by their MOI files, and passes over its bookkeeping", async () => {
  const moi = Buffer.from([...Buffer.from('V6'), 0, 0, 1, 0, 0x07, 0xd7, 8, 19, 14, 30, 0x13, 0x88]);
  const standard = { 'SD_VIDEO/PRG001/MOV001.MOD': avi({}), 'SD_VIDEO/PRG001/MOV001.MOI': moi };
  const folder = await folderWith(below('card', { ...bookkeeping, ...standard }));
  const { stdout } = await tintype(folder, 'import', 'card', '--into', 'lib', '--by-date');
  expect(stdout).toContain('Imported 1 photo and 1 companion into lib.');
  expect(await json(folder, 'list', 'lib')).toMatchObject([
    { path: 'lib/2007/2007-08-19/MOV001.MOD', taken: '2007-08-19T14:30:05' },
  ]);
});

test('bookkeeping is known by its whole path', () => {
  const others = [...Object.keys(photos), 'INDEX.BDM', 'Backup/notes.txt', 'PRIVATE/AVCHD/notes.txt'];
  const paths = [...Object.keys(bookkeeping), ...others];
  expect(paths.filter((path) => isCardBookkeeping(join('/media/card', path)))).toEqual(
    Object.keys(bookkeeping),
  );
});
