// Catches what was most likely mistyped, before a command does anything.
import type { Selection } from '../../library/selection.js';
import { formatOfName } from '../../metadata/formats.js';
import { UsageError } from '../../system/errors.js';
import { exists, unlessRefused } from '../../system/files/files.js';
import { Identities, locate } from '../../system/files/identity.js';
import type { Doubt } from '../../system/settings/values.js';
import { quotedForShell } from '../../system/text/text.js';
import type { Call } from './command.js';
import type { Flags } from './flags.js';
import type { Parsed } from './parse.js';

function absentAmong(paths: readonly string[]): string[] {
  const identities = new Identities();
  return paths.filter(
    (word) =>
      word !== '' &&
      !/^\w+:\/\//.test(word) &&
      unlessRefused(() => exists(word) || exists(locate(word, identities))) === false,
  );
}

const isPlainWord = (word: string): boolean =>
  /^[(*]|^\/[^/]+\/$/.test(word) || (!/[/\\]/.test(word) && !formatOfName(word));

/** Operands that name nothing, and look as if they had slipped out of a query for want of quotes. */
async function straysAmong(paths: readonly string[], afterQuery: readonly string[]): Promise<string[]> {
  const absent = absentAmong(paths);
  if (absent.length === 0) return [];
  const { isQueryWord } = await import('../../library/query/terms.js');
  return absent.filter((word) => isQueryWord(word) || (afterQuery.includes(word) && isPlainWord(word)));
}

/** With `--cached`, a folder that the index knows need not be there. */
export const isTakenOnTrust = async (folder: string, flags: Call<Flags>['flags']): Promise<boolean> =>
  flags['cached'] === true && (await import('../../library/library.js')).isIndexed(folder);

/** `duplicates` only reads, unless it merges. */
const mayChange = (flags: Call<Flags>['flags']): boolean => 'dryRun' in flags && flags['merge'] !== false;

async function checkOperands(
  { name, flags, operands, output }: Call<Flags>,
  { after }: Parsed,
): Promise<void> {
  const isSearch = name === 'search';
  const absent = await straysAmong(
    operands.slice(isSearch ? 1 : 0),
    isSearch ? operands : (after['where'] ?? []),
  );
  const strays: string[] = [];
  for (const word of absent) if (!(await isTakenOnTrust(output.locate(word), flags))) strays.push(word);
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

/** As in `--caption Our first day`, where the last two words are taken for paths. */
function doubtsAboutTexts({ flags }: Call<Flags>, { after }: Parsed): Doubt[] {
  return ['caption', 'tag', 'untag', 'title'].flatMap((name): Doubt[] => {
    const strays = absentAmong(after[name] ?? []).filter(isPlainWord);
    const start: unknown = [flags[name]].flat().at(-1);
    if (strays.length === 0 || typeof start !== 'string') return [];
    const remedy = `Several words need quotes: --${name} ${quotedForShell([start, ...strays].join(' '))}`;
    return [{ cause: `--${name} is just "${start}"`, remedy, asks: true }];
  });
}

/** Every command starts here, and few have anything to ask. */
const prompts = () => import('./prompts.js');

/** Warns of each doubt. On a terminal, a command that changes or makes files then asks whether to go on. */
async function raise(doubts: readonly Doubt[], { flags, task, output }: Call<Flags>): Promise<void> {
  const isChanging = mayChange(flags) && !task.dryRun;
  const asks =
    isChanging && flags['yes'] !== true && doubts.some((doubt) => doubt.asks) && (await prompts()).canAsk();
  if (asks) output.clearProgress();
  for (const doubt of doubts) output.warn(doubt, asks);
  if (asks && !(await (await prompts()).confirm('Go on all the same?', task.signal))) {
    task.signal.throwIfAborted();
    throw new UsageError({ cause: 'nothing was done' });
  }
}

export async function catchTypos(call: Call<Flags>, parsed: Parsed): Promise<void> {
  if ('where' in call.flags) await checkOperands(call, parsed);
  await raise([...parsed.doubts, ...doubtsAboutTexts(call, parsed), ...(await doubtsAboutQuery(call))], call);
}

/** For the typo that shows only once the photos have been read. */
export async function doubtExclusions(
  call: Call<Flags>,
  { photos, idleExclusions }: Selection,
): Promise<void> {
  if (!mayChange(call.flags) || photos.length === 0 || !idleExclusions) return;
  const doubts = idleExclusions().map((term) => ({
    cause: `no photo has ${term}, so that leaves none out`,
    remedy: 'Check its spelling',
    asks: true,
  }));
  await raise(doubts, call);
}
