// A private CUPS server with one PDF printer, called Desk, for the length of one test.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';

const patience = { timeout: 30_000 };

/** `printed` waits for the queue to empty, and gives the file that the printer was sent. */
export async function startCupsd() {
  // Run by root, its filters run as another user, who can't enter the tests' own folder.
  const folder = mkdtempSync(join(tmpdir(), 'tintype-cups-'));
  chmodSync(folder, 0o755);
  const at = (name) => join(folder, name);
  // Without a system bus, nothing looks for printers on the network.
  const env = {
    CUPS_SERVER: at('socket'),
    DBUS_SYSTEM_BUS_ADDRESS: `unix:path=${at('no-bus')}`,
    HOME: folder,
  };
  const places = {
    ServerRoot: '',
    RequestRoot: 'spool',
    TempDir: 'spool/tmp',
    StateDir: 'state',
    CacheDir: 'cache',
    ErrorLog: 'log',
    AccessLog: 'log',
    PageLog: 'log',
    Printcap: 'printcap',
  };
  for (const name of [places.TempDir, places.StateDir, places.CacheDir])
    mkdirSync(at(name), { recursive: true });
  const lines = Object.entries(places).map(([setting, name]) => `${setting} ${at(name)}\n`);
  writeFileSync(at('cups-files.conf'), `FileDevice Yes\n${lines.join('')}`);
  writeFileSync(
    at('cupsd.conf'),
    `Listen ${env.CUPS_SERVER}\nBrowsing No\n<Policy default>\n<Limit All>\nOrder deny,allow\n</Limit>\n</Policy>\n`,
  );
  const options = { env: { ...process.env, ...env }, stdio: 'pipe' };
  const server = spawn('cupsd', ['-f', '-c', at('cupsd.conf'), '-s', at('cups-files.conf')], options);
  const ended = once(server, 'exit');
  onTestFinished(async () => {
    server.kill();
    await ended;
    rmSync(folder, { recursive: true, force: true });
  });
  const ask = (program, ...words) =>
    execFileSync(program, words, { ...options, env: { ...options.env, LC_ALL: 'C' } }).toString();
  await expect.poll(() => ask('lpstat', '-r'), patience).toContain('is running');
  const driver = '/usr/share/ppd/cupsfilters/Generic-PDF_Printer-PDF.ppd';
  ask('lpadmin', '-p', 'Desk', '-E', '-v', `file://${at('printed')}`, '-P', driver);
  const printed = async () => {
    await expect.poll(() => ask('lpstat', '-o'), patience).toBe('');
    return at('printed');
  };
  return { env, printed };
}
