// Loaded ahead of the built program, it makes this system act in some ways like another. The plan:
//   without         a pattern of the modules that can't be loaded
//   windows         say that this is Windows, and refuse what that refuses: to remove a file that SQLite has open,
//                   or to rename a folder above one that is watched
//   withoutRounds   let no timer of ten seconds or more go off, so that only a watch tells the browser of a change
import fs from 'node:fs';
import Module, { createRequire, syncBuiltinESMExports } from 'node:module';

const { without, windows, withoutRounds } = JSON.parse(process.env.OTHER_SYSTEM);
const failure = (code) => Object.assign(new Error(code), { code });

function wrap(owner, name, around) {
  const real = owner[name];
  owner[name] = function (...words) {
    return around(words, () => real.apply(this, words));
  };
}

if (without) {
  const isHidden = (name) => new RegExp(without).test(name);
  wrap(process, 'getBuiltinModule', ([name], real) => (isHidden(name) ? undefined : real()));
  wrap(Module, '_load', ([name], real) => {
    if (isHidden(name)) throw failure('MODULE_NOT_FOUND');
    return real();
  });
}

if (withoutRounds)
  wrap(globalThis, 'setTimeout', ([, delay], real) => (delay >= 10_000 ? real().close() : real()));

function openFiles() {
  return fs.readdirSync('/proc/self/fd').flatMap((number) => {
    const link = `/proc/self/fd/${number}`;
    return fs.existsSync(link) ? fs.readlinkSync(link) : [];
  });
}

if (windows) {
  // These pick their binaries by the platform.
  for (const name of ['sharp', 'libsql', '@napi-rs/xattr']) createRequire(process.argv[1])(name);
  Object.defineProperty(process, 'platform', { value: 'win32' });

  wrap(fs, 'rmSync', ([path], real) => {
    if (/\.sqlite/.test(path) && openFiles().includes(path)) throw failure('EBUSY');
    return real();
  });
  const watched = new Map();
  wrap(fs, 'watch', ([path], real) => {
    const watcher = real();
    // On Linux, Node makes a recursive watch out of plain ones.
    if (new Error().stack.includes('recursive_watch')) return watcher;
    watched.set(watcher, String(path));
    wrap(watcher, 'close', (_, close) => (watched.delete(watcher), close()));
    return watcher;
  });
  wrap(fs.promises, 'rename', async ([from], real) => {
    if ([...watched.values()].some((path) => path.startsWith(`${from}/`))) throw failure('EPERM');
    return real();
  });
  syncBuiltinESMExports();
}
