import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checksum, filesIn, folderWith } from '../../support/folders.js';
import { locatedFilesIn, locatedPicture, run } from '../../support/media/sharing.js';
import { picture, quartersOf, xmpPacket } from '../../support/pictures.js';
import { cli, testWith, tintype } from '../../support/program.js';
import { inTerminal, tintypeIn } from '../../support/terminal.js';

const album = (more = {}) =>
  folderWith({
    'in/Café/猫.jpg': locatedPicture(),
    'in/Café/猫.jpg.xmp': xmpPacket('xmp:Rating="3"'),
    'in/old.png': picture({ format: 'png', taken: '1956:01:01 10:00:00' }),
    ...more,
  });

const contentsOf = (folder) => filesIn(folder).map((name) => [name, checksum(join(folder, name))]);

testWith('unzip', 'exiftool')(
  'unzip opens an archive, which holds the good photos and no place',
  async () => {
    const folder = await album({ 'in/bad.jpg': 'text' });
    expect((await tintype(folder, 'export', 'in', '--out', 'all.zip')).status).toBe(1);
    run(folder, 'unzip', 'all.zip', '-d', 'out');
    expect(filesIn(join(folder, 'out'))).toEqual(['Café/猫.jpg', 'old.jpg']);
    expect(await quartersOf(join(folder, 'out/old.jpg'))).toBe('RGBY');
    expect(locatedFilesIn(join(folder, 'out'))).toEqual([]);
  },
);

testWith('unzip')('entries are in date order, however long each takes', async () => {
  const slow = picture({ taken: '1950:01:01 10:00:00', width: 2000, height: 1500 });
  const folder = await album({ 'in/slow.jpg': slow });
  await tintype(folder, 'export', 'in', '--jobs=3', '--out', 'all.zip');
  expect(run(folder, 'unzip', '-Z1', 'all.zip')).toMatch(/^slow\.jpg\nold\.jpg\nCaf/);
});

testWith('age', 'unzip')(
  'age opens an archive made for a recipient, and import restores every byte',
  async () => {
    const folder = await album();
    run(folder, 'age-keygen', '-o', 'key');
    const recipient = run(folder, 'age-keygen', '-y', 'key').trim();
    await tintype(folder, 'export', 'in', '--originals', '--recipient', recipient, '--out', 'all.zip.age');
    expect(readFileSync(join(folder, 'all.zip.age')).includes('old.png')).toBe(false);
    run(folder, 'age', '--decrypt', '-i', 'key', '-o', 'clear.zip', 'all.zip.age');
    run(folder, 'unzip', 'clear.zip', '-d', 'opened');
    await tintype(folder, 'import', 'all.zip.age', '--identity', 'key', '--into', 'restored');
    for (const copy of ['opened', 'restored'])
      expect(contentsOf(join(folder, copy))).toEqual(contentsOf(join(folder, 'in')));
  },
);

testWith('age', 'unzip')(
  'a passphrase is asked for twice, is never shown, and opens the archive in age',
  async () => {
    const folder = await album();
    const terminal = tintypeIn(folder, ['export', 'in', '--out', 'all.zip.age']);
    await terminal.until('Passphrase:');
    await terminal.after('blåbær tart\r', 'Once more:');
    await terminal.after('blåbær tart\r', 'Exported 2 photos');
    expect(terminal.output).not.toContain('tart');
    const age = inTerminal(folder, ['age', '--decrypt', '-o', 'clear.zip', 'all.zip.age']);
    await age.until('passphrase');
    age.press('blåbær tart\r');
    expect(await age.exited).toMatchObject({ exitCode: 0 });
    expect(run(folder, 'unzip', '-Z1', 'clear.zip')).toContain('old.jpg');
  },
);

test('Ctrl-C at the prompt leaves nothing behind', async () => {
  const folder = await album();
  const before = filesIn(folder);
  const terminal = tintypeIn(folder, ['export', 'in', '--out', 'all.zip.age']);
  await terminal.until('Passphrase:');
  terminal.press('\x03');
  expect(await terminal.exited).toMatchObject({ exitCode: 130 });
  expect(filesIn(folder)).toEqual(before);
});

test('an archive that outgrows its room leaves no part of itself, and the earlier one whole', async () => {
  const folder = await album();
  await tintype(folder, 'export', 'in', '--originals', '--out', 'all.zip');
  writeFileSync(join(folder, 'in/big.jpg'), Buffer.concat([await picture(), Buffer.alloc(3e6)]));
  const before = contentsOf(folder);
  const limited = ['-c', 'trap "" XFSZ; ulimit -f 2000; exec "$@"', 'sh', process.execPath, cli];
  expect(() => run(folder, 'sh', ...limited, 'export', 'in', '--originals', '--out', 'all.zip')).toThrow(
    /tintype: all\.zip: .*large/,
  );
  expect(contentsOf(folder)).toEqual(before);
});
