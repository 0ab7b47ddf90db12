import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { spaceForAll, splitIntoVolumes, volumeOverhead } from '../../../source/sharing/disc/volumes.js';
import { drivesIn } from '../../../source/sharing/disc/xorriso.js';
import { addFiles, checksum, filesIn, folderWith } from '../../support/folders.js';
import { awkwardNames, run } from '../../support/media/sharing.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { json, testWith, tintype } from '../../support/program.js';

const withXorriso = testWith('xorriso', 'sha256sum');
const shot = (year, seed = 0) => picture({ taken: `${year}:01:01 10:00:00`, seed });
const album = () =>
  folderWith({
    'Été/long name, with spaces.jpg': shot(2020),
    'Été/b.jpg': shot(2021, 1),
    'Été/b.jpg.xmp': xmpPacket('xmp:Rating="1"'),
  });
const contentsOf = (folder) => filesIn(folder).map((name) => [name, checksum(join(folder, name))]);

function readBack(folder, image, ...words) {
  run(folder, 'xorriso', ...words, '-osirrox', 'on', '-indev', image, '-extract', '/', 'back');
  return join(folder, 'back');
}

withXorriso('an archive holds the originals, their companions, checksums and a gallery', async () => {
  const folder = await album();
  await addFiles(
    join(folder, 'Été'),
    Object.fromEntries(awkwardNames.map((name, at) => [name, shot(2019, at)])),
  );
  expect((await tintype(folder, 'disc', 'Été', '--out', 'a.iso')).stdout).toBe(
    'Wrote and verified 8 photos in a.iso.\n',
  );
  const back = readBack(folder, 'a.iso');
  expect(contentsOf(join(back, 'originals'))).toEqual(contentsOf(join(folder, 'Été')));
  expect(run(back, 'sha256sum', '-c', 'SHA256SUMS').match(/: OK/g)).toHaveLength(9);
  const linked = readFileSync(join(back, 'index.html'), 'utf8').match(/(assets|media)\/[^" ]+/g);
  expect(filesIn(back)).toEqual(expect.arrayContaining(linked));
  expect(readFileSync(join(folder, 'a.iso')).toString('latin1', 32_808, 32_812)).toBe('ETE ');
});

withXorriso(
  'a copy burnt to a drive holds just the pictures, with Joliet names, and is never burnt over',
  async () => {
    const folder = await album();
    const burn = () => tintype(folder, 'disc', 'Été', '--mode=copy', '--device=stdio:drive');
    expect((await burn()).status).toBe(0);
    expect(filesIn(readBack(folder, 'drive', '-read_fs', 'norock'))).toEqual([
      'b.jpg',
      'long name, with spaces.jpg',
    ]);
    const burnt = checksum(join(folder, 'drive'));
    expect(await burn()).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('holds something already'),
    });
    expect(checksum(join(folder, 'drive'))).toBe(burnt);
  },
);

withXorriso('a disc that reads back wrong is a failure', async () => {
  const folder = await album();
  const real = run(folder, 'sh', '-c', 'command -v xorriso').trim();
  // The real program, with a drive that spoils the first byte of a photo as it is written.
  const spoil = `at=$(LC_ALL=C grep -aboP '\\xff\\xd8\\xff' drive | cut -d: -f1 | head -1); [ -z "$at" ] || printf x | dd of=drive bs=1 seek=$at conv=notrunc`;
  await addFiles(folder, { 'bin/xorriso': `#!/bin/sh\n${real} "$@" || exit\n${spoil}\n` });
  run(folder, 'chmod', '+x', 'bin/xorriso');
  const env = { PATH: `${join(folder, 'bin')}:${process.env.PATH}` };
  const { status, stdout, stderr } = await tintype(
    folder,
    'disc',
    'Été',
    '--mode=copy',
    '--device=stdio:drive',
    { env },
  );
  expect([status, stdout, stderr]).toEqual([
    1,
    expect.stringContaining('Nothing was done'),
    expect.stringContaining('did not read back'),
  ]);
});

withXorriso('what is too large is split in date order, and a photo that no disc holds is named', async () => {
  const megabytes = { 'c.jpg': 400, 'b.jpg': 300, 'a.jpg': 400, 'huge.jpg': 800 };
  const folder = await folderWith(
    Object.fromEntries(Object.keys(megabytes).map((name, at) => [name, shot(2010 + at)])),
  );
  for (const [name, size] of Object.entries(megabytes)) truncateSync(join(folder, name), size * 1e6);
  const { files } = await json(folder, 'disc', '.', '--media=cd', '--out=set.iso', '--dry-run');
  expect(files.map(({ path, outputs, reason }) => [path, outputs[0] ?? reason])).toEqual([
    ['huge.jpg', expect.stringContaining('too large for one disc')],
    ['c.jpg', 'set-1.iso'],
    ['b.jpg', 'set-1.iso'],
    ['a.jpg', 'set-2.iso'],
  ]);
});

test('volumes keep the order, and none is over its size or could have taken the next photo', () => {
  const load = fc.record({
    space: fc.integer({ min: 1, max: 700_000 }),
    folders: fc.subarray(['a', 'a/b', 'c']),
  });
  fc.assert(
    fc.property(fc.array(load, { size: 'medium' }), (loads) => {
      const volumes = splitIntoVolumes(loads, 1e6);
      expect(volumes.flat()).toEqual(loads);
      volumes.forEach((volume, at) => {
        expect(spaceForAll(volume)).toBeLessThanOrEqual(1e6 + volumeOverhead);
        if (volumes[at + 1])
          expect(spaceForAll([...volume, volumes[at + 1][0]])).toBeGreaterThan(1e6 + volumeOverhead);
      });
    }),
  );
});

test("drives are read from xorriso's list", () => {
  const listing =
    "0  -dev '/dev/sr0' rwrw-- :  'HL-DT-ST' 'BD-RE WH16NS40' \n1  -dev '/dev/sr1' rwrw-- :  'ASUS    ' 'DRW-24D5MT' \n";
  expect(drivesIn(listing)).toEqual([
    { device: '/dev/sr0', name: 'HL-DT-ST BD-RE WH16NS40' },
    { device: '/dev/sr1', name: 'ASUS DRW-24D5MT' },
  ]);
});

test('without xorriso, it says what to install', async () => {
  const { status, stderr } = await tintype(await album(), 'disc', 'Été', '--out=a.iso', {
    env: { PATH: '' },
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining('Install the xorriso package')]);
});
