import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { commonFlags } from '../../source/commands/framework/flags.js';
import { flagSyntax } from '../../source/commands/framework/help.js';
import { manPage } from '../../source/commands/reference/man-page.js';
import { escaped } from '../../source/commands/reference/roff.js';
import { commands } from '../../source/commands/table.js';
import { settingsTable } from '../../source/system/settings/table.js';
import { testWith } from '../support/program.js';

const [page] = manifest.man;

/** mandoc makes bold and underline by backspacing. */
const rendered = (input) =>
  execFileSync('mandoc', ['-man', '-Tutf8', '-Owidth=78'], { input }).toString().replace(/.[\b]/gu, '');

const inOneLine = (text) => text.replace(/ \\\n/g, ' ').replace(/\s+/g, ' ');

test('the page that the build wrote is the one that the command table gives, and has no date', async () => {
  const text = readFileSync(page, 'utf8');
  expect(text).toBe(await manPage());
  expect(text).toMatch(/^\.TH TINTYPE 1 "" /);
  expect(text).toMatch(/^[\n -~]*$/);
});

testWith('mandoc')('mandoc finds nothing to warn of, but the date that is left out', () => {
  const { stdout } = spawnSync('mandoc', ['-Tlint', '-Wwarning', page], { encoding: 'utf8' });
  expect(stdout.trim().split('\n')).toEqual([expect.stringContaining('missing date')]);
});

testWith('mandoc')(
  'each command has its usage, flags and examples, and each setting its meaning',
  async () => {
    const text = rendered(readFileSync(page));
    expect(text.split('\n').filter((line) => line.length > 80)).toEqual([]);
    expect(text.match(/^[A-Z][A-Z ]+$/gm)).toEqual([
      ...['NAME', 'SYNOPSIS', 'DESCRIPTION', 'OPTIONS', 'SETTINGS'],
      ...['EXIT STATUS', 'ENVIRONMENT', 'FILES', 'SEE ALSO'],
    ]);
    const sections = text.split(/^(?= {0,3}\S)/m).map((section) => inOneLine(section).trim());
    const sectionOf = (title) => sections.find((section) => section.startsWith(`${title} `)) ?? '';

    for (const { name, summary, load } of commands) {
      const { usage, about = '', flags, examples } = (await load()).default;
      const section = sectionOf(name);
      for (const part of [`tintype ${name} ${usage}`, summary, about]) expect(section).toContain(part);
      for (const [words, meaning] of examples) expect(section).toContain(`# ${meaning} tintype ${words}`);
      for (const [key, flag] of Object.entries(flags)) {
        expect(section).toContain(flagSyntax(key, flag).split(/[ ,]/)[0]);
        expect(section + sectionOf('Many take')).toContain(`${flagSyntax(key, flag)} ${flag.help}`);
      }
    }
    for (const [key, flag] of Object.entries(commonFlags))
      expect(sectionOf('Every command takes')).toContain(`${flagSyntax(key, flag)} ${flag.help}`);
    for (const [name, { initial, help }] of Object.entries(settingsTable))
      expect(sectionOf('SETTINGS')).toContain(`${name}${initial && ` (${initial})`} ${help}`);
  },
);

testWith('mandoc')('text that roff would take for its own comes out as it went in', () => {
  const lines = ['.SH dot', "'quote", 'a\\fBb \\" c\\', '--flag "x" `y` ~/z ^', '4×6 café 東京 😀'];
  const text = rendered(`.TH A 1\n.SH B\n.nf\n${escaped(lines.join('\n'))}\n`);
  expect(text).toContain(lines.map((line) => `       ${line}`).join('\n'));
  // mandoc is lenient with these, where groff prints a hyphen, curly quotes and accents.
  expect(escaped("-'`~^")).toBe('\\-\\(aq\\(ga\\(ti\\(ha');
});

test('every TINTYPE_ variable that the program reads is on the page', () => {
  const code = readdirSync('source', { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => readFileSync(`source/${name}`, 'utf8'));
  const variablesIn = (text) => new Set(text.match(/TINTYPE_[A-Z_]+/g));
  expect(variablesIn(readFileSync(page, 'utf8'))).toEqual(variablesIn(code.join()));
});
