import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith } from '../folders.js';
import { launch } from '../program.js';

const injector = new URL('inject.js', import.meta.url).href;

/** Runs the built program under inject.js, which describes `plan`. Adds `calls`: the file operations that it made. */
export async function withFaults(cwd, words, plan = {}, options = {}) {
  const log = join(await folderWith({ log: '' }), 'log');
  const env = { ...options.env, FAULT_PLAN: JSON.stringify({ ...plan, log }) };
  const result = await launch(cwd, words, { ...options, env, node: ['--import', injector] }).finished;
  return { ...result, calls: readFileSync(log, 'utf8').split('\n').filter(Boolean) };
}
