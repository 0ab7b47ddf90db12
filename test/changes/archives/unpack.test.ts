import { execFileSync } from 'node:child_process';
import { createCipheriv } from 'node:crypto';
import { readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { Encrypter } from 'age-encryption';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ZipFile } from 'yazl';
import { isArchive, unpackArchive } from '../../../source/changes/archives/unpack.js';
import { limits } from '../../../source/system/limits.js';
import { filesIn, folderWith } from '../../support/folders.js';
import { testWith } from '../../support/program.js';

/** Entries are `[name, content, options]`. Names that the writer would refuse are patched in afterwards. */
async function zipOf(...entries) {
  const zip = new ZipFile();
  const standIn = (index) => 'ABCDEFGHIJ'[index].repeat(Buffer.byteLength(entries[index][0]));
  entries.forEach(([, content, options], index) =>
    zip.addBuffer(Buffer.from(content), standIn(index), { compress: false, ...options }),
  );
  zip.end();
  const text = entries.reduce(
    (text, [name], index) => text.replaceAll(standIn(index), () => Buffer.from(name).toString('latin1')),
    (await buffer(zip.outputStream)).toString('latin1'),
  );
  return Buffer.from(text, 'latin1');
}

async function unpack(name, content, options) {
  const folder = await folderWith({ [name]: content });
  const into = join(folder, 'scratch');
  const { problems } = await unpackArchive(join(folder, name), into, options);
  return { folder, into, causes: problems.map(({ cause }) => cause) };
}

const noise = (length) =>
  createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(length));

test('archives are known by their endings, in any case', () => {
  expect(['a.zip', 'a.ZIP', 'a.zip.age', 'a.age', 'zip', 'a.zip.jpg'].filter(isArchive)).toEqual([
    'a.zip',
    'a.ZIP',
    'a.zip.age',
  ]);
});

describe('a zip file', () => {
  test('unpacks into a private folder, with its tree and its modification times', async () => {
    const mtime = new Date('1976-05-04T03:02:01Z');
    const large = noise(300_000);
    const zip = zipOf(['Côte/a.jpg', large, { mtime }], ['b.jpg', large, { compress: true }]);
    const { into, causes } = await unpack('a.zip', zip);
    expect(causes).toEqual([]);
    expect(filesIn(into)).toEqual(['Côte/a.jpg', 'b.jpg']);
    expect(filesIn(into).every((name) => readFileSync(join(into, name)).equals(large))).toBe(true);
    expect(statSync(join(into, 'Côte/a.jpg')).mtime).toEqual(mtime);
    expect(statSync(into).mode & 0o777).toBe(0o700);
  });

  test('keeps every entry inside the folder, and names those that it leaves out', async () => {
    const outside = ['../up.jpg', 'x/../../up.jpg', '..\\up.jpg', '/up.jpg', 'C:/up.jpg'];
    const zip = zipOf(
      ...outside.map((name) => [name, 'x']),
      ['link', '..', { mode: 0o120777 }],
      ['link/inside.jpg', 'x'],
    );
    const { folder, causes } = await unpack('a.zip', zip);
    expect(filesIn(folder)).toEqual(['a.zip', 'scratch/link/inside.jpg']);
    expect(causes.filter((cause) => cause.includes('outside'))).toHaveLength(outside.length);
    expect(causes.at(-1)).toBe('"link" was left out: it is a link or a device, not a file');
  });

  test('keeps both entries of one name', async () => {
    const { into } = await unpack('a.zip', zipOf(['a.jpg', 'one'], ['a.jpg', 'two']));
    expect(filesIn(into).map((name) => readFileSync(join(into, name), 'utf8'))).toEqual(['two', 'one']);
  });

  test.each([false, true])('loses only its damaged entry (compressed: %s)', async (compress) => {
    const zip = await zipOf(['bad.jpg', noise(200_000), { compress }], ['good.jpg', 'fine']);
    zip.fill(0xff, 37, 2000);
    const { into, causes } = await unpack('a.zip', zip);
    expect(filesIn(into)).toEqual(['good.jpg']);
    expect(causes).toEqual([expect.stringContaining('"bad.jpg" was left out')]);
  });

  test('loses an entry that outgrows its declared size', async () => {
    const zip = await zipOf(['a.jpg', Buffer.alloc(5_000_000), { compress: true }]);
    zip.writeUInt32LE(10, zip.lastIndexOf('PK\x01\x02') + 24);
    const { into, causes } = await unpack('a.zip', zip);
    expect([filesIn(into), causes.length]).toEqual([[], 1]);
  });

  test('is refused when it is cut short', async () => {
    const zip = await zipOf(['a.jpg', noise(1000)]);
    await expect(unpack('a.zip', zip.subarray(0, 500))).rejects.toThrow('not a whole zip file');
  });

  test.each([
    ['archiveBytes', 'unpacks to 6 B'],
    ['archiveEntries', 'more than 1 entries'],
  ])('is refused past the limit on %s', async (limit, message) => {
    const usual = limits[limit];
    onTestFinished(() => void (limits[limit] = usual));
    limits[limit] = 1;
    await expect(unpack('a.zip', zipOf(['a.jpg', 'one'], ['b.jpg', 'two']))).rejects.toThrow(message);
  });
});

describe('an encrypted archive', () => {
  async function locked() {
    const encrypter = new Encrypter();
    encrypter.setPassphrase('open sesame');
    encrypter.setScryptWorkFactor(2);
    return encrypter.encrypt(await zipOf(['a.jpg', noise(200_000)]));
  }
  const passphrase = async () => 'open sesame';

  test('opens with its passphrase, and leaves only its entries', async () => {
    const { into } = await unpack('a.zip.age', locked(), { passphrase });
    expect(readdirSync(into)).toEqual(['a.jpg']);
  });

  test('says why it does not open', async () => {
    const wrong = { passphrase: async () => 'barley' };
    await expect(unpack('a.zip.age', locked(), wrong)).rejects.toThrow("that passphrase doesn't open it");
    await expect(unpack('a.zip.age', locked())).rejects.toThrow('locked with a passphrase');
    await expect(unpack('a.zip.age', 'text', { passphrase })).rejects.toThrow('not an age file');
    const cut = (await locked()).subarray(0, 100_000);
    await expect(unpack('a.zip.age', cut, { passphrase })).rejects.toThrow('damaged or cut short');
  });

  testWith('age', 'age-keygen')('made by the age program opens with a key file', async () => {
    const identity = join(await folderWith(), 'key.txt');
    writeFileSync(identity, execFileSync('age-keygen', { stdio: 'pipe' }));
    const recipient = /age1\w+/.exec(readFileSync(identity, 'utf8'))[0];
    const archive = execFileSync('age', ['-r', recipient], { input: await zipOf(['a.jpg', 'x']) });
    expect(filesIn((await unpack('a.zip.age', archive, { identity })).into)).toEqual(['a.jpg']);
    await expect(unpack('a.zip.age', archive, { passphrase })).rejects.toThrow('locked with a key');
  });
});
