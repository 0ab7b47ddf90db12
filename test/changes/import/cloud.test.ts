import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { ZipFile } from 'yazl';
import { filesIn, folderWith, snapshot } from '../../support/folders.js';
import { movie } from '../../support/media/cameras.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { exiftool, json, runEach, testWith, tintype } from '../../support/program.js';

const below = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));

async function zipOf(files) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(files)) zip.addBuffer(Buffer.from(await content), name);
  zip.end();
  return buffer(zip.outputStream);
}

const told = (utc, more = {}) =>
  JSON.stringify({
    title: 'a',
    photoTakenTime: { timestamp: String(Date.parse(`${utc}Z`) / 1000) },
    ...more,
  });

const library = async (folder) =>
  Object.fromEntries((await json(folder, 'list', 'lib')).map((photo) => [photo.path.slice(4), photo]));

const beach = {
  ...{ description: 'Low tide', favorited: true, people: [{ name: 'Gran' }] },
  geoData: { latitude: 64.1, longitude: -21.9 },
};

function takeoutParts() {
  const [year, album] = ['Photos from 2015', 'Sea_ sand'].map((name) => `Takeout/Google Photos/${name}`);
  const first = {
    ...below(album, {
      'metadata.json': JSON.stringify({ title: 'Sea: sand', description: '', access: 'protected' }),
      'a.jpg': picture({ seed: 1 }),
      'a.jpg.json': told('2015-07-04T10:00:00', { ...beach, imageViews: '2' }),
    }),
    ...below(year, {
      'a.jpg': picture({ seed: 1 }),
      'a-modifié.jpg': picture({ seed: 2 }),
      'a(1).jpg': picture({ seed: 3 }),
      'live.jpg': picture({ seed: 4, taken: '2015:08:01 09:00:00' }),
      'scan.jpg': picture({ seed: 5, taken: '2015:09:01 09:00:00' }),
      'scan.jpg.supplemental-metadata.json': told('1985-03-02T12:00:00'),
      'scan(1).jpg': picture({ seed: 6, taken: '2015:10:01 09:00:00' }),
      'torn.jpg': picture({ seed: 7, taken: '2015:11:01 09:00:00' }),
      'torn.jpg.supplemental-metadata.json': '{"title": "torn.jpg", "photoTa',
    }),
    'Takeout/archive_browser.html': '<html></html>',
  };
  const second = {
    ...below(year, {
      'a.jpg.supplemental-metadata.json': told('2015-07-04T10:00:00', beach),
      'live.mp4': movie({ created: '2015-08-01T09:00:00' }),
      'missing.jpg.json': told('2015-01-01T00:00:00'),
    }),
    ...below('Takeout/Google Photos', {
      'Best of/a.jpg': picture({ seed: 1 }),
      'Trash/blur.jpg': picture({ seed: 8 }),
      'Trash/blur.jpg.json': told('2015-12-01T10:00:00', { trashed: true }),
      'print-subscriptions.json': '{}',
    }),
  };
  return [first, second];
}

const ofBeach = {
  taken: '2015-07-04T10:00:00',
  dateSource: 'takeout',
  caption: 'Low tide',
  people: ['Gran'],
};
const migrated = {
  '1985/1985-03-02/scan.jpg': { taken: '1985-03-02T12:00:00', tags: [] },
  '2015/2015-07-04/a.jpg': { ...ofBeach, favourite: true, location: beach.geoData },
  '2015/2015-07-04/a-modifié.jpg': { ...ofBeach, favourite: true, tags: [] },
  '2015/2015-07-04/a(1).jpg': ofBeach,
  '2015/2015-08-01/live.jpg': { companions: ['lib/2015/2015-08-01/live.mp4'] },
  '2015/2015-10-01/scan(1).jpg': { dateSource: 'exif' },
  '2015/2015-11-01/torn.jpg': { dateSource: 'exif' },
  '2015/2015-12-01/blur.jpg': { rating: -1, tags: [] },
};

