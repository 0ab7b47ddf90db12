// What Windows refuses, by the model in support/system/other-system.js.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import Libsql from 'libsql';
import { expect, onTestFinished, test } from 'vitest';
import { ZipFile } from 'yazl';
import { withFaults } from '../support/faults/with-faults.js';
import { addFiles, filesIn, folderWith, snapshot } from '../support/folders.js';
import { smallLibrary } from '../support/library.js';
import { picture } from '../support/pictures.js';
import { inOwnProcess, testWhere, tintype } from '../support/program.js';
import { asOtherSystem, asWindows } from '../support/system/other-systems.js';
import { browse, keys, withoutPictures } from '../support/terminal.js';
import { sample } from '../support/thorough.js';

test('the browser renames an album that has others in it, and still notices a photo that arrives deep down', async () => {
  const folder = await smallLibrary();
  const terminal = await browse(
    folder,
    withoutPictures,
    asOtherSystem({ windows: true, withoutRounds: true }),
  );
  await terminal.idle();
  await addFiles(folder, { 'Trips/Rome/new.jpg': picture({ taken: '2022:04:02 10:00:00' }) });
  await terminal.until('7 photos');

  await terminal.idle(keys.down);
  await terminal.after(`:rename${keys.enter}`, 'Rename');
  await terminal.idle(`${keys.control('u')}Travels${keys.enter}`);
  expect(filesIn(folder)).toContain('Travels/Oslo/fjord.jpg');
});

testWhere(existsSync('/proc/self/fd'), 'it needs /proc')(
  'a ruined index that is held open is replaced by the next run',
  async () => {
    const folder = await smallLibrary();
    const { stdout } = await tintype(folder, 'tree', inOwnProcess);
    const index = new Libsql(join(process.env.TINTYPE_HOME, 'cache/index-3.sqlite'));
    index.exec("UPDATE summaries SET summary = 'rubbish'");
    index.close();

    for (let run = 0; run < 2; run++)
      expect(await tintype(folder, 'tree', asWindows)).toMatchObject({ status: 0, stderr: '', stdout });
    const { calls } = await withFaults(folder, ['tree', '--jobs', '1'], { watch: 'openSync' });
    expect(calls.filter((call) => call.includes(folder))).toEqual([]);
  },
);

const refusals = [
  [['create', 'CON'], 'keeps the name CON for a device'],
  [['create', 'what?/below', '--dry-run'], 'does not allow "?"'],
  [['rename', 'A/a.jpg', 'b:c'], 'does not allow ":"'],
  [['rename', 'A/a.jpg', 'nul'], 'keeps the name nul.jpg for a device'],
  [['rename', 'A', 'Etc.'], 'ends in a dot or a space'],
  [['move', 'A/a.jpg', '--into', 'B '], 'ends in a dot or a space'],
  [['import', 'A', '--into', 'aux'], 'for a device'],
  [['export', 'A', '--out', 'lpt1'], 'for a device'],
  [['export', 'A', '--out', 'a:b.zip'], 'does not allow ":"'],
  [['gallery', 'A', '--out', 'site.'], 'ends in a dot or a space'],
  [['print', 'A', '--out', 'prn.pdf'], 'for a device'],
];

test.each(sample(refusals, 2, 'windows names'))(
  '%j is refused, and nothing is made',
  async (words, cause) => {
    const folder = await folderWith({ 'A/a.jpg': picture() });
    const before = snapshot(folder);
    expect(await tintype(folder, ...words, asWindows)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(cause),
    });
    expect(snapshot(folder)).toEqual(before);
  },
);

test('such a name is fine elsewhere, and on Windows a folder that has one already can be used and left', async () => {
  const folder = await folderWith({ 'a.jpg': picture() });
  expect(await tintype(folder, 'create', 'CON')).toMatchObject({ status: 0 });
  expect(await tintype(folder, 'move', 'a.jpg', '--into', 'CON', asWindows)).toMatchObject({ status: 0 });
  expect(await tintype(folder, 'rename', 'CON', 'Concert', asWindows)).toMatchObject({ status: 0 });
  expect(filesIn(folder)).toEqual(['Concert/a.jpg']);
});

test('what an archive or a server calls by such a name is imported under one that is allowed', async () => {
  const zip = new ZipFile();
  for (const [seed, name] of ['Etc./10:30.jpg', 'Etc./10?30.jpg', 'aux/con.jpg'].entries())
    zip.addBuffer(await picture({ seed }), name);
  zip.end();
  const folder = await folderWith({ 'a.zip': buffer(zip.outputStream) });
  const photo = await picture({ seed: 3 });
  const server = createServer((_, response) => response.end(photo)).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}/File:Lake.jpg`;

  expect(await tintype(folder, 'import', 'a.zip', url, '--into', 'library', asWindows)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('"aux/con.jpg" is taken as "aux_/con_.jpg"'),
  });
  expect(filesIn(join(folder, 'library'))).toEqual([
    'Etc_/10_30-2.jpg',
    'Etc_/10_30.jpg',
    'File_Lake.jpg',
    'aux_/con_.jpg',
  ]);
});
