// Writes docs/commands.md.
import {
  type DescribedCommand,
  type DescribedFlag,
  commandsByGroup,
  describedSettings,
  flagInProse,
  flagsOfAll,
  flagsOfMany,
  settingsRule,
} from './contents.js';

const code = (text: string): string => (text ? `\`${text}\`` : '');

/** Help is plain text, in which a flag or a pattern would be taken for Markdown. */
const prose = (text: string): string => text.replace(/[*_~]/g, '\\$&').replace(flagInProse, code);

const table = (heads: string[], rows: string[][]): string =>
  [heads, heads.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');

const flagTable = (flags: DescribedFlag[]): string =>
  table(
    ['Flag', 'Meaning'],
    flags.map(([syntax, meaning]) => [code(syntax), prose(meaning)]),
  );

function sectionFor({
  name,
  usage,
  description,
  ownFlags,
  sharedFlags,
  examples,
}: DescribedCommand): string[] {
  const takes = sharedFlags.length > 0 ? ` Takes ${sharedFlags.map(code).join(', ')}.` : '';
  return [
    `### ${name}`,
    `${code(`tintype ${name} ${usage}`.trim())}: ${prose(description)}${takes}`,
    ownFlags.length > 0 ? flagTable(ownFlags) : '',
    ['```sh', ...examples.flatMap(([words, meaning]) => [`# ${meaning}`, `tintype ${words}`]), '```'].join(
      '\n',
    ),
  ];
}

export const commandReference = async (): Promise<string> =>
  [
    '# Commands',
    '`PATH...` is photos and albums, and an album stands for all below it. Commands that only read default to the ' +
      '`library` setting, else the current folder. [Scripting](scripting.md) has the exit statuses, the JSON and the ' +
      'query language. This page is generated from the command table, like `--help`.',
    'Every command takes:',
    flagTable(flagsOfAll),
    'Many take:',
    flagTable(flagsOfMany),
    ...(await commandsByGroup()).flatMap(([group, commands]) => [
      `## ${group}`,
      ...commands.flatMap(sectionFor),
    ]),
    '## Settings',
    settingsRule,
    table(
      ['Key', 'Default', 'Meaning'],
      describedSettings.map(({ name, initial, help }) => [code(name), code(initial), prose(help)]),
    ),
  ].join('\n\n');
