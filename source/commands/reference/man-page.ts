// Writes tintype(1). The build calls this.
import manifest from '../../../package.json' with { type: 'json' };
import type { Command } from '../framework/command.js';
import { exitStatus } from '../framework/run.js';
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
import {
  bold,
  definitions,
  escaped,
  heading,
  italic,
  marked,
  paragraphs,
  subheading,
  unfilled,
} from './roff.js';

type Definitions = [term: string, meaning: string][];

const description = [
  'tintype shows folders of photos as a tree of albums, sorted by when the pictures were taken, and draws the ' +
    'pictures in the terminal, over SSH too. Without a command it opens its browser, where arrows move, Enter ' +
    'opens, ? lists the keys and q quits.',
  'Albums are folders. Ratings, tags, captions and corrected dates go into XMP sidecars, which other programs read. ' +
    'Looking writes nothing into the library, and changes can be undone until the trash is emptied.',
  'Most commands take PATH..., which is photos and albums; an album stands for all below it. Commands that only read default to the ' +
    "library setting, else the current folder. A command's name wins over a folder's, so write ./trash for a folder. " +
    'The QUERY of --where is described under search. What a flag is by default stands in brackets.',
];

const exitStatuses: Definitions = [
  ['0', 'Done. An empty selection and no match are not failures'],
  [String(exitStatus.failed), 'Something failed, and the rest was done'],
  [String(exitStatus.misused), 'Wrong usage, and nothing was done'],
  [String(exitStatus.interrupted), 'Interrupted'],
];

const environment: Definitions = [
  [
    'TINTYPE_HOME',
    'One folder for the settings, journal and cache, which go into config, data and cache within it',
  ],
  ['TINTYPE_PASSPHRASE', 'The passphrase of an encrypted archive, in place of being asked for it'],
  ['TINTYPE_DEBUG', 'If set, an error that ends a command is printed with its stack trace'],
  [
    'XDG_CONFIG_HOME, XDG_DATA_HOME, XDG_CACHE_HOME',
    'On Linux, these stand for ~/.config, ~/.local/share and ~/.cache below',
  ],
  [
    'NO_COLOR',
    'If set, text has no colour, and a terminal that shows no real pictures gets shades in place of coloured blocks',
  ],
  [
    'TERM, COLORTERM, TMUX, STY, SSH_CONNECTION',
    "With the terminal's own answers, these decide how pictures are drawn",
  ],
  ['LC_ALL, LC_PAPER, LANG', 'The first that is set decides between A4 and letter paper'],
  ['http_proxy, https_proxy, no_proxy', 'The proxy for URLs, and the hosts to ask without it'],
  ['RSYNC_RSH', 'The SSH command for gallery --upload'],
];

const files: Definitions = [
  [
    '~/.config/tintype/config.json',
    'The settings. The paths under ~ are for Linux; other systems keep these in their own usual folders',
  ],
  [
    '~/.local/share/tintype/',
    'The journal, which undo needs, and the list of what each export was made from',
  ],
  ['~/.cache/tintype/', 'Previews and the index, which are made again when needed'],
  ['.tintype/', 'In a library: the trash, and the originals that revert needs'],
  ['.tintype-site.json', 'In a gallery: the list of the files that tintype wrote there'],
];

const outsidePrograms = ['age', 'ffmpeg', 'gphoto2', 'lp', 'rsync', 'scanimage', 'xorriso'];

const prose = (text: string): string => marked(text, flagInProse, bold);

/** What is typed as it stands is bold, and what stands for a value is italic. */
const syntax = (text: string): string =>
  marked(text, /(?<![\w.-])--?[a-z\d][a-z\d-]*|\b[A-Z]+\b/, (word) =>
    (word.startsWith('-') ? bold : italic)(word),
  );

function flagTerm(text: string): string {
  const [, long = '', value, short] = /^(--[\w-]+)(?: (.+?))?(?:, (-\w))?$/.exec(text) ?? [];
  return `${bold(long)}${value ? ` ${italic(value)}` : ''}${short ? `, ${bold(short)}` : ''}`;
}