async function expectMigrated(folder) {
  const photos = await library(folder);
  expect(Object.keys(photos).sort()).toEqual(Object.keys(migrated).sort());
  expect(photos).toMatchObject(migrated);
  expect(photos['2015/2015-07-04/a.jpg'].tags.toSorted()).toEqual(['Best of', 'Sea: sand']);
}

testWith('exiftool')('one import of all the Takeout zips is the whole migration', async () => {
  const parts = takeoutParts();
  const folder = await folderWith({ '1.zip': zipOf(parts[0]), '2.zip': zipOf(parts[1]) });
  const words = ['import', '1.zip', '2.zip', '--into', 'lib', '--by-date'];
  const { status, stdout, stderr } = await tintype(folder, ...words, '--json');
  expect([status, stderr]).toEqual([0, expect.stringMatching(/1\.zip\/.*torn\.jpg.*not valid JSON/)]);
  await expectMigrated(folder);
  const { files } = JSON.parse(stdout);
  const all = parts.flatMap((part, at) => Object.keys(below(`${at + 1}.zip`, part)));
  expect(files.map(({ path }) => path).sort()).toEqual(all.sort());
  expect(files.find(({ path }) => path.endsWith('missing.jpg.json')).reason).toContain(
    'no photo here has its name',
  );
  expect((await tintype(folder, 'list', 'lib', '--where', 'is:favourite person:gran')).lines).toHaveLength(3);
  expect(exiftool(join(folder, 'lib/2015/2015-07-04/a.jpg.xmp'))).toMatchObject({
    ...{ Description: 'Low tide', PersonInImage: 'Gran', GPSLongitude: -21.9 },
    DateTimeOriginal: expect.stringContaining('2015:07:04 10:00:00'),
  });

  await runEach(folder, 'set lib/2015/2015-07-04 --caption Changed --favourite no');
  const before = snapshot(join(folder, 'lib'));
  await runEach(folder, words.join(' '));
  expect(snapshot(join(folder, 'lib'))).toEqual(before);
  await runEach(folder, 'undo', 'undo');
  expect(filesIn(folder)).toEqual(['1.zip', '2.zip']);
});

test('so is moving them in from the folders that they were unpacked to', async () => {
  const [first, second] = takeoutParts();
  const folder = await folderWith({ ...below('in/1', first), ...below('in/2', second) });
  await runEach(folder, 'import in --into lib --by-date --move');
  await expectMigrated(folder);
  const left = filesIn(join(folder, 'in')).map((name) => name.split('/').at(-1));
  expect(left.sort()).toEqual([
    'archive_browser.html',
    'metadata.json',
    'missing.jpg.json',
    'print-subscriptions.json',
  ]);
});

test('where Takeout is browsed as it is, copies borrow their JSON, also when named alone', async () => {
  const folder = await folderWith({
    ...{
      'a.jpg': picture(),
      'a.jpg.json': told('2015-07-04T10:00:00', beach),
      'a-bearbeitet.jpg': picture(),
    },
    ...{ 'b.jpg': picture(), 'b.jpg.json': '{"photoTakenTime": ' },
  });
  expect(await json(folder, 'info', 'a-bearbeitet.jpg')).toMatchObject([{ ...ofBeach, companions: [] }]);
  expect(await tintype(folder, 'list')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('b.jpg.json'),
  });
  await runEach(folder, 'move a-bearbeitet.jpg --into Edits');
  expect(await json(folder, 'list', 'Edits')).toMatchObject([ofBeach]);
});

