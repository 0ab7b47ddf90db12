// Loaded before the program and each of its threads: makes every blocking call on a file below SLOW_FOLDER wait, and
// notes in the file SLOW_LOG which thread made it.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { threadId } from 'node:worker_threads';

const { SLOW_FOLDER: folder, SLOW_LOG: log } = process.env;
const sleeper = new Int32Array(new SharedArrayBuffer(4));

for (const name of ['statSync', 'lstatSync', 'readdirSync', 'openSync', 'existsSync', 'readFileSync']) {
  const real = fs[name];
  fs[name] = (path, ...rest) => {
    if (String(path).startsWith(folder)) {
      fs.appendFileSync(log, `${threadId} ${name} ${path}\n`);
      Atomics.wait(sleeper, 0, 0, 3);
    }
    return real(path, ...rest);
  };
}
syncBuiltinESMExports();
