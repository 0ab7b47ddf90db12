import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { addFiles, checksum, filesIn, folderWith } from '../support/folders.js';
import { picture } from '../support/pictures.js';
import { testWhere, tintype } from '../support/program.js';
import { bindMount, exfatDrive, testOnExfat, testOnMounts } from '../support/system/drives.js';
import { asOrdinaryUser } from '../support/system/ordinary-user.js';

const group = 4000;
const sh = (folder, script) =>
  execFileSync('sh', ['-c', script], { cwd: folder, stdio: 'pipe' }).toString().trim();
const testAsRoot = testWhere(process.getuid() === 0, 'only root can act as two users');

/** Two users of one group, and one outside it. Each has a group and a home of their own. */
async function people(library) {
  const { executable, program } = await asOrdinaryUser();
  const person = async (id, groups) => {
    const home = await folderWith();
    sh(home, `chown ${id} .`);
    const as = [`--reuid=${id}`, `--regid=${id}`, groups];
    const options = {
      executable: 'setpriv',
      node: [...as, executable],
      program,
      env: { TINTYPE_HOME: home },
    };
    return {
      run: (...words) => tintype(library, ...words, options),
      readable: () => sh(library, `setpriv ${as.join(' ')} find . -type f -readable 2>/dev/null; true`),
    };
  };
  return Promise.all([
    person(4001, `--groups=${group}`),
    person(4002, `--groups=${group}`),
    person(4003, '--clear-groups'),
  ]);
}

testAsRoot(
  'two users share a library: group, list and mode survive, both can revert, and nobody else gains access',
  async () => {
    const library = await folderWith({
      'a.jpg': picture(),
      'b.jpg': picture({ seed: 1 }),
      'Own/c.jpg': picture({ seed: 2 }),
    });
    sh(
      library,
      `chown -R 4001:${group} . && chmod 775 . && chmod 660 *.jpg && setfacl -m u:4004:r a.jpg && chmod 700 Own`,
    );
    const [first, second, outsider] = await people(library);
    const access = (name) => sh(library, `stat -c '%g %a' ${name}; getfacl -cn ${name} | grep 4004; true`);
    const [before, original] = [access('a.jpg'), checksum(join(library, 'b.jpg'))];
    const succeeds = async (person, ...words) =>
      expect(await person.run(...words)).toMatchObject({ status: 0 });

    await succeeds(second, 'rotate', 'a.jpg');
    expect(access('a.jpg')).toBe(before);
    await succeeds(first, 'rotate', 'a.jpg');
    for (const [editor, other] of [
      [first, second],
      [second, first],
    ]) {
      await succeeds(editor, 'edit', 'b.jpg', '--pad', '2');
      await succeeds(other, 'revert', 'b.jpg');
      expect(checksum(join(library, 'b.jpg'))).toBe(original);
    }
    await succeeds(second, 'create', 'New');
    await succeeds(first, 'move', 'b.jpg', '--into', 'New');
    await succeeds(second, 'set', 'a.jpg', '--rating', '3');
    await succeeds(first, 'set', 'a.jpg', '--tag', 'ours');
    expect(outsider.readable()).not.toMatch(/\.tintype/);

    const secret = checksum(join(library, 'Own/c.jpg'));
    await succeeds(first, 'edit', 'Own/c.jpg', '--pad', '2', '--library', '.');
    await succeeds(first, 'delete', 'Own/c.jpg', '--library', '.');
    const readable = new Set(
      second
        .readable()
        .split('\n')
        .map((name) => checksum(join(library, name))),
    );
    expect(readable).not.toContain(secret);
    expect(second.readable()).not.toContain('c.jpg');
  },
);

testAsRoot(
  'a user whom one album bars finds none of it in the trash, and a change by root locks nobody out',
  async () => {
    const library = await folderWith({ 'Gift/a.jpg': picture(), 'Own/b.jpg': picture({ seed: 1 }) });
    sh(library, `chown -R 4001:${group} . && chmod 2770 . Gift && chmod 755 Own && setfacl -m u:4002:- Gift`);
    const [first, second] = await people(library);
    await tintype(library, 'edit', 'Own/b.jpg', '--pad', '1');
    expect(await first.run('revert', 'Own/b.jpg')).toMatchObject({ status: 0 });
    expect(await first.run('rotate', '.')).toMatchObject({ status: 0 });
    expect(second.readable()).not.toContain('a.jpg');
  },
);

testOnMounts(
  'attributes survive a rotation, an edit, a copy, an import, a backup and a move to another drive',
  async () => {
    const folder = await folderWith({ 'A/a.jpg': picture() });
    sh(folder, 'setfattr -n user.xdg.tags -v holiday A/a.jpg');
    const tagOf = (name) => sh(folder, `getfattr --only-values -n user.xdg.tags ${name}; true`);
    for (const [result, ...words] of [
      ['A/a.jpg', 'rotate', 'A/a.jpg'],
      ['A/a.jpg', 'edit', 'A/a.jpg', '--pad', '1'],
      ['B/a.jpg', 'copy', 'A/a.jpg', '--into', 'B'],
      ['C/a.jpg', 'import', 'A', '--into', 'C'],
      ['D/a.jpg', 'export', 'A', '--originals', '--out', 'D'],
    ]) {
      await tintype(folder, ...words);
      expect([words[0], tagOf(result)]).toEqual([words[0], 'holiday']);
    }
    await addFiles(folder, { 'E/0.jpg': readFileSync(join(folder, 'C/a.jpg')) });
    await tintype(folder, 'copy', 'C/a.jpg', '--into', 'E');
    await tintype(folder, 'duplicates', 'E', '--merge');
    expect(filesIn(join(folder, 'E')).map((name) => [name, tagOf(`E/${name}`)])).toEqual([
      ['0.jpg', 'holiday'],
    ]);
    // Another mount is another drive to a rename.
    bindMount(await folderWith(), join(folder, 'drive'));
    await tintype(folder, 'move', 'A/a.jpg', '--into', 'drive');
    expect(tagOf('drive/a.jpg')).toBe('holiday');
    expect((await tintype(folder, 'export', 'B', '--originals', '--out', 'B.zip')).stderr).toContain(
      'user.xdg.tags',
    );
  },
);

testOnExfat('a drive that cannot hold them is warned of', async () => {
  const folder = await folderWith({ 'a.jpg': picture() });
  sh(folder, 'setfattr -n user.xdg.tags -v holiday a.jpg');
  await exfatDrive(join(folder, 'card'));
  expect(await tintype(folder, 'move', 'a.jpg', '--into', 'card')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/could not be kept.*user.xdg.tags/),
  });
});
