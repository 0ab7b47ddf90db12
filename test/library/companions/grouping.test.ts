import { expect, test } from 'vitest';
import { addFiles, filesIn, folderWith } from '../../support/folders.js';
import { iptcSegment, jpegWith, movie, raw } from '../../support/media/cameras.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { json, runEach } from '../../support/program.js';

const taken = '2019:06:01 12:00:00';
const groupsIn = async (files, ...paths) =>
  (await json(await folderWith(files), 'list', ...paths))
    .map(({ path, companions }) => [path, ...companions.sort()].join(' '))
    .sort();

test('files of one stem and one moment are one photo, shown by its ordinary picture', async () => {
  const files = {
    'IMG_1.JPG': picture({ taken }),
    'IMG_1.MOV': movie({ created: '2019-06-01T10:00:01', brand: 'qt  ' }),
    'IMG_1.AAE': '<plist/>',
    'IMG_2.CR2': raw('cr2', { taken }),
    'IMG_2.JPG': picture({ taken }),
    'IMG_2.xmp': xmpPacket(),
    'IMG_2.CR2.xmp': xmpPacket(),
    'IMG_3.JPG': picture({ taken }),
    'IMG_4.JPG': picture({ taken }),
    'IMG_4.SRW': 'sensor data',
    'IMG_4.WAV': 'a memo',
    'IMG_3.NEF': raw('nef', { taken: '2011:01:01 00:00:00' }),
  };
  expect(await groupsIn(files)).toEqual([
    'IMG_1.JPG IMG_1.AAE IMG_1.MOV',
    'IMG_2.JPG IMG_2.CR2 IMG_2.CR2.xmp IMG_2.xmp',
    'IMG_3.JPG',
    'IMG_3.NEF',
    'IMG_4.JPG IMG_4.SRW IMG_4.WAV',
  ]);
  expect(await groupsIn(files, 'IMG_2.CR2.xmp', 'IMG_2.CR2')).toEqual([
    'IMG_2.JPG IMG_2.CR2 IMG_2.CR2.xmp IMG_2.xmp',
  ]);
});

test("each of Takeout's names finds its photo", async () => {
  const long = 'a name so long that Takeout clips it, and then some more';
  const pairs = [
    ['a.jpg', 'a.jpg.json'],
    ['b.jpg', 'b.jpg.supplemental-metadata.json'],
    ['b(1).jpg', 'b.jpg.supplemental-metadata(1).json'],
    ['c.jpg', 'c.jpg.supplemental-me.json'],
    [`${long}.jpg`, `${long.slice(0, 46)}.json`],
  ];
  const files = pairs.flatMap(([photo, sidecar], index) => [
    [photo, picture()],
    [sidecar, JSON.stringify({ photoTakenTime: { timestamp: String(1e9 + index) }, description: photo })],
  ]);
  const photos = await json(
    await folderWith({ ...Object.fromEntries(files), 'metadata.json': '{"title": "Album"}' }),
    'list',
  );
  expect(photos).toMatchObject(
    pairs.map(([path, sidecar]) => ({ path, caption: path, companions: [sidecar], dateSource: 'takeout' })),
  );
});

const labels = xmpPacket(
  'xmp:Rating="4"',
  `<dc:subject><rdf:Bag><rdf:li>Größe</rdf:li><rdf:li>a &amp; b</rdf:li></rdf:Bag></dc:subject>
  <dc:description><rdf:Alt><rdf:li xml:lang="x-default">北京</rdf:li></rdf:Alt></dc:description>`,
);
const read = { rating: 4, tags: ['Größe', 'a & b'], caption: '北京' };

test('labels are read from the file itself, and a sidecar wins', async () => {
  const folder = await folderWith({
    'a.jpg': picture({ taken, xmp: labels }),
    'b.jpg': jpegWith(
      await picture({ taken }),
      iptcSegment({ 25: ['Gr\xf6\xdfe', 'two'], 120: 'From IPTC' }),
    ),
    'c.jpg': picture({ taken, xmp: labels }),
    'c.xmp': xmpPacket('', '<xmp:Rating>1</xmp:Rating>'),
  });
  expect(await json(folder, 'list')).toMatchObject([
    read,
    { tags: ['Größe', 'two'], caption: 'From IPTC' },
    { ...read, rating: 1 },
  ]);
});

test('a sidecar with a byte-order mark, as UTF-16 or with Windows line ends reads and updates like a clean one', async () => {
  const utf16 = Buffer.from(`\ufeff${labels}`, 'utf16le');
  const forms = [`\ufeff${labels}`, labels.replaceAll('\n', '\r\n'), utf16, Buffer.from(utf16).swap16()];
  const folder = await folderWith(
    Object.fromEntries(
      forms.flatMap((form, index) => [
        [`${index}.jpg`, picture()],
        [`${index}.jpg.xmp`, form],
      ]),
    ),
  );
  expect(await json(folder, 'list')).toMatchObject(forms.map(() => read));
  await json(folder, 'set', '.', '--rating', '2');
  expect(await json(folder, 'list')).toMatchObject(forms.map(() => ({ ...read, rating: 2 })));
});

test("a motion photo's clip and a clip's small copy are companions, under any later name", async () => {
  const clip = () => movie({ created: '2019-06-01T12:00:00' });
  const folder = await folderWith({
    ...{ 'PXL_1.MP.jpg': picture(), 'PXL_1.MP': clip(), 'PXL_2.MP(1).jpg': picture(), 'PXL_2(1).MP': clip() },
    ...{ 'GX010001.MP4': clip(), 'GL010001.LRV': clip(), 'DJI_1.MP4': clip(), 'DJI_1.LRF': 'unreadable' },
    'alone.LRV': clip(),
    ...{
      'film.jpg': picture({ taken }),
      'film_hevc.mov': movie({ created: '2021-01-01T10:00:00', seconds: 120 }),
    },
  });
  await runEach(
    folder,
    'rename PXL_1.MP.jpg cat',
    'rename GX010001.MP4 surf',
    'move cat.jpg surf.MP4 --into B',
  );
  const photos = await json(folder, 'list');
  expect(photos.map(({ path, companions }) => [path, ...companions].join(' ')).sort()).toEqual([
    ...['B/cat.jpg B/cat.MP', 'B/surf.MP4 B/surf.LRV', 'DJI_1.MP4 DJI_1.LRF'],
    ...['PXL_2.MP(1).jpg PXL_2(1).MP', 'alone.LRV', 'film.jpg', 'film_hevc.mov'],
  ]);
});

test('namesakes that no camera saved together stay apart, so deleting one leaves the other', async () => {
  const folder = await folderWith({
    ...{ 'a.png': picture({ format: 'png' }), 'a.cr3': raw('cr3'), 'c.jpg': picture(), 'c.nef': raw('nef') },
    ...{ 'b.jpg': picture({ taken }), 'b.png': picture({ taken, format: 'png' }) },
  });
  await addFiles(folder, {
    ...{ 'd.jpg': picture(), 'd.mp4': movie({ created: '2019-06-01T12:00:00' }), 'd.THM': picture() },
    ...{ 'e.jpg': picture({ taken }), 'e.mov': movie({ created: '2019-06-01T12:00:00', seconds: 20 }) },
  });
  await runEach(folder, 'delete a.png b.jpg c.jpg d.jpg e.jpg');
  expect(filesIn(folder)).toEqual(['a.cr3', 'b.png', 'c.nef', 'd.THM', 'd.mp4', 'e.mov']);
});
