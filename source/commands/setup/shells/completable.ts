import type { ListedCommand } from '../../framework/command.js';
import { type Flag, commonFlags, spelling } from '../../framework/flags.js';

export interface CompletableFlag {
  /** With its dashes. */
  name: string;
  help: string;
  /** What follows it: nothing, a path, one of some words, or text that can't be guessed. */
  value: 'none' | 'path' | 'text' | readonly string[];
  repeats: boolean;
}

export interface Completable {
  name: string;
  summary: string;
  flags: CompletableFlag[];
  /** The words that its first operand may be, where that is no path. */
  words?: readonly string[];
}

/** All that a shell needs to know of the commands. */
export const completables = (commands: readonly ListedCommand[]): Promise<Completable[]> =>
  Promise.all(
    commands.map(async ({ name, summary, load }) => {
      const { flags, words } = (await load()).default;
      const all = Object.entries<Flag<unknown>>({ ...flags, ...commonFlags }).map(
        ([flag, { help, type, isPath, placeholder, repeats = false }]): CompletableFlag => ({
          name: spelling(flag),
          help,
          value: isPath || placeholder === 'PATH' ? 'path' : (type?.choices ?? (type ? 'text' : 'none')),
          repeats,
        }),
      );
      return { name, summary, flags: all, words };
    }),
  );
