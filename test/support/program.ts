// Runs the built program, and the outside programs that check it.
import { execFileSync, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test } from 'vitest';
import { runInSharedProcess, sharedProcessIsBusy } from './in-process/shared-process.js';
import { isThorough } from './thorough.js';

export const cli = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** The program's environment. Node would spend 50 ms of each start on extra certificates. */
export const environment = (extra = {}) => ({ ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...extra });

function resultOf({ status, signal, out, err }) {
  const [stdout, stderr] = [out.toString(), err.toString()];
  return { status, signal, bytes: out, stdout, stderr, lines: stdout.split('\n').filter(Boolean) };
}

/** Starts tintype in a folder, in a process of its own. `finished` gives its status and output. */
export function launch(
  cwd,
  words,
  { env = {}, input = '', node = [], executable = process.execPath, program = cli, ...options } = {},
) {
  const child = spawn(executable, [...node, program, ...words], {
    cwd,
    env: environment(env),
    ...options,
  });
  const out = [];
  const err = [];
  child.stdout.on('data', (chunk) => out.push(chunk));
  child.stderr.on('data', (chunk) => err.push(chunk));
  child.stdin.on('error', () => undefined).end(input); // It need not read its input.
  const finished = new Promise((resolve) =>
    child.on('close', (status, signal) =>
      resolve(resultOf({ status, signal, out: Buffer.concat(out), err: Buffer.concat(err) })),
    ),
  );
  return { child, finished };
}

/** Options for a command that needs nothing special but a process of its own. */
export const inOwnProcess = {};

/**
 * `await tintype(folder, 'rotate', 'a.jpg')`. Commands share a process, which saves most of their time, unless the
 * run is thorough, they overlap, or the last argument is an object of options for `launch`.
 */
export function tintype(cwd, ...words) {
  const options = typeof words.at(-1) === 'object' ? words.pop() : undefined;
  if (options || isThorough || sharedProcessIsBusy()) return launch(cwd, words, options).finished;
  return runInSharedProcess(cli, cwd, words, environment()).then(resultOf);
}

/** Runs commands such as `'rotate a.jpg'` in turn. Each must succeed. */
export async function runEach(cwd, ...commands) {
  for (const words of commands) {
    const { status, stderr } = await tintype(cwd, ...words.split(' '));
    if (status !== 0) throw new Error(`"${words}" failed: ${stderr}`);
  }
}

/** `tintype` with `--json`, parsed. */
export async function json(cwd, command, ...words) {
  const { stdout, stderr } = await tintype(cwd, command, '--json', ...words);
  if (!stdout) throw new Error(`No JSON was printed: ${stderr}`);
  return JSON.parse(stdout);
}

const isInstalled = (program) =>
  process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, program)));

/** A test that runs only where a condition holds. TINTYPE_NO_SKIPS makes a skip a failure. */
export function testWhere(condition, reason) {
  if (condition) return test;
  return (title) =>
    test(title, ({ skip }) => {
      if (process.env.TINTYPE_NO_SKIPS) throw new Error(`This test may not be skipped, but ${reason}`);
      skip(reason);
    });
}

/** `testWith('exiftool')('title', async () => {})` */
export function testWith(...programs) {
  const missing = programs.filter((program) => !isInstalled(program));
  return testWhere(missing.length === 0, `${missing.join(' and ')} must be installed`);
}

/** A file's tags as exiftool reads them, with numbers left as numbers. */
export const exiftool = (path, ...words) =>
  JSON.parse(execFileSync('exiftool', ['-json', '-n', '-q', '-m', ...words, path]).toString())[0];
