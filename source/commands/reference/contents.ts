// What docs/commands.md and the man page both say, gathered from the command table.
import { settingsTable } from '../../system/settings/table.js';
import type { Command } from '../framework/command.js';
import { type Flags, commonFlags, selectingFlags, spelling, writingFlags } from '../framework/flags.js';
import { flagSyntax } from '../framework/help.js';
import { type CommandRow, commands, groups } from '../table.js';

export type DescribedFlag = [syntax: string, meaning: string];

export interface DescribedCommand {
  name: string;
  /** What follows its name. */
  usage: string;
  description: string;
  ownFlags: DescribedFlag[];
  /** The spellings of those that are described once for all commands. */
  sharedFlags: string[];
  examples: Command['examples'];
}

const shared: Flags = { ...selectingFlags, ...writingFlags };

const described = (flags: [string, Flags[string]][]): DescribedFlag[] =>
  flags.map(([name, flag]) => [flagSyntax(name, flag), flag.help]);

export const flagsOfAll = described(Object.entries(commonFlags));
export const flagsOfMany = described(Object.entries(shared));

async function describeCommand({ name, summary, load }: CommandRow): Promise<DescribedCommand> {
  const { usage, about, flags, examples } = (await load()).default;
  const all = Object.entries(flags);
  const own = all.filter(([flag, meaning]) => shared[flag] !== meaning);
  return {
    name,
    usage,
    description: `${summary}. ${about ?? ''}`.trim(),
    ownFlags: described(own),
    sharedFlags: all.filter((entry) => !own.includes(entry)).map(([flag]) => spelling(flag)),
    examples,
  };
}

export const commandsByGroup = (): Promise<[group: string, commands: DescribedCommand[]][]> =>
  Promise.all(
    groups.map(async (group) => [
      group,
      await Promise.all(commands.filter((row) => row.group === group).map(describeCommand)),
    ]),
  );

export const describedSettings = Object.entries(settingsTable).map(([name, { initial, help }]) => ({
  name,
  initial,
  help,
}));

export const flagInProse = /--[a-z][a-z\d-]*/g;
export const settingsRule = 'Flags beat settings, which beat these defaults.';