const flagList = (flags: DescribedFlag[]): string[] =>
  definitions(flags.map(([text, meaning]) => [flagTerm(text), prose(meaning)]));

const list = (rows: Definitions, font = bold): string[] =>
  definitions(rows.map(([term, meaning]) => [font(term), prose(meaning)]));

/** What man leaves of 80 columns, after its margins and the indent of an example. */
const exampleWidth = 67;

/** A long command is continued as a shell would have it, before a pipe or a flag. */
function commandLines(command: string): string[] {
  const lines: string[] = [];
  for (const part of command.split(/ (?=--|[|>] )/)) {
    const last = lines.pop();
    if (last === undefined) lines.push(part);
    else if (`${last} ${part} \\`.length <= exampleWidth) lines.push(`${last} ${part}`);
    else lines.push(`${last} \\`, `    ${part}`);
  }
  return lines;
}

const exampleBlock = (examples: Command['examples']): string[] => [
  '.PP',
  examples.length > 1 ? 'Examples:' : 'Example:',
  '.RS 4',
  unfilled(
    examples.flatMap(([words, meaning]) => [
      escaped(`# ${meaning}`),
      ...commandLines(`tintype ${words}`).map(bold),
    ]),
  ),
  '.RE',
];

const sectionFor = ({
  name,
  usage,
  description,
  ownFlags,
  sharedFlags,
  examples,
}: DescribedCommand): string[] => [
  subheading(name),
  paragraphs(
    `${bold(`tintype ${name}`)} ${syntax(usage)}`.trim(),
    prose(sharedFlags.length > 0 ? `${description} Takes ${sharedFlags.join(', ')}.` : description),
  ),
  ...flagList(ownFlags),
  ...exampleBlock(examples),
];

export async function manPage(): Promise<string> {
  const groups = await commandsByGroup();
  return [
    // The date is left empty, so that the same source always gives the same page.
    `.TH TINTYPE 1 "" "tintype ${escaped(manifest.version)}" "User Commands"`,
    // A flag that is hyphenated at the end of a line can't be searched for. groff resets to HY and AD at each paragraph.
    '.nr HY 0\n.ds AD l\n.nh\n.ad l',
    heading('Name'),
    `tintype \\- ${escaped(manifest.description.replace(/^A/, 'a'))}`,
    heading('Synopsis'),
    unfilled(
      ['[PATH]', 'COMMAND [FLAG...] [OPERAND...]', '[COMMAND] --help'].map(
        (usage) => `${bold('tintype')} ${syntax(usage)}`,
      ),
    ),
    heading('Description'),
    paragraphs(...description.map(prose), 'The commands are:'),
    ...definitions(
      groups.map(([group, commands]) => [escaped(group), commands.map(({ name }) => bold(name)).join(', ')]),
    ),
    heading('Options'),
    subheading('Every command takes'),
    ...flagList(flagsOfAll),
    subheading('Many take'),
    ...flagList(flagsOfMany),
    ...groups.flatMap(([group, commands]) => [
      heading(`Commands: ${group}`),
      ...commands.flatMap(sectionFor),
    ]),
    heading('Settings'),
    `${bold('tintype config')} shows and changes them. ${prose(settingsRule)}`,
    ...definitions(
      describedSettings.map(({ name, initial, help }) => [
        initial ? `${bold(name)} (${escaped(initial)})` : bold(name),
        prose(help),
      ]),
    ),
    heading('Exit status'),
    ...list(exitStatuses),
    heading('Environment'),
    ...list(environment),
    heading('Files'),
    ...list(files, italic),
    heading('See also'),
    paragraphs(
      outsidePrograms.map((name) => `${bold(name)}(1)`).join(', '),
      prose(
        'The pages on keys, dates, formats, terminals, sharing, scripting and safety are installed with tintype, in',
      ),
    ),
    italic('$(npm root -g)/tintype/docs') + '.',
    '',
  ].join('\n');
}
