// Runs one command: parses its words, gives it a task, and turns whatever happens into an exit status.
import { hasUnfinishedChange } from '../../changes/journal/folder.js';
import { Failure, UsageError, errorCode, explain, isAbort, isExplained } from '../../system/errors.js';
import { isFolder, isWithin } from '../../system/files/files.js';
import { loadSettings } from '../../system/settings/settings.js';
import type { Task } from '../../system/task.js';
import { Output } from '../output/output.js';
import { type Call, type Command, misuse } from './command.js';
import { type Flags, commonFlags } from './flags.js';
import { parse, type Parsed } from './parse.js';
import { catchTypos, isTakenOnTrust } from './typos.js';

export const exitStatus = { failed: 1, misused: 2, interrupted: 130 };

/** The first signal lets the file in hand be finished. The journal makes it safe for a second to end all at once. */
function abortOnSignals(controller: AbortController): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      if (controller.signal.aborted && signal !== 'SIGHUP') process.exit(exitStatus.interrupted);
      controller.abort();
    });
  }
  // Once its terminal has gone, Node aborts as it exits, failing to reset it. Dying of the signal comes first.
  process.once('SIGHUP', () =>
    process.once('exit', () => process.removeAllListeners('SIGHUP').kill(process.pid, 'SIGHUP')),
  );
}

const flagsOf = (command: Command): Flags => ({ ...command.flags, ...commonFlags });

async function callFor(
  name: string,
  command: Command,
  { values, operands }: Parsed,
  output: Output,
  signal: AbortSignal,
): Promise<Call<Flags>> {
  const table = flagsOf(command);
  const [least, most] = command.operands;
  if (operands.length < least || operands.length > most) {
    throw misuse(
      name,
      `${name} takes ${command.usage || 'no more words'}${operands.length > most ? `, but was also given "${operands[most] ?? ''}"` : ''}`,
    );
  }
  for (const [flag, value] of Object.entries(values)) {
    if (table[flag]?.isPath && typeof value === 'string' && value !== '-')
      values[flag] = output.locate(value);
  }
  const flags = values as Call<Flags>['flags'];
  output.quiet = flags.quiet;
  const { library } = flags;
  // A library may be made by the command that first puts something into it.
  const isToBeMade = (folder: string): boolean =>
    typeof flags['into'] === 'string' && isWithin(flags['into'], folder);
  if (
    library !== undefined &&
    !isFolder(library) &&
    !isToBeMade(library) &&
    !(await isTakenOnTrust(library, flags))
  )
    throw new UsageError({
      path: library,
      cause: '--library names no folder',
      remedy: 'Check the name, and that its drive is connected',
    });
  const settings = loadSettings((problem) => output.warn(problem), command.withoutSettings ? {} : undefined);
  const task: Task = {
    settings,
    jobs: typeof flags['jobs'] === 'number' ? flags['jobs'] : settings.jobs,
    dryRun: flags['dryRun'] === true,
    library,
    signal,
    progress: (activity, done, total) => output.progress(activity, done, total),
    warn: (problem) => output.warn(problem),
    fail: (problem) => output.fail(problem),
  };
  return { name, flags, operands, task, output };
}

export function complain(output: Output, error: unknown): number {
  const problem = explain(error);
  const remedy = 'This may be a fault in tintype; run it again with TINTYPE_DEBUG=1 for the details';
  output.error(isExplained(error) ? problem : { remedy, ...problem });
  if (error instanceof Failure && 'pointer' in error)
    process.stderr.write(`${String(error.pointer).replace(/^/gm, '  ')}\n`);
  if (process.env['TINTYPE_DEBUG']) console.error(error);
  return error instanceof UsageError ? exitStatus.misused : exitStatus.failed;
}

export async function run(name: string, command: Command, words: string[]): Promise<number> {
  const output = new Output();
  const controller = new AbortController();
  let readerLeft = false as boolean;
  process.stdout.on('error', (error) => {
    // A reader such as `head` has had enough, which is no failure.
    if (errorCode(error) === 'EPIPE') readerLeft = true;
    else output.error(explain(error, 'standard output'));
  });
  try {
    const parsed = await parse(words, flagsOf(command), name);
    const call = await callFor(name, command, parsed, output, controller.signal);
    if (!command.interactive) abortOnSignals(controller);
    await catchTypos(call, parsed);
    if (!call.task.dryRun && call.flags['readOnly'] !== true && hasUnfinishedChange()) {
      await (await import('../../changes/journal/recover.js')).recoverIfIdle(call.task);
    }
    await command.run(call);
  } catch (error) {
    if (!isAbort(error) && !(readerLeft || errorCode(error) === 'EPIPE')) return complain(output, error);
  } finally {
    output.clearProgress();
    await new Promise((flushed) => process.stdout.write('', () => setImmediate(flushed)));
  }
  if (controller.signal.aborted) output.note('Interrupted.');
  return controller.signal.aborted ? exitStatus.interrupted : output.status;
}
