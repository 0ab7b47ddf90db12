// Apart from the server, so that it can be imported without loading that and sharp.
import { hostname } from 'node:os';

/** Inside an SSH session, the address and port that the person came in by are known to work. */
export function tunnelTo(address: string, port: number): string {
  const [, , server = hostname(), sshPort = '22'] = process.env['SSH_CONNECTION']?.split(' ') ?? [];
  const user = process.env['USER'] ?? process.env['LOGNAME'];
  const forward = `${port}:${address.includes(':') ? `[${address}]` : address}:${port}`;
  return `ssh -L ${forward} ${sshPort === '22' ? '' : `-p ${sshPort} `}${user ? `${user}@` : ''}${server}`;
}