test("Apple Photos' sidecars, edited copies and Live Photos arrive together", async () => {
  const taken = '2020:02:02 10:00:00';
  const sidecar = xmpPacket(
    'photoshop:DateCreated="2019-06-01T14:30:00-04:00" exif:GPSLatitude="43.08" exif:GPSLongitude="79.07" exif:GPSLongitudeRef="W"',
    '<dc:title>Falls</dc:title><dc:subject><rdf:Seq><rdf:li>trip</rdf:li></rdf:Seq></dc:subject>',
  );
  const folder = await folderWith(
    below('export', {
      ...{ 'IMG_0001.JPG': picture({ taken }), 'IMG_0001.mov': movie({ zoned: '2020-02-02T10:00:00-0400' }) },
      ...{ 'IMG_0001.xmp': sidecar, 'IMG_0001.aae': '<plist/>', 'IMG_O0001.aae': '<plist></plist>' },
      'IMG_E0001.JPG': picture({ taken, seed: 1 }),
      'IMG_E0001.mov': movie({ zoned: '2020-02-02T10:00:00-0400', seconds: 2 }),
    }),
  );
  const { files } = await json(folder, 'import', 'export', '--into', 'lib', '--by-date');
  expect(files.map(({ status }) => status)).toEqual(Array(7).fill('done'));
  const falls = {
    taken: '2019-06-01T14:30:00',
    title: 'Falls',
    tags: ['trip'],
    location: { longitude: -79.07 },
  };
  const photos = await library(folder);
  expect(photos).toMatchObject({
    '2019/2019-06-01/IMG_0001.JPG': falls,
    '2019/2019-06-01/IMG_E0001.JPG': falls,
  });
  expect(Object.values(photos).map(({ companions }) => companions.length)).toEqual([4, 2]);
});

test("iCloud's tables give favourites, albums and the dates of undated photos", async () => {
  const header =
    '\ufeffimgName,fileChecksum,favorite,hidden,deleted,originalCreationDate,viewCount,importDate\r\n';
  const row = (name, favourite) => `${name},x,${favourite},no,no,"Saturday June 4,2022 3:11 PM GMT",1,\r\n`;
  const folder = await folderWith({
    '1.zip': zipOf({
      'Part 1/Photos/IMG_1.JPG': picture({ taken: '2022:06:04 17:11:09' }),
      'Part 1/Photos/Photo Details.csv': header + row('IMG_1.JPG', 'yes'),
      'Part 1/Albums/Lake, 2022.csv': 'Images\r\nIMG_1.JPG\r\nsaved.png\r\n',
    }),
    '2.zip': zipOf({
      'Part 2/Photos/saved.png': picture({ format: 'png' }),
      'Part 2/Photos/Photo Details.csv': header + row('saved.png', 'no'),
    }),
  });
  const { stdout } = await tintype(folder, 'import', '1.zip', '2.zip', '--into', 'lib', '--by-date');
  expect(stdout).toContain('Imported 2 photos into lib.');
  expect(await library(folder)).toMatchObject({
    '2022/2022-06-04/IMG_1.JPG': { taken: '2022-06-04T17:11:09', favourite: true, tags: ['Lake, 2022'] },
    '2022/2022-06-04/saved.png': { taken: '2022-06-04T15:11:00', favourite: false, tags: ['Lake, 2022'] },
  });
});

test('among photos of one name an edited copy finds its own original, and a photo its JSON in another folder', async () => {
  const [winter, summer] = ['2019:01:06 12:00:00', '2019:08:05 12:00:00'];
  const folder = await folderWith({
    ...below('in/Takeout/Google Photos', {
      'Photos from 2019/a.jpg': picture({ taken: winter }),
      'Photos from 2019/a.jpg.json': told('2019-01-06T12:00:00', { description: 'Snow' }),
      'Photos from 2019/a(1).jpg': picture({ taken: summer }),
      'Photos from 2019/a.jpg(1).json': told('2019-08-05T12:00:00', { description: 'Sand' }),
      'Photos from 2019/a-edited.jpg': picture({ taken: summer, seed: 1 }),
      'Photos from 2019/far.jpg.json': told('2019-03-03T12:00:00'),
      'Trip/far.jpg': picture({ seed: 2 }),
    }),
    'in/Apple/IMG_4.JPG': picture({ taken: winter, seed: 3 }),
    'in/Apple/IMG_4.xmp': xmpPacket('', '<dc:description>Snow</dc:description>'),
    'in/Apple/IMG_E4.JPG': picture({ taken: summer, seed: 4 }),
  });
  expect((await tintype(folder, 'import', 'in', '--into', 'lib', '--by-date')).stdout).not.toContain(
    'left out',
  );
  expect(await library(folder)).toMatchObject({
    '2019/2019-08-05/a-edited.jpg': { caption: 'Sand' },
    '2019/2019-08-05/IMG_E4.JPG': { caption: null },
    '2019/2019-03-03/far.jpg': { tags: ['Trip'] },
  });
});

