// Runs one command after another in a process that is kept for them: see host.js.
import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';

const endMark = randomUUID();
const ending = new RegExp(`${endMark}(\\d+)\\n$`);

function startHost(cli, env) {
  const child = fork(new URL('host.js', import.meta.url), [cli, endMark], {
    env,
    execArgv: [],
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  return { child, closed: once(child, 'close') };
}

/** What a stream gives up to the host's mark, which has the status, or else up to its end. */
const outputOf = (stream) =>
  new Promise((resolve) => {
    let text = '';
    const finish = () => {
      stream.off('data', add).off('end', finish);
      resolve({ bytes: Buffer.from(text.replace(ending, ''), 'latin1'), status: ending.exec(text)?.[1] });
    };
    const add = (chunk) => ending.test((text += chunk.toString('latin1'))) && finish();
    stream.on('data', add).on('end', finish);
  });

let host;
let isBusy = false;

export const sharedProcessIsBusy = () => isBusy;

export async function runInSharedProcess(cli, cwd, words, env) {
  if (!host?.child.connected) host = startHost(cli, env);
  const { child, closed } = host;
  isBusy = true;
  try {
    child.send({ cwd, words, env });
    const [out, err] = await Promise.all([child.stdout, child.stderr].map(outputOf));
    const [status, signal] = out.status ? [Number(out.status), null] : await closed;
    return { status, signal, out: out.bytes, err: err.bytes };
  } finally {
    isBusy = false;
  }
}
