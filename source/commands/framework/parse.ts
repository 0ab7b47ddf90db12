// meow, wrapped once. It reads `--shift -2h` as two flags, `--dry-run=yes` as false and a bad number as NaN, so each
// word is first checked against the command's table and spelled in the one way that meow can't mistake.
import { UsageError } from '../../system/errors.js';
import { readValue, type Doubt } from '../../system/settings/values.js';
import { nearest } from '../../system/text/nearest.js';
import { misuse } from './command.js';
import { type Flag, type Flags, spelling } from './flags.js';

export interface Parsed {
  values: Record<string, unknown>;
  operands: string[];
  /** By a flag's name, the operands that come straight after its value. */
  after: Record<string, string[]>;
  doubts: Doubt[];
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
): { flagWords: string[] } & Pick<Parsed, 'operands' | 'after'> {
  const flagWords: string[] = [];
  const operands: string[] = [];
  const after: Parsed['after'] = {};
  const seen = new Set<string>();
  const shortFlags = Object.values(flags).flatMap(({ short }) => (short ? `-${short}` : []));
  for (let at = 0; at < words.length; at++) {
    const word = words[at] ?? '';
    if (word === '--') return { flagWords, after, operands: operands.concat(words.slice(at + 1)) };
    // No flag starts as a negated term does: -tag:kids, -rating>3 or -(a OR b).
    if (word === '-' || !word.startsWith('-') || ('where' in flags && /^-(\(|[a-z]{2,}[:<>=])/i.test(word))) {
      operands.push(word);
      const before = /^--(\w+)=/.exec(flagWords.at(-1) ?? '')?.[1];
      if (before) (after[before] ??= []).push(word);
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
    if (attached === undefined && shortFlags.includes(value)) {
      throw new UsageError({
        cause: `${typed} needs a value, and ${value} is a flag`,
        remedy: `If that is the value, write ${typed}=${value}`,
      });
    }
    // The colon keeps meow from taking off quotes, or an empty value for none.
    flagWords.push(type ? `--${name}=:${value}` : `--${name}`);
  }
  return { flagWords, operands, after };
}

async function collected(argv: string[], flags: Flags): Promise<Record<string, unknown>> {
  // meow is slow to load, and flags without values leave it nothing to do.
  if (!argv.some((word) => word.includes('=')))
    return Object.fromEntries(argv.map((word) => [word.slice(2), true]));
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
  const { flagWords, ...rest } = spelledOut(words, flags, command);
  const given = await collected(flagWords, flags);
  const doubts: Doubt[] = [];
  const values = Object.entries(flags).map(([name, { type, repeats }]) => {
    if (!type) return [name, given[name] === true] as const;
    const texts = ((given[name] ?? []) as string[]).map((text) => text.slice(1));
    const all = texts.map((text) => readValue(type, spelling(name), text));
    doubts.push(...texts.flatMap((text) => type.doubt?.(text) ?? []));
    return [name, repeats ? all : all[0]] as const;
  });
  return { ...rest, values: Object.fromEntries(values), doubts };
}
