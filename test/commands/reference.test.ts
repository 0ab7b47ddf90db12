import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { commonFlags } from '../../source/commands/framework/flags.js';
import { parse } from '../../source/commands/framework/parse.js';
import { commandReference } from '../../source/commands/reference/markdown.js';
import { commands } from '../../source/commands/table.js';

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

test('docs/commands.md is made from the command table (vitest --update makes it again)', async () => {
  await expect(await format(await commandReference(), { parser: 'markdown' })).toMatchFileSnapshot(
    '../../docs/commands.md',
  );
});

test.each(pages)(
  'in %s, every link leads to a file, and every example has flags that exist',
  async (page) => {
    const text = readFileSync(page, 'utf8');
    const links = [...text.matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, path]) => join(dirname(page), path));
    expect(links.filter((path) => !existsSync(path))).toEqual([]);
    for (const [, name, rest] of text.matchAll(
      /(?:^|\| )tintype ([a-z]+) ((?:'[^']*'|"[^"]*"|[^|>#'"\n])*)/gm,
    )) {
      const row = commands.find((one) => one.name === name);
      const words = (rest.match(/'[^']*'|"[^"]*"|\S+/g) ?? []).map((word) =>
        word.replace(/^['"]|['"]$/g, ''),
      );
      if (row) await parse(words, { ...(await row.load()).default.flags, ...commonFlags }, name);
    }
  },
);
