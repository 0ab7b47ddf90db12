// Catches what was most likely mistyped, before a command does anything.
import { formatOfName } from '../../metadata/formats.js';
import { UsageError } from '../../system/errors.js';
import { exists, unlessRefused } from '../../system/files.js';
import { Identities, locate } from '../../system/identity.js';
import { quotedForShell } from '../../system/text.js';
import type { Doubt } from '../../system/values.js';
import type { Call } from './command.js';
import { canAsk, confirm } from './confirm.js';
import type { Flags } from './flags.js';
import type { Parsed } from './parse.js';

/** Operands that name nothing, and look as if they had slipped out of a query for want of quotes. */
async function straysAmong(paths: readonly string[], afterQuery: readonly string[]): Promise<string[]> {
  const identities = new Identities();
  const isAbsent = (word: string): boolean =>
    word !== '' &&
    !/^\w+:\/\//.test(word) &&
    unlessRefused(() => exists(word) || exists(locate(word, identities))) === false;
  const absent = paths.filter(isAbsent);
  if (absent.length === 0) return [];
  const { isQueryWord } = await import('../../library/query-terms.js');
  const isPlainWord = (word: string): boolean =>
    /^[(*]|^\/[^/]+\/$/.test(word) || (!/[/\\]/.test(word) && !formatOfName(word));
  return absent.filter((word) => isQueryWord(word) || (afterQuery.includes(word) && isPlainWord(word)));
}

/** `duplicates` only reads, unless it merges. */
const mayChange = (flags: Call<Flags>['flags']): boolean => 'dryRun' in flags && flags['merge'] !== false;

async function checkOperands(
  { name, flags, operands, output }: Call<Flags>,
  { afterQuery }: Parsed,
): Promise<void> {
  const isSearch = name === 'search';
  const strays = await straysAmong(operands.slice(isSearch ? 1 : 0), isSearch ? operands : afterQuery);
  if (strays.length === 0) return;
  const start = isSearch ? operands[0] : flags['where'];
  const query = quotedForShell([...(typeof start === 'string' ? [start] : []), ...strays].join(' '));
  const cause = `"${strays.join(' ')}" names no file or folder, and looks like part of a query`;
  const remedy = `A query is one word, in quotes: ${isSearch ? 'search' : '--where'} ${query}`;
  if (mayChange(flags)) throw new UsageError({ cause: `${cause}, so nothing was done`, remedy });
  output.warn({ cause, remedy });
}

async function doubtsAboutQuery({ name, flags, operands }: Call<Flags>): Promise<Doubt[]> {
  const texts = [name === 'search' ? operands[0] : undefined, flags['where']].filter(
    (text) => typeof text === 'string',
  );
  if (texts.length === 0) return [];
  const { doubts } = await (await import('../../library/selection.js')).readQuery(...texts);
  return doubts.map((doubt) => ({ ...doubt, asks: true }));
}

/** Warns of each doubt. On a terminal, a command that changes or makes files then asks whether to go on. */
export async function catchSlips(call: Call<Flags>, parsed: Parsed): Promise<void> {
  const { flags, task, output } = call;
  const isChanging = mayChange(flags) && !task.dryRun;
  if ('where' in flags) await checkOperands(call, parsed);
  const doubts = [...parsed.doubts, ...(await doubtsAboutQuery(call))];
  const asks = isChanging && flags['yes'] !== true && doubts.some((doubt) => doubt.asks) && canAsk();
  for (const doubt of doubts) output.warn(doubt, asks);
  if (asks && !(await confirm('Go on all the same?', task.signal))) {
    task.signal.throwIfAborted();
    throw new UsageError({ cause: 'nothing was done' });
  }
}
