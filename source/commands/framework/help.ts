import type { TextStyle } from '../output/style.js';
import { commands, groups } from '../table.js';
import type { Command } from './command.js';
import { type Flag, type Flags, commonFlags, spelling } from './flags.js';

const lineWidth = (): number => Math.min(process.stdout.columns || 100, 100);

function wrapped(text: string, indent: number): string {
  const room = Math.max(30, lineWidth() - indent);
  return text.replace(
    new RegExp(`(?![^\\n]{1,${room}}$)([^\\n]{1,${room}}) `, 'gm'),
    `$1\n${' '.repeat(indent)}`,
  );
}

/** Two columns. A long left side has a line to itself. */
function section(
  title: string,
  rows: readonly (readonly [string, string])[],
  style: TextStyle,
  width = 24,
): string {
  const lines = rows.map(([left, right]) => {
    const gap = left.length + 2 > width ? `\n${' '.repeat(width + 2)}` : ' '.repeat(width - left.length);
    return `  ${left}${gap}${wrapped(right, width + 2)}`;
  });
  return [style.bold(title), ...lines].join('\n');
}

export const flagSyntax = (name: string, { short, placeholder }: Flag<unknown>): string =>
  `${spelling(name)}${placeholder ? ` ${placeholder}` : ''}${short ? `, -${short}` : ''}`;

const flagRows = (flags: Flags): [string, string][] =>
  Object.entries(flags).map(([name, flag]) => [flagSyntax(name, flag), flag.help]);

const exampleLines = (examples: Command['examples'], style: TextStyle): string =>
  [
    style.bold('Examples'),
    ...examples.map(([words, meaning]) => `  ${style.dim(`# ${meaning}`)}\n  tintype ${words}`),
  ].join('\n');

export function overview(style: TextStyle): string {
  const usage: [string, string][] = [
    ['tintype [PATH]', 'Browse a library, an album or a photo'],
    ['tintype COMMAND ...', 'Run a command; add --help for its flags and examples'],
  ];
  const inGroup = (wanted: string): [string, string][] =>
    commands.filter(({ group }) => group === wanted).map(({ name, summary }) => [name, summary]);
  const examples: Command['examples'] = [
    ['~/Pictures', 'Browse, with pictures'],
    ['import /media/card --into ~/Pictures --by-date', 'Empty a card into dated albums'],
    ['export Iceland --where rating:4.. --email --out best', 'The best of a trip, small enough to mail'],
  ];
  return [
    'tintype: a photo organiser for the terminal',
    section('Usage', usage, style),
    ...groups.map((group) => section(group, inGroup(group), style, 12)),
    section('Flags of every command', flagRows(commonFlags), style),
    exampleLines(examples, style),
  ].join('\n\n');
}

export function helpFor(name: string, { usage, about, flags, examples }: Command, style: TextStyle): string {
  const summary = commands.find((row) => row.name === name)?.summary ?? '';
  return [
    `${style.bold('Usage')}  tintype ${name} ${usage}`.trimEnd(),
    wrapped(`${summary}.${about ? ` ${about}` : ''}`, 0),
    section('Flags', flagRows({ ...flags, ...commonFlags }), style),
    exampleLines(examples, style),
  ].join('\n\n');
}
