// Loaded before the program and each of its threads: holds a change still as it puts the file named STALL_AT in place,
// until a hang-up or SIGUSR2 comes. That gives a test the middle of a change, for as long as it needs.
import { existsSync, promises, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

const { rename } = promises;
const inHome = (name) => join(process.env.TINTYPE_HOME, name);

// Only the main thread hears signals. The program has its turn to hear one before the change goes on.
for (const signal of ['SIGHUP', 'SIGUSR2'])
  process.once(signal, () => setImmediate(() => writeFileSync(inHome('released'), '')));

promises.rename = async (from, to) => {
  if (String(to) === process.env.STALL_AT) {
    writeFileSync(inHome('stalled'), String(process.pid));
    while (!existsSync(inHome('released'))) await delay(20);
  }
  return rename(from, to);
};
syncBuiltinESMExports();
