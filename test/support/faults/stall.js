// Loaded before the program: holds a change still as it puts the file named STALL_AT in place, until a hang-up or
// SIGUSR2 comes. That gives a test the middle of a change, for as long as it needs.
import { once } from 'node:events';
import { promises, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';

const { rename } = promises;

promises.rename = async (from, to) => {
  if (String(to) === process.env.STALL_AT) {
    const released = Promise.race([once(process, 'SIGHUP'), once(process, 'SIGUSR2')]);
    writeFileSync(join(process.env.TINTYPE_HOME, 'stalled'), String(process.pid));
    await released;
  }
  return rename(from, to);
};
syncBuiltinESMExports();
