import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import lock from '../../package-lock.json' with { type: 'json' };
import manifest from '../../package.json' with { type: 'json' };
import { noticesComment, noticesFile, noticesPath } from '../../scripts/notices.js';
import { filesIn, folderWith } from '../support/folders.js';
import { picture } from '../support/pictures.js';
import { environment, runEach } from '../support/program.js';

const read = (path) => readFileSync(path, 'utf8');
const inOneLine = (text) => text.replace(/\s+/g, ' ').trim();
const below = (folder, pattern) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && pattern.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name));

/** By name and version. */
const sectionsOf = (text) =>
  new Map(
    text
      .split(/^={100}\n/m)
      .slice(1)
      .map((section) => [section.split('\n')[0], inOneLine(section)]),
  );

describe('the package', () => {
  const notices = sectionsOf(read(noticesPath));
  const nameAt = (folder) => folder.replace(/.*node_modules\//, '');
  const titleAt = (folder) => `${nameAt(folder)} ${lock.packages[folder].version}`;

  const source = below('source', /\.(tsx?|js|css)$/)
    .map(read)
    .join('\n');
  /** What the source imports, and is not installed beside the bundle. */
  const imported = Object.keys(manifest.devDependencies)
    .filter((name) => new RegExp(`(from |import ?\\(?)'${name}['/]`).test(source))
    .map((name) => `node_modules/${name}`);

  /** Those, and all that they depend on by the lock file. */
  function mayBeBundled() {
    const folders = new Set(imported);
    for (const folder of folders) {
      for (const name of Object.keys(lock.packages[folder].dependencies ?? {})) {
        let at = folder;
        while (at && !lock.packages[`${at}/node_modules/${name}`])
          at = at.replace(/\/?node_modules\/(@[^/]+\/)?[^/]+$/, '');
        folders.add(join(at, 'node_modules', name));
      }
    }
    return [...folders];
  }

  test('holds the notices and the man page, and names no folder of the computer that built it', () => {
    const words = ['pack', '--dry-run', '--json', '--ignore-scripts', '--offline'];
    const [{ files }] = JSON.parse(execFileSync('npm', words, { env: environment() }));
    const paths = files.map(({ path }) => path);
    expect(paths).toEqual(expect.arrayContaining(['LICENSE', noticesPath, ...manifest.man]));
    const folders = new Set(paths.filter((path) => path.startsWith('dist/')).map(dirname));
    expect([...folders].sort()).toEqual(['dist', 'dist/gallery']);
    expect(read(noticesPath)).not.toContain('node_modules/');
  });

  test('has a notice for each package that the source imports, and for none that it cannot reach', () => {
    expect(imported).toEqual(expect.arrayContaining(['node_modules/ink', 'node_modules/photoswipe']));
    expect(imported.map(titleAt).filter((title) => !notices.has(title))).toEqual([]);
    const reachable = mayBeBundled().map(titleAt);
    expect([...notices.keys()].filter((title) => !reachable.includes(title))).toEqual([]);
  });

  test('holds no phrase that only a package without a notice has', () => {
    // Minifying leaves strings as they are, so this needs nothing of the build's own list.
    const phrasesIn = (paths) =>
      new Set(paths.flatMap((path) => read(path).match(/(?<=["'`])[\w ,.:-]{24,}(?=["'`])/g) ?? []));
    const built = phrasesIn(below('dist', /\.(c?js|css)$/));
    const builtFrom = (folder) => {
      const own = below(folder, /\.[cm]?js$/).filter((path) => !path.includes('node_modules', folder.length));
      return [...phrasesIn(own)].filter((phrase) => built.has(phrase));
    };
    expect(builtFrom('node_modules/yauzl')).not.toEqual([]);

    const listed = mayBeBundled().filter((folder) => notices.has(titleAt(folder)));
    const suspects = mayBeBundled()
      .filter((folder) => !listed.includes(folder))
      .flatMap((folder) => builtFrom(folder).map((phrase) => ({ folder, phrase })));
    // Packages copy from each other, and one may be installed at several versions.
    const { stdout } = spawnSync(
      'grep',
      ['-rhoFf-', '--include=*js', '--exclude-dir=node_modules', ...listed],
      {
        input: suspects.map(({ phrase }) => phrase).join('\n'),
        env: environment({ LC_ALL: 'C' }),
        encoding: 'utf8',
      },
    );
    expect(suspects.filter(({ phrase }) => !stdout.includes(phrase))).toEqual([]);
  });

  test('gives the whole of each licence and NOTICE file, and terms for those that have none', () => {
    for (const folder of mayBeBundled().filter((one) => notices.has(titleAt(one)))) {
      const texts = readdirSync(folder)
        .filter((name) => /^(licen[cs]e|notice)/i.test(name))
        .map((name) => inOneLine(read(join(folder, name))));
      const { license = '' } = lock.packages[folder];
      for (const text of [
        `Licence: ${license}`,
        ...(texts.length > 0 ? texts : ['Permission is hereby granted']),
      ])
        expect(notices.get(titleAt(folder)).includes(text), `${folder}: ${text.slice(0, 60)}`).toBe(true);
    }
  });
});

test("a gallery's script and style each carry PhotoSwipe's licence", async () => {
  const folder = await folderWith({ 'photos/a.jpg': picture() });
  await runEach(folder, 'gallery photos --out site');
  const assets = filesIn(join(folder, 'site')).filter((name) => /^assets\/(lightbox|style)\./.test(name));
  expect(assets).toHaveLength(2);
  for (const name of assets) {
    const [comment] = /\/\*![^]*?\*\/(?=\n$)/.exec(read(join(folder, 'site', name)));
    expect(inOneLine(comment)).toContain(inOneLine(read('node_modules/photoswipe/LICENSE')));
    expect(comment.indexOf('*/')).toBe(comment.length - 2);
  }
});

describe('the notice of a package', () => {
  /** `{ 'a/node_modules/b': [its package.json, its other files] }`. Gives the paths of their code. */
  async function installed(packages) {
    const files = Object.entries(packages).flatMap(([place, [fields, others]]) => {
      const about = { name: place.replace(/.*node_modules\//, ''), version: '1.0.0', ...fields };
      return Object.entries({ 'package.json': JSON.stringify(about), 'index.js': '', ...others }).map(
        ([name, text]) => [`node_modules/${place}/${name}`, text],
      );
    });
    const folder = await folderWith(Object.fromEntries(files));
    return files.filter(([name]) => name.endsWith('.js')).map(([name]) => join(folder, name));
  }

  test('is given once for each version, in the same order whatever the order of the files', async () => {
    const inputs = await installed({
      '@x/a': [{ version: '2.0.0' }, { LICENSE: 'New terms' }],
      'b/node_modules/@x/a': [{}, { LICENSE: 'Old terms' }],
      'c/node_modules/@x/a': [{}, { LICENSE: 'Old terms' }],
    });
    const text = noticesFile(inputs);
    expect(text.match(/^@x.*|\w+ terms/gm)).toEqual(['@x/a 1.0.0', 'Old terms', '@x/a 2.0.0', 'New terms']);
    expect(noticesFile(inputs.toReversed())).toBe(text);
  });

  test('has its NOTICE, the licences beside its code, and the copyrights at the head of its files', async () => {
    const files = {
      'LICENCE.md': 'Own terms',
      NOTICE: 'With thanks',
      'build/licenses.md': 'Terms of what it bundled',
      'build/code.js':
        "'use strict';\n// What it does\n\n/* Copyright 1995 Another */\nlet hidden; // (c) Not this",
    };
    const inputs = await installed({ a: [{ license: 'Apache-2.0' }, files] });
    const text = noticesFile(inputs);
    for (const part of ['Licence: Apache-2.0', 'Own terms', 'With thanks', 'what it bundled', '1995 Another'])
      expect(text).toContain(part);
    expect(text).not.toMatch(/What it does|hidden|Not this/);
    expect(noticesComment(inputs).match(/\*\//g)).toHaveLength(1);
  });

  test.each([{ license: 'MIT' }, { licenses: [{ type: 'MIT' }] }])(
    'is the standard text under its author, where it has only %j',
    async (fields) => {
      const text = noticesFile(await installed({ a: [{ ...fields, author: { name: 'Ann' } }] }));
      expect(text).toMatch(
        /no licence file[^]*Copyright \(c\) Ann\n\nPermission is hereby granted[^]*SOFTWARE\.\n$/,
      );
    },
  );

  test.each([
    [{}, {}, 'its package.json names no licence'],
    [{}, { LICENSE: '\n', NOTICE: 'Thanks' }, 'its package.json names no licence'],
    [{ license: 'UNLICENSED' }, {}, 'no text for its licence, "UNLICENSED"'],
    [{ license: 'SEE LICENSE IN terms.txt' }, {}, 'no text for its licence, "SEE LICENSE IN terms.txt"'],
  ])('stops the build where there are no terms to give: %j, %j', async (fields, files, cause) => {
    const inputs = await installed({ a: [fields, files] });
    expect(() => noticesFile(inputs)).toThrow(/^a 1\.0\.0 can't be bundled/);
    expect(() => noticesFile(inputs)).toThrow(cause);
  });
});
