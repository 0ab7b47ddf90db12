import manifest from '../../package.json' with { type: 'json' };
import { styleFor } from './output/style.js';
import { commands } from './table.js';

const print = (text: string): Promise<number> =>
  new Promise((done) => process.stdout.write(`${text}\n`, () => done(0)));

/** The flags that may stand before the command's name and take the next word for their value. */
const valuedFlags = ['--library', '--jobs', '--graphics', '--blocks'];

/** A word that is neither a command nor a path is more likely a typo than a missing folder. */
async function refuseIfMistyped(word: string): Promise<number | undefined> {
  const [{ exists }, { locate }] = await Promise.all([
    import('../system/files/files.js'),
    import('../system/files/identity.js'),
  ]);
  if (/[/\\]/.test(word) || exists(locate(word))) return undefined;
  const [{ nearest }, { UsageError }, { Output }, { complain }] = await Promise.all([
    import('../system/text/nearest.js'),
    import('../system/errors.js'),
    import('./output/output.js'),
    import('./framework/run.js'),
  ]);
  const guess = nearest(
    word,
    commands.map(({ name }) => name),
  );
  const remedy = guess ? `The nearest command is ${guess}` : 'See the commands with tintype --help';
  return complain(
    new Output(),
    new UsageError({ cause: `there is no command or folder called "${word}"`, remedy }),
  );
}

/** Gives the exit status. */
export async function main(typed: string[]): Promise<number> {
  // With nobody left to tell, as after a hang-up, the work in hand is still finished.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  const words = typed[0] === 'help' ? [...typed.slice(1), '--help'] : typed;
  const beforeOperands = words.includes('--') ? words.slice(0, words.indexOf('--')) : words;
  const at = beforeOperands.findIndex(
    (word, index) => !word.startsWith('-') && !valuedFlags.includes(words[index - 1] ?? ''),
  );
  const named = commands.find(({ name }) => name === words[at]);
  const wantsHelp = beforeOperands.includes('--help') || beforeOperands.includes('-h');

  if (beforeOperands.includes('--version')) return print(manifest.version);
  const refusal = !named && words[at] ? await refuseIfMistyped(words[at]) : undefined;
  if (refusal) return refusal;
  const row = named ?? commands.find(({ name }) => name === 'browse');
  if (!row || (wantsHelp && !named))
    return print((await import('./framework/help.js')).overview(styleFor(process.stdout)));
  if (!wantsHelp && (row.name === 'tree' || row.name === 'list' || row.name === 'search'))
    return (await import('./quick-start.js')).startQuickly(row.name, words.toSpliced(at, 1));
  const [{ default: command }, { run }] = await Promise.all([row.load(), import('./framework/run.js')]);
  if (wantsHelp)
    return print((await import('./framework/help.js')).helpFor(row.name, command, styleFor(process.stdout)));
  return run(row.name, command, named ? words.toSpliced(at, 1) : words);
}
