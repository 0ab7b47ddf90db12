// Loaded ahead of the built program, it counts the operations that alter the disk, and spoils one. The plan:
//   at, fault   at this operation, `kill` the program, send it a signal, or fail with an error code
//   lasting     and fail all later ones that need room, as a full disk does
//   vanish      or remove this file just before it
//   drive       a folder that acts as a drive of its own, with no hard links
//   watch       count the calls of this function instead
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { isMainThread } from 'node:worker_threads';

const { log, at, fault, lasting, vanish, drive, watch } = JSON.parse(process.env.FAULT_PLAN);
const { writeSync, unlinkSync } = fs;
const record = fs.openSync(log, 'a');
const needRoom = /^(writeFile|copyFile|appendFile|mkdir|link)/;
const failure = (code) => Object.assign(new Error(code), { code });
let count = 0;

function before(name, [first, second]) {
  writeSync(record, `${name} ${typeof first === 'string' ? first.replaceAll('\n', ' ') : ''}\n`);
  count++;
  if (count === at && vanish) unlinkSync(vanish);
  else if (count === at && /^(kill|SIG)/.test(fault))
    process.kill(process.pid, fault === 'kill' ? 'SIGKILL' : fault);
  else if (lasting ? count >= at && needRoom.test(name) : count === at) throw failure(fault);
  const [from, to] = [first, second].map((path) => String(path).startsWith(drive));
  if (name === 'rename' && from !== to) throw failure('EXDEV');
  if (name === 'link' && (from || to)) throw failure('EPERM');
}

function wrap(owner, name, isAsync) {
  const real = owner[name];
  const spoiled = function (...words) {
    before(name, words);
    return real.apply(this, words);
  };
  owner[name] = isAsync
    ? async function (...words) {
        return spoiled.apply(this, words);
      }
    : spoiled;
}

if (watch) wrap(fs, watch);
else if (isMainThread) {
  const handle = await fs.promises.open(log);
  wrap(Object.getPrototypeOf(handle), 'appendFile', true);
  await handle.close();
  for (const name of ['writeFileSync', 'rmSync']) wrap(fs, name);
  for (const name of ['writeFile', 'copyFile', 'appendFile', 'mkdir', 'link', 'rename', 'rm', 'rmdir'])
    wrap(fs.promises, name, true);
}
syncBuiltinESMExports();
