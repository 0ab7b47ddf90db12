import { execFileSync } from 'node:child_process';
import { readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { labelsInXmp, propertiesOf } from '../../../source/metadata/xmp/labels.js';
import { readXmp } from '../../../source/metadata/xmp/read.js';
import { withProperties } from '../../../source/metadata/xmp/write.js';
import { addFiles, filesIn, folderWith } from '../../support/folders.js';
import { iptcSegment, jpegWith, raw } from '../../support/media/cameras.js';
import { exiftoolWrites, immich } from '../../support/media/tagging.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { exiftool, json, runEach, testWith, tintype } from '../../support/program.js';
import { runs } from '../../support/thorough.js';

const taken = '2019:06:01 12:00:00';
const list = (name, ...items) =>
  `<${name}><rdf:Bag>${items.map((item) => `<rdf:li>${item}</rdf:li>`).join('')}</rdf:Bag></${name}>`;
const declared = [
  'xmlns:digiKam="http://www.digikam.org/ns/1.0/" xmlns:lr="http://ns.adobe.com/lightroom/1.0/"',
  'xmlns:mwg-rs="http://www.metadataworkinggroup.com/schemas/regions/" xmlns:MP="http://ns.microsoft.com/photo/1.2/"',
  'xmlns:MPRI="urn:a/" xmlns:MPReg="urn:b/" xmlns:Iptc4xmpExt="http://iptc.org/std/Iptc4xmpExt/2008-02-29/"',
].join(' ');
const packet = (attributes, elements) => xmpPacket(`${declared} ${attributes}`, elements);
const withIptc = async (dataSets) => jpegWith(await picture({ taken }), iptcSegment(dataSets));
const found = async (folder, query) => (await tintype(folder, 'list', '--where', query)).lines;
const byName = async (folder) =>
  Object.fromEntries((await json(folder, 'list')).map((photo) => [photo.path, photo]));

test('a parent finds its children in either tree, and stays away once it is removed', async () => {
  const folder = await folderWith({
    'digikam.jpg': picture({ xmp: packet('', list('digiKam:TagsList', 'Places/France/Lille')) }),
    'lightroom.jpg': picture(),
    'lightroom.xmp': packet('', list('lr:hierarchicalSubject', 'Places|France|Lille')),
    'music.jpg': picture({
      xmp: packet('', list('dc:subject', 'AC/DC') + list('digiKam:TagsList', 'AC/DC')),
    }),
  });
  for (const query of ['tag:lille', 'tag:France', 'tag:places/france', 'tag:"Places|France|Lille"', 'franc'])
    expect((await found(folder, query)).sort()).toEqual(['digikam.jpg', 'lightroom.jpg']);
  expect(await found(folder, 'tag:ac,dc')).toEqual([]);
  await runEach(folder, 'set . --untag France');
  expect(await found(folder, 'france')).toEqual([]);
  expect(await byName(folder)).toMatchObject({
    'digikam.jpg': { tags: ['Lille'], tagPaths: ['Places|Lille'] },
    'lightroom.jpg': { tags: ['Lille'], tagPaths: ['Places|Lille'] },
    'music.jpg': { tags: ['AC/DC'], tagPaths: [] },
  });
  expect(readFileSync(join(folder, 'digikam.jpg.xmp'), 'utf8')).toContain('<rdf:li>Places/Lille</rdf:li>');
});

testWith('exiftool')("by Immich's rules, new labels show and the date does not move", async () => {
  const folder = await folderWith({ 'a.jpg': picture({ taken }), 'b.jpg': withIptc({ 25: 'old' }) });
  const exported = ['-XMP:CreateDate=2024:01:01 10:00:00', '-XMP-crs:Exposure2012=1'];
  exiftoolWrites(folder, 'a.jpg', '-EXIF:ImageDescription=Old', '-XMP:TagsList=Trips/Rome', ...exported);
  await runEach(folder, 'set a.jpg --tag new --caption New --rating 3', 'set b.jpg --untag old');
  expect(immich(join(folder, 'a.jpg'))).toEqual({
    tags: ['Trips/Rome', 'new'],
    caption: 'New',
    rating: 3,
    taken,
  });
  expect(immich(join(folder, 'b.jpg')).tags).toEqual([]);
  expect(exiftool(join(folder, 'a.jpg.xmp'))).not.toHaveProperty('Exposure2012');

  const asImmichWrites = [
    '-Description=Newer',
    '-ImageDescription=Newer',
    '-TagsList+=Pets/Dog',
    '-Rating=1',
  ];
  exiftoolWrites(folder, 'a.jpg.xmp', ...asImmichWrites);
  expect((await byName(folder))['a.jpg']).toMatchObject({
    caption: 'Newer',
    rating: 1,
    tags: ['Rome', 'new', 'Dog'],
  });
});

testWith('exiftool')("digiKam's own colours and picks are read, and kept in step", async () => {
  const sidecar = packet('digiKam:ColorLabel="2" digiKam:PickLabel="1" xmp:Rating="3"');
  const folder = await folderWith({
    'a.jpg': withIptc({ 90: 'Lille', 110: 'Agency' }),
    'a.jpg.xmp': sidecar,
  });
  expect(await found(folder, 'is:rejected label:orange')).toEqual(['a.jpg']);
  await runEach(folder, 'set a.jpg --rating 4 --label Green');
  expect(exiftool(join(folder, 'a.jpg.xmp'))).toMatchObject({
    ...{ Rating: 4, PickLabel: 0, ColorLabel: 4, Label: 'Green' },
    ...{ City: 'Lille', Credit: 'Agency' },
  });
  await runEach(folder, 'set a.jpg --reject');
  expect(exiftool(join(folder, 'a.jpg.xmp'))).toMatchObject({ Rating: -1, PickLabel: 1 });
  exiftoolWrites(folder, 'a.jpg.xmp', '-PickLabel#=0');
  expect(await found(folder, 'is:rejected')).toEqual([]);
});

testWith('exiftool')('a title is read from wherever it is, found, set and exported', async () => {
  const folder = await folderWith({
    'xmp.jpg': picture({
      xmp: packet('', '<dc:title><rdf:Alt><rdf:li>Puffins</rdf:li></rdf:Alt></dc:title>'),
    }),
    'name.jpg': withIptc({ 5: 'Puffins' }),
    'headline.jpg': withIptc({ 105: 'Puffins' }),
    'windows.jpg': picture(),
    'windows.tif': picture({ format: 'tiff' }),
  });
  for (const name of ['windows.jpg', 'windows.tif']) exiftoolWrites(folder, name, '-XPTitle=Puffins');
  expect(await found(folder, 'puffin')).toHaveLength(5);
  await tintype(folder, 'set', 'headline.jpg', '--title', '');
  await runEach(
    folder,
    'set name.jpg --title Gulls',
    'export name.jpg --out out/a.jpg',
    'gallery name.jpg --out site',
  );
  expect(await byName(folder)).toMatchObject({
    'headline.jpg': { title: null },
    'name.jpg': { title: 'Gulls' },
  });
  expect(exiftool(join(folder, 'out/a.jpg')).Title).toBe('Gulls');
  expect(readFileSync(join(folder, 'site/index.html'), 'utf8')).toContain('>Gulls</p>');
});

test('people come from face regions and lists, and are found by whole words of their names', async () => {
  const region = (name, type) =>
    `<rdf:li><rdf:Description mwg-rs:Type="${type}" mwg-rs:Name="${name}"/></rdf:li>`;
  const regions = `<mwg-rs:RegionList><rdf:Bag>${region('Big Sister', 'Face')}${region('Dog', 'Pet')}</rdf:Bag></mwg-rs:RegionList>`;
  const ofWindows = list('MPRI:Regions', '<MPReg:PersonDisplayName>Mum &amp; Co</MPReg:PersonDisplayName>');
  const folder = await folderWith({
    'a.jpg': picture({
      taken,
      xmp: packet('', `<mwg-rs:Regions rdf:parseType="Resource">${regions}</mwg-rs:Regions>`),
    }),
    'b.jpg': picture({
      taken,
      xmp: packet('', `<MP:RegionInfo rdf:parseType="Resource">${ofWindows}</MP:RegionInfo>`),
    }),
    'c.jpg': picture({ taken, xmp: packet('', list('Iptc4xmpExt:PersonInImage', 'Stepsister')) }),
  });
  for (const pass of ['from the files', 'from their new sidecars']) {
    const people = (await json(folder, 'list')).map((photo) => photo.people);
    expect(people, pass).toEqual([['Big Sister'], ['Mum & Co'], ['Stepsister']]);
    await runEach(folder, 'set . --rating 1');
  }
  expect(await found(folder, 'person:sister')).toEqual(['a.jpg']);
  expect(await found(folder, 'person:*sister')).toEqual(['a.jpg', 'c.jpg']);
});

test.each([
  [
    'exif:GPSLatitude="43.08" exif:GPSLatitudeRef="N" exif:GPSLongitude="79.07" exif:GPSLongitudeRef="W"',
    43.08,
    -79.07,
  ],
  ['exif:GPSLatitude="-33.9" exif:GPSLatitudeRef="S" exif:GPSLongitude="18.4E"', -33.9, 18.4],
  [
    'exif:GPSLatitude="55/1 54/1 4074/100" exif:GPSLongitude="3/1 12/1 0/0" exif:GPSLongitudeRef="W"',
    55.9113167,
    -3.2,
  ],
  ['exif:GPSLatitude="-64,6.0" exif:GPSLongitude="21,54,36W"', -64.1, -21.91],
])('the location in %s', (attributes, latitude, longitude) => {
  expect(labelsInXmp(readXmp(xmpPacket(attributes))).location).toEqual({ latitude, longitude });
});

test('what a camera or an editor wrote is no caption, and what a person wrote is', async () => {
  const boilerplate = [
    'EPSON DSC picture',
    'DSC00006',
    'Created with GIMP',
    'OLYMPUS DIGITAL CAMERA',
    'IMG_0042.JPG',
    'KODAK DX4330 DIGITAL CAMERA',
    'ACME DIGITAL CAMERA',
    'Digital StillCamera',
  ];
  const captions = [
    'My first digital camera',
    'Dad with his new digital camera',
    'Created with love',
    'Room 101',
    'P51 Mustang',
  ];
  const texts = [...boilerplate, ...captions];
  const folder = await folderWith(
    Object.fromEntries(
      texts.map((text, at) => [`${at}.jpg`, picture({ taken, exif: { IFD0: { ImageDescription: text } } })]),
    ),
  );
  await addFiles(folder, {
    '3.jpg.xmp': xmpPacket('', '<dc:description>OLYMPUS DIGITAL CAMERA</dc:description>'),
  });
  await runEach(folder, 'set . --rating 1');
  const shown = (await json(folder, 'list')).map(({ caption }) => caption);
  expect(shown).toEqual([...boilerplate.map(() => null), ...captions]);
});

test.each([
  ['latin2', 'Łódź', Buffer.of(0xa3, 0xf3, 0x64, 0xbc)],
  ['macroman', 'Café', Buffer.of(0x43, 0x61, 0x66, 0x8e)],
])('text in %s is saved only once the setting names it', async (codePage, text, bytes) => {
  const folder = await folderWith({
    'a.jpg': withIptc({ 25: [bytes, 'plain'], 90: [bytes], 120: [bytes] }),
    'a.dng': raw('dng'),
  });
  expect(await tintype(folder, 'set', 'a.jpg', '--tag', 'new')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('tintype config codePage'),
  });
  const sidecars = () => ['a.jpg.xmp', 'a.dng.xmp'].map((name) => readFileSync(join(folder, name), 'utf8'));
  expect(sidecars().join('')).not.toMatch(/[^\0-~]/);
  await runEach(folder, `config codePage ${codePage}`);
  expect(await json(folder, 'list')).toMatchObject([{ caption: text, tags: ['plain', 'new', text] }]);
  expect((await tintype(folder, 'set', 'a.jpg', '--tag', 'new')).stderr).toBe('');
  for (const sidecar of sidecars()) expect(sidecar).toContain(`"x-default">${text}<`);
  expect(sidecars()[0]).toContain(`<photoshop:City>${text}<`);
  expect(sidecars()[0]).toContain(`<rdf:li>${text}<`);
});

