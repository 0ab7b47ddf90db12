// meow, wrapped once. It reads `--shift -2h` as two flags, `--dry-run=yes` as false and a bad number as NaN, so each
// word is first checked against the command's table and spelled in the one way that meow can't mistake.
import { UsageError } from '../../system/errors.js';
import { nearest } from '../../system/nearest.js';
import { readValue } from '../../system/values.js';
import { misuse } from './command.js';
import { type Flag, type Flags, spelling } from './flags.js';

export interface Parsed {
  values: Record<string, unknown>;
  operands: string[];
}

function flagCalled(typed: string, flags: Flags, command: string): [string, Flag<unknown>] {
  const found = Object.entries(flags).find(
    ([name, { short }]) => typed === spelling(name) || (short && typed === `-${short}`),
  );
  if (found) return found;
  const guess = nearest(`--${typed.replace(/^-+/, '')}`, Object.keys(flags).map(spelling));
  const otherwise = typed.startsWith('--')
    ? `See tintype ${command} --help`
    : `For a file of that name, write ./${typed}`;
  throw new UsageError({
    cause: `${command} has no flag ${typed}`,
    remedy: guess ? `The nearest is ${guess}` : otherwise,
  });
}

function spelledOut(
  words: readonly string[],
  flags: Flags,
  command: string,
): { flagWords: string[]; operands: string[] } {
  const flagWords: string[] = [];
  const operands: string[] = [];
  const seen = new Set<string>();
  for (let at = 0; at < words.length; at++) {
    const word = words[at] ?? '';
    if (word === '--') return { flagWords, operands: operands.concat(words.slice(at + 1)) };
    if (word === '-' || !word.startsWith('-')) {
      operands.push(word);
      continue;
    }
    const [, typed = word, attached] = /^([^=]+)=(.*)$/s.exec(word) ?? [];
    const [name, { type, repeats }] = flagCalled(typed, flags, command);
    if (!type && attached !== undefined)
      throw new UsageError({ cause: `${typed} takes no value`, remedy: `Write just ${typed}` });
    if (type && seen.has(name) && !repeats) throw misuse(command, `${typed} is given twice`);
    seen.add(name);
    const value = type ? (attached ?? words[++at]) : '';
    if (value === undefined || (attached === undefined && /^--[a-z]/.test(value))) {
      throw new UsageError({ cause: `${typed} needs a value`, remedy: `Give ${type?.expected ?? 'one'}` });
    }
    // The colon keeps meow from taking off quotes, or an empty value for none.
    flagWords.push(type ? `--${name}=:${value}` : `--${name}`);
  }
  return { flagWords, operands };
}

async function collected(argv: string[], flags: Flags): Promise<Record<string, unknown>> {
  if (argv.length === 0) return {};
  const { default: meow } = await import('meow');
  const declared = Object.entries(flags).map(
    ([name, { type }]) =>
      [
        name,
        type ? ({ type: 'string', isMultiple: true } as const) : ({ type: 'boolean' } as const),
      ] as const,
  );
  return meow({
    importMeta: import.meta,
    pkg: {},
    argv,
    flags: Object.fromEntries(declared),
    autoHelp: false,
    autoVersion: false,
  }).flags;
}

export async function parse(words: readonly string[], flags: Flags, command: string): Promise<Parsed> {
  const { flagWords, operands } = spelledOut(words, flags, command);
  const given = await collected(flagWords, flags);
  const values = Object.entries(flags).map(([name, { type, repeats }]) => {
    if (!type) return [name, given[name] === true] as const;
    const all = ((given[name] ?? []) as string[]).map((text) =>
      readValue(type, spelling(name), text.slice(1)),
    );
    return [name, repeats ? all : all[0]] as const;
  });
  return { values: Object.fromEntries(values), operands };
}
