// A private SSH server on loopback, for the length of one test.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { folderWith } from '../folders.js';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

const asOptions = (settings) =>
  Object.entries(settings).flatMap(([name, value]) => ['-o', `${name}=${value}`]);

/** Gives the client's command without its destination, and the destination. */
export async function startSshd() {
  const folder = await folderWith();
  const [hostKey, userKey] = [join(folder, 'host'), join(folder, 'user')];
  for (const key of [hostKey, userKey])
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', key]);
  // Run by root, sshd needs the folder that its system service would have made.
  if (process.getuid() === 0) mkdirSync('/run/sshd', { recursive: true, mode: 0o755 });
  const port = await freePort();
  const program = execFileSync('sh', ['-c', 'command -v sshd']).toString().trim();
  const settings = {
    ListenAddress: `127.0.0.1:${port}`,
    HostKey: hostKey,
    AuthorizedKeysFile: `${userKey}.pub`,
    AuthenticationMethods: 'publickey',
    PidFile: 'none',
    StrictModes: 'no',
  };
  const server = spawn(program, ['-D', '-e', '-f', '/dev/null', ...asOptions(settings)]);
  onTestFinished(() => void server.kill());
  await new Promise((resolve, reject) => {
    let log = '';
    server.stderr.on('data', (chunk) => (log += chunk).includes('listening') && resolve(undefined));
    server.on('exit', () => reject(new Error(`sshd did not start: ${log}`)));
  });
  const client = {
    Port: port,
    IdentityFile: userKey,
    IdentitiesOnly: 'yes',
    IdentityAgent: 'none',
    UserKnownHostsFile: join(folder, 'known'),
    StrictHostKeyChecking: 'accept-new',
    BatchMode: 'yes',
    LogLevel: 'ERROR',
  };
  return {
    ssh: ['ssh', '-F', '/dev/null', ...asOptions(client)],
    destination: `${userInfo().username}@127.0.0.1`,
  };
}