test("Takeout adds what Google knew to the library's photo, and takes back none of the user's changes", async () => {
  const xmp = xmpPacket(
    'xmp:Rating="5"',
    '<dc:subject>ex</dc:subject><dc:description>Wrong</dc:description>',
  );
  const photo = picture({ taken: '2015:07:04 10:00:00', xmp });
  const folder = await folderWith({
    ...below('Takeout/Google Photos/Trip', {
      ...{ 'a.jpg': photo, 'a.jpg.json': told('2015-07-04T10:00:00', { favorited: true }) },
      ...{
        'b.png': picture({ format: 'png' }),
        'b.png.json': told('2010-01-01T10:00:00', { trashed: true }),
      },
    }),
    ...{ 'lib/a.jpg': photo, 'lib/b.jpg': picture({ taken: '2020:05:05 10:00:00' }) },
  });
  await runEach(folder, 'config sidecarNames lightroom', 'set lib/a.jpg --reject --untag ex --caption Right');
  await runEach(folder, 'import Takeout --into lib');
  expect(await library(folder)).toMatchObject({
    'a.jpg': { rating: -1, tags: ['Trip'], caption: 'Right', favourite: true },
    'b.jpg': { rating: null, dateSource: 'exif' },
    'b.png': { rating: -1 },
  });
});

test('a clipped JSON goes with the original and not its edited copy, and a second import has nothing to do', async () => {
  const stem = '4f2504e0-4f89-41d3-9a0c-0305e82c3301-COLLAGE';
  const folder = await folderWith(
    below('Takeout/Google Photos', {
      [`Photos from 2019/${stem}-ed.jpg`]: picture({ seed: 1 }),
      [`Photos from 2019/${stem}.jpg`]: picture(),
      [`Photos from 2019/${stem}.j.json`]: told('2019-09-04T10:00:00'),
      'Photos from 2019/a.jpg': picture({ seed: 2 }),
      'Photos from 2019/a.jpg.json': told('2019-09-05T10:00:00', { imageViews: '1' }),
      'Trip/a.jpg': picture({ seed: 2 }),
      'Trip/a.jpg.json': told('2019-09-05T10:00:00', { imageViews: '2' }),
    }),
  );
  const words = ['import', 'Takeout', '--into', 'lib', '--by-date'];
  expect((await tintype(folder, ...words)).stdout).not.toContain('the library holds');
  const photos = await library(folder);
  expect(photos[`2019/2019-09-04/${stem}.jpg`].companions).toContainEqual(expect.stringMatching(/json$/));
  expect(photos[`2019/2019-09-04/${stem}-ed.jpg`].dateSource).toBe('takeout');
  const { files } = await json(folder, ...words);
  expect(files.filter(({ status }) => status !== 'skipped')).toEqual([]);
});

test('what was deleted or locked away is counted when it arrives, and again before it is published', async () => {
  const folder = await folderWith(
    below('Takeout/Google Photos', {
      ...{ 'Bin/a.jpg': picture(), 'Bin/a.jpg.json': told('2019-01-01T10:00:00', { trashed: true }) },
      ...{
        'Locked Folder/b.jpg': picture({ seed: 1 }),
        'Locked Folder/b.jpg.json': told('2019-01-02T10:00:00'),
      },
      ...{ 'Trip/c.jpg': picture({ seed: 2 }), 'Trip/c.jpg.json': told('2019-01-03T10:00:00') },
    }),
  );
  const imported = await tintype(folder, 'import', 'Takeout', '--into', 'lib');
  expect(imported.stderr).toMatch(/1 photo from the trash[^]*1 photo that had been hidden/);
  const { stderr } = await tintype(folder, 'gallery', 'lib', '--out', 'site');
  expect(stderr).toContain('2 photos');
  const [, query] = /--where '(.*)'/.exec(stderr);
  expect(await tintype(folder, 'gallery', 'lib', '--out', 'site', '--where', query)).toMatchObject({
    stdout: expect.stringContaining('a gallery of 1 photo'),
    stderr: '',
  });
});