test('the newer of two sidecars counts, and still does once both have been written', async () => {
  const rated = (rating) => xmpPacket(`xmp:Rating="${rating}"`);
  for (const [newer, rating] of [
    ['a.xmp', 4],
    ['a.arw.xmp', 2],
  ]) {
    const folder = await folderWith({ 'a.arw': raw('arw'), 'a.arw.xmp': rated(2), 'a.xmp': rated(4) });
    for (const name of ['a.xmp', 'a.arw.xmp'])
      utimesSync(join(folder, name), 1e9, name === newer ? 1.1e9 : 1e9);
    for (const change of ['set a.arw --tag new', 'rotate a.arw', 'undo']) {
      await runEach(folder, change);
      expect(await json(folder, 'list')).toMatchObject([{ rating, tags: ['new'] }]);
    }
  }
});

test("a setting gives new sidecars Lightroom's names, where no other photo has that stem", async () => {
  const folder = await folderWith({
    ...{ 'a.jpg': picture({ taken }), 'a.nef': raw('nef') },
    ...{ 'b.jpg': picture(), 'b.png': picture({ format: 'png' }) },
  });
  await runEach(folder, 'config sidecarNames lightroom', 'set a.jpg b.png --rating 3');
  expect(filesIn(folder).filter((name) => name.endsWith('.xmp'))).toEqual(['a.xmp', 'b.png.xmp']);
  expect(await found(folder, 'rating:3')).toEqual(['a.jpg', 'b.png']);
});

