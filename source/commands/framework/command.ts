import { UsageError } from '../../system/errors.js';
import type { Task } from '../../system/task.js';
import type { Output } from '../output/output.js';
import type { Flags, ValuesOf, commonFlags } from './flags.js';

/** One run of a command. */
export interface Call<Table = unknown> {
  name: string;
  flags: ValuesOf<Table> & ValuesOf<typeof commonFlags>;
  /** As typed. `output.locate` turns one into a path. */
  operands: string[];
  task: Task;
  output: Output;
}

export interface Command<Table = Flags> {
  /** As in help: `PATH... --out DEST`. */
  usage: string;
  /** How many operands it takes. */
  operands: [least: number, most: number];
  /** The words that the first operand may be, where it is no path. */
  words?: readonly string[];
  /** More to say than the table's summary. */
  about?: string;
  flags: Table;
  /** The words after `tintype`, and what they do. */
  examples: [words: string, meaning: string][];
  /** It takes over the terminal, and sees to signals itself. */
  interactive?: boolean;
  /** It runs on the default settings, so that it works when the file is malformed. */
  withoutSettings?: boolean;
  run: (call: Call<Table>) => Promise<void> | void;
}

/** A command as the table lists it. */
export interface ListedCommand {
  name: string;
  summary: string;
  /** Each command's code loads only when it runs. */
  load: () => Promise<{ default: Command }>;
}

/** Ties the types of a command's flags to its `run`, and then forgets them, so that all commands fit one table. */
export const command = <Table extends Flags>(definition: Command<Table>): Command =>
  definition as unknown as Command;

export const misuse = (name: string, cause: string): UsageError =>
  new UsageError({ cause, remedy: `See tintype ${name} --help` });

/** A flag that the command can't do without. */
export function required<T>({ name }: { name: string }, flag: string, value: T | undefined): T {
  if (value === undefined) throw misuse(name, `${name} needs ${flag}`);
  return value;
}
