import { readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { addFiles, folderWith } from '../../support/folders.js';
import { raw } from '../../support/media/cameras.js';
import { darktable, exiftoolWrites } from '../../support/media/tagging.js';
import { picture } from '../../support/pictures.js';
import { json, runEach, testWith } from '../../support/program.js';
import { isThorough } from '../../support/thorough.js';

const taken = '2019:06:01 12:00:00';
const inXmp = [
  '-XMP:Rating=5',
  '-XMP:Description=Rain',
  '-XMP:Title=Square',
  '-XMP:Rights=Ours',
  '-XMP:Creator=Us',
];
const trees = ['-XMP:Label=Red', '-XMP:Subject=Lille', '-XMP:HierarchicalSubject=Places|France|Lille'];
const inIptc = [
  '-IPTC:Caption-Abstract=Rain',
  '-IPTC:CopyrightNotice=Ours',
  '-IPTC:By-line=Us',
  '-IPTC:Keywords=old',
];
const inExif = ['-EXIF:Rating=4', '-EXIF:ImageDescription=Rain', '-EXIF:Copyright=Ours', '-EXIF:Artist=Us'];

/** As release 1 wrote it for `set --tag first`. */
const ofRelease1 = `<?xml version="1.0" encoding="UTF-8"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/" x:xmptk="tintype">
 <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
  <rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/">
   <dc:subject><rdf:Bag><rdf:li>Lille</rdf:li><rdf:li>first</rdf:li></rdf:Bag></dc:subject>
  </rdf:Description>
 </rdf:RDF>
</x:xmpmeta>
`;

describe.runIf(isThorough)('with darktable itself', () => {
  testWith('darktable-cli', 'exiftool')(
    'after one new tag, darktable still shows all that a photo held',
    async () => {
      const holdings = {
        'xmp.jpg': [...inXmp, ...trees, '-IPTC:Keywords=beside'],
        'iptc.jpg': inIptc,
        'exif.jpg': inExif,
        'comment.jpg': ['-UserComment=Rain all day'],
        'old.jpg': [...inXmp, ...trees],
      };
      const names = Object.keys(holdings);
      const folder = await folderWith(Object.fromEntries(names.map((name) => [name, picture({ taken })])));
      for (const [name, words] of Object.entries(holdings)) exiftoolWrites(folder, name, ...words);
      const before = await darktable(folder, names);
      expect(before['xmp.jpg']).toMatchObject({ rating: 5, caption: 'Rain', rights: 'Ours', label: 'red' });

      await addFiles(folder, { 'old.jpg.xmp': ofRelease1 });
      before['old.jpg'].tags.push('first');
      await runEach(folder, 'set . --tag new');
      for (const name of names) before[name].tags = [...before[name].tags, 'new'].sort();
      // It gains what it had overlooked in the file.
      const known = (photo) => Object.fromEntries(Object.entries(photo).filter(([, value]) => value !== ''));
      const after = await darktable(folder, names);
      for (const name of names) expect(after[name], name).toMatchObject(known(before[name]));
    },
  );

  testWith('darktable-cli', 'exiftool')(
    'labels go to darktable and back, and what is removed stays removed',
    async () => {
      const folder = await folderWith({
        'a.jpg': picture({ taken }),
        'b.jpg': picture({ taken }),
        'c.jpg': picture({ taken }),
        'c.dng': raw('dng'),
      });
      exiftoolWrites(folder, 'a.jpg', ...inXmp, ...trees);
      await runEach(
        folder,
        'set a.jpg --label blue --title Market --untag france --tag wet --date 2001-02-03T04:05:06',
        'set b.jpg --reject --label yellow',
        'set c.jpg --rating 4 --caption Pair',
      );
      const names = ['a.jpg', 'b.jpg', 'c.jpg', 'c.dng'];
      const seen = await darktable(
        folder,
        names,
        `local a, b = images['a.jpg'], images['b.jpg']
    a.rating, a.blue, a.green, a.title, a.description, a.rights = 2, false, true, '', 'Dry', ''
    dt.tags.detach(dt.tags.find('wet'), a)
    dt.tags.attach(dt.tags.create('People|Kids'), a)
    b.yellow, b.rating = false, 3
    dt.tags.attach(dt.tags.create('saved'), b)`,
      );
      expect(seen).toMatchObject({
        'a.jpg': {
          rating: 5,
          label: 'blue',
          title: 'Market',
          tags: ['Places|Lille', 'wet'],
          taken: '2001:02:03 04:05:06',
        },
        'b.jpg': { rating: -1, label: 'yellow' },
        'c.jpg': { rating: 4, caption: 'Pair' },
        'c.dng': { rating: 4, caption: 'Pair' },
      });
      const a = {
        rating: 2,
        label: 'green',
        title: null,
        caption: 'Dry',
        tagPaths: ['People|Kids', 'Places|Lille'],
      };
      expect(await json(folder, 'list')).toMatchObject([a, { rating: 3, label: null }, { rating: 4 }]);
      expect(await json(folder, 'list', '--where', 'tag:wet,france')).toEqual([]);

      const history = () =>
        /<darktable:history>.*<\/darktable:history>|darktable:import_timestamp="\d+"/s.exec(
          readFileSync(join(folder, 'a.jpg.xmp'), 'utf8'),
        )[0];
      const developed = history();
      await runEach(folder, 'set a.jpg --label purple --tag again');
      expect(history()).toBe(developed);
      expect((await darktable(folder, ['a.jpg']))['a.jpg']).toMatchObject({
        ...{ rating: 2, label: 'purple', title: '', caption: 'Dry', rights: '', creator: 'Us' },
        tags: ['People|Kids', 'Places|Lille', 'again'],
      });
    },
  );

  testWith('darktable-cli')("a new colour leaves darktable's others", async () => {
    const folder = await folderWith({ 'a.jpg': picture({ taken }) });
    await darktable(
      folder,
      ['a.jpg'],
      "local a = images['a.jpg']; a.red, a.green = true, true; dt.tags.attach(dt.tags.create('saved'), a)",
    );
    await runEach(folder, 'set a.jpg --label purple');
    expect(await json(folder, 'list')).toMatchObject([{ label: 'purple' }]);
    expect((await darktable(folder, ['a.jpg']))['a.jpg'].label).toBe('green,purple');
  });

  testWith('darktable-cli')(
    "the file's time, which darktable saves for a photo without a date, corrects nothing",
    async () => {
      const names = ['IMG-20201018-WA0007.jpg', 'undated.jpg', 'set.jpg'];
      const folder = await folderWith(Object.fromEntries(names.map((name) => [name, picture()])));
      for (const name of names) utimesSync(join(folder, name), 1.7e9, 1.7e9);
      await runEach(folder, 'set set.jpg --date 1978');
      await darktable(
        folder,
        names,
        "for _, image in pairs(images) do dt.tags.attach(dt.tags.create('seen'), image) end",
      );
      await runEach(folder, 'rotate .');
      expect(await json(folder, 'list')).toMatchObject([
        { tags: ['seen'], taken: '1978-01-01T00:00:00', precision: 'year' },
        { tags: ['seen'], taken: '2020-10-18T00:00:00', dateSource: 'name' },
        { tags: ['seen'], dateSource: 'file' },
      ]);
    },
  );
});