test('any labels that are written are read back, and any damage to the packet is survived', () => {
  const word = fc.stringMatching(/^[a-zé<&"'/]{1,6}$/);
  const words = fc.uniqueArray(word, { minLength: 1, maxLength: 4 });
  const labels = fc.record({
    rating: fc.integer({ min: -1, max: 5 }),
    title: word,
    tags: words,
    people: words,
  });
  fc.assert(
    fc.property(labels, fc.nat(), fc.nat(), (given, from, to) => {
      const before = packet(
        '',
        `${list('digiKam:TagsList')}<mwg-rs:Regions><rdf:li mwg-rs:Name=""/></mwg-rs:Regions>`,
      );
      const text = withProperties(before, propertiesOf(given, readXmp(before)));
      expect(labelsInXmp(readXmp(text))).toMatchObject({ ...given, tagPaths: [] });
      const cut = text.slice(0, from % text.length) + text.slice(to % text.length);
      expect(() => labelsInXmp(readXmp(cut))).not.toThrow();
    }),
    { numRuns: runs({ quick: 100, thorough: 1000 }) },
  );
});

testWith('exiv2')(
  'Exiv2 reads a sidecar that joins the old prefix of a namespace with its new one',
  async () => {
    const old = 'xmlns:xap="http://ns.adobe.com/xap/1.0/" xap:CreatorTool="Old"';
    const folder = await folderWith({
      ...{ 'a.jpg': picture({ xmp: xmpPacket(old) }), 'b.jpg': picture(), 'b.xmp': xmpPacket(old) },
      ...{ 'c.jpg': picture({ xmp: xmpPacket(old) }), 'c.xmp': xmpPacket('xmp:Rating="1"') },
    });
    await runEach(folder, 'set . --rating 3');
    for (const name of ['a.jpg.xmp', 'b.xmp', 'c.xmp']) {
      const read = execFileSync(
        'exiv2',
        ['-Pv', '-g', 'CreatorTool', '-g', 'Xmp.xmp.Rating', join(folder, name)],
        {
          encoding: 'utf8',
        },
      );
      expect(read.trim().split('\n').sort(), name).toEqual(['3', 'Old']);
    }
  },
);

testWith('exiftool')(
  'what was only copied into a sidecar gives way when a program saves into the photo',
  async () => {
    const folder = await folderWith({ 'a.jpg': picture({ taken }), 'a.dng': raw('dng') });
    exiftoolWrites(
      folder,
      'a.jpg',
      '-XMP:Rating=2',
      '-XMP:Title=One',
      '-XMP:Subject=one',
      '-UserComment=æøå',
    );
    await runEach(folder, 'set a.jpg --title Mine');
    exiftoolWrites(folder, 'a.jpg', '-XMP:Rating=5', '-XMP:Title=Two', '-XMP:Subject+=two');
    const shown = { rating: 5, title: 'Mine', tags: ['one', 'two'], caption: null };
    expect(await json(folder, 'list')).toMatchObject([shown]);
    await runEach(folder, 'set a.jpg --label red');
    expect(await json(folder, 'list')).toMatchObject([shown]);
    expect(exiftool(join(folder, 'a.jpg.xmp'))).toMatchObject({
      Rating: 5,
      Subject: shown.tags,
      Description: 'æøå',
    });
  },
);

test("with Lightroom's names, a photo that has the other kind of sidecar keeps its date through a rename", async () => {
  const folder = await folderWith({ 'IMG_20190704_120000.jpg': picture() });
  await runEach(
    folder,
    'set . --rating 4',
    'config sidecarNames lightroom',
    'rename IMG_20190704_120000.jpg beach',
  );
  expect(await json(folder, 'list')).toMatchObject([{ rating: 4, taken: '2019-07-04T12:00:00' }]);
});

testWith('exiftool')(
  'a merge leaves no rejected survivor, and keeps a credit that was corrected in a sidecar',
  async () => {
    const photo = picture({ exif: { IFD0: { Copyright: 'Old' } } });
    const folder = await folderWith({ 'x/a.jpg': photo, 'y/a.jpg': photo });
    await runEach(folder, 'set x --reject', 'set y --tag kept');
    exiftoolWrites(folder, 'y/a.jpg.xmp', '-Rights=New');
    await runEach(folder, 'duplicates --merge');
    expect(await json(folder, 'list')).toMatchObject([{ rating: 0, tags: ['kept'] }]);
    expect(exiftool(join(folder, 'x/a_01.jpg.xmp')).Rights).toBe('New');
  },
);

test('removing one path leaves the others that share a name with it', async () => {
  const trees = list(
    'lr:hierarchicalSubject',
    'People|Family|Gran',
    'People|Friends|Gran',
    'Books|Family|Saga',
  );
  const folder = await folderWith({
    'held.jpg': picture({ xmp: packet('', list('dc:subject', 'Gran', 'Saga') + trees) }),
    'typed.jpg': picture(),
  });
  await runEach(
    folder,
    'set typed.jpg --tag Places|France|Paris --tag People|Paris',
    'set . --untag People|Paris --untag people/friends/gran --untag Books|Family',
  );
  expect(await byName(folder)).toMatchObject({
    'held.jpg': { tags: ['Gran', 'Saga'], tagPaths: ['People|Family|Gran', 'Books|Saga'] },
    'typed.jpg': { tags: ['Places|France|Paris'], tagPaths: ['Places|France|Paris'] },
  });
  await runEach(folder, 'set . --untag People|Family|Gran --untag Paris');
  expect(await byName(folder)).toMatchObject({
    'held.jpg': { tags: ['Saga'], tagPaths: ['Books|Saga'] },
    'typed.jpg': { tags: [], tagPaths: [] },
  });
});

test("a bar between words makes no tree, and darktable's notes to itself are not shown as tags", async () => {
  const notes =
    list('dc:subject', 'darktable', 'format', 'jpg') + list('lr:hierarchicalSubject', 'darktable|format|jpg');
  const folder = await folderWith({
    'a.jpg': picture(),
    'a.jpg.xmp': packet('', notes + list('digiKam:TagsList')),
  });
  await tintype(folder, 'set', 'a.jpg', '--tag', 'Work | Play');
  expect((await tintype(folder, 'info', 'a.jpg')).stdout).toMatch(/^ +Tags +Work \| Play$/m);
});

testWith('exiftool')("a colour replaces only the one shown of darktable's several", async () => {
  const colours = list('darktable:colorlabels', 0, 2, 3);
  const sidecar = packet('xmlns:darktable="http://darktable.sf.net/" darktable:xmp_version="5"', colours);
  const folder = await folderWith({
    'a.jpg': picture(),
    'a.jpg.xmp': sidecar.replace('<x:xmpmeta', '<x:xmpmeta x:xmptk="XMP Core 4.4.0-Exiv2"'),
  });
  const after = async (label) => ({
    warning: (await tintype(folder, 'set', 'a.jpg', '--label', label)).stderr,
    label: (await byName(folder))['a.jpg'].label,
    colours: exiftool(join(folder, 'a.jpg.xmp')).Colorlabels,
  });
  expect(await after('red')).toEqual({ warning: '', label: 'red', colours: [0, 2, 3] });
  expect(await after('purple')).toEqual({ warning: '', label: 'purple', colours: [4, 2, 3] });
  expect(await after('blue')).toEqual({ warning: '', label: 'blue', colours: [3, 2] });
  expect(await after('none')).toEqual({ warning: expect.stringContaining('several colours'), label: null });
});

test('a caption or a title is removed in every language, and changed in only its own', async () => {
  const languages =
    '<rdf:Alt><rdf:li xml:lang="x-default">Rain</rdf:li><rdf:li xml:lang="fr">Pluie</rdf:li></rdf:Alt>';
  const xmp = packet('', `<dc:title>${languages}</dc:title><dc:description>${languages}</dc:description>`);
  const folder = await folderWith({ 'a.jpg': picture({ xmp }) });
  await runEach(folder, 'set a.jpg --caption Drizzle --title Drizzle');
  expect(readFileSync(join(folder, 'a.jpg.xmp'), 'utf8').match(/Pluie/g)).toHaveLength(2);
  await tintype(folder, 'set', 'a.jpg', '--caption', '', '--title', '');
  expect((await byName(folder))['a.jpg']).toMatchObject({ title: null, caption: null });
});

test('a keyword with a comma, which darktable cuts short in a sidecar, is warned of once', async () => {
  const folder = await folderWith({ 'a.jpg': withIptc({ 25: 'Lille, France' }) });
  expect((await tintype(folder, 'set', 'a.jpg', '--rating', '3')).stderr).toMatch(/a\.jpg.*comma/);
  expect((await tintype(folder, 'set', 'a.jpg', '--rating', '4')).stderr).toBe('');
  expect((await byName(folder))['a.jpg'].tags).toEqual(['Lille, France']);
});
