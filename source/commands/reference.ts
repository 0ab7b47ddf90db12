// Writes docs/commands.md from the command table.
import { settingsTable } from '../system/settings/table.js';
import { type Flags, commonFlags, selectingFlags, writingFlags } from './framework/flags.js';
import { flagSyntax } from './framework/help.js';
import { type CommandRow, commands, groups } from './table.js';

const code = (text: string): string => (text ? `\`${text}\`` : '');

/** Help is plain text, in which a flag or a pattern would be taken for Markdown. */
const prose = (text: string): string => text.replace(/[*_~]/g, '\\$&').replace(/--[a-z][a-z\d-]*/g, code);

const table = (heads: string[], rows: string[][]): string =>
  [heads, heads.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');

const flagTable = (flags: [string, Flags[string]][]): string =>
  table(
    ['Flag', 'Meaning'],
    flags.map(([name, flag]) => [code(flagSyntax(name, flag)), prose(flag.help)]),
  );

const sharedFlags: Flags = { ...selectingFlags, ...writingFlags };

async function sectionFor({ name, summary, load }: CommandRow): Promise<string[]> {
  const { usage, about, flags, examples } = (await load()).default;
  const all = Object.entries(flags);
  const own = all.filter(([flag, meaning]) => sharedFlags[flag] !== meaning);
  const shared = all
    .filter((entry) => !own.includes(entry))
    .map(([flag, meaning]) => code(flagSyntax(flag, meaning).split(/[ ,]/)[0] ?? ''));
  return [
    `### ${name}`,
    `${code(`tintype ${name} ${usage}`.trim())}: ${prose(`${summary}. ${about ?? ''}`)}${shared.length > 0 ? ` Takes ${shared.join(', ')}.` : ''}`,
    own.length > 0 ? flagTable(own) : '',
    ['```sh', ...examples.flatMap(([words, meaning]) => [`# ${meaning}`, `tintype ${words}`]), '```'].join(
      '\n',
    ),
  ];
}

export async function commandReference(): Promise<string> {
  const parts = [
    '# Commands',
    '`PATH...` is photos and albums, and an album stands for all below it. Commands that only read default to the ' +
      '`library` setting, else the current folder. [Scripting](scripting.md) has the exit statuses, the JSON and the ' +
      'query language. This page is generated from the command table, like `--help`.',
    'Every command takes:',
    flagTable(Object.entries(commonFlags)),
    'Many take:',
    flagTable(Object.entries(sharedFlags)),
  ];
  for (const group of groups) {
    const sections = await Promise.all(commands.filter((row) => row.group === group).map(sectionFor));
    parts.push(`## ${group}`, ...sections.flat());
  }
  const settings = Object.entries(settingsTable).map(([name, { initial, help }]) => [
    code(name),
    code(initial),
    prose(help),
  ]);
  return [
    ...parts,
    '## Settings',
    'Flags beat settings, which beat these defaults.',
    table(['Key', 'Default', 'Meaning'], settings),
  ].join('\n\n');
}
