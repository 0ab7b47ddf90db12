// Stands in for the rsync of macOS. It does what openrsync's source does differently, and leaves the rest to the real one.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

function refuse(status, ...lines) {
  console.error(lines.map((line) => `rsync(${process.pid}): error: ${line}`).join('\n'));
  process.exit(status);
}

function translated(word) {
  const [, option, value] = /^--([\w-]+)=(.*)/s.exec(word) ?? [];
  if (option === 'chmod') {
    const clauses = value.split(',');
    if (!clauses.every((clause) => /^[DF]?[augo]*[-+=][rstwxX]*$/.test(clause)))
      refuse(1, `${word}: invalid argument`);
    // Each `=` forgets the clauses before it.
    const last = clauses.findLastIndex((clause) => clause.includes('='));
    return `--chmod=${clauses.slice(Math.max(last, 0)).join()}`;
  }
  if (option !== 'include-from') return word;
  // A dash is a file's name, and a line's `+ ` or `- ` is part of its pattern.
  if (!existsSync(value)) refuse(1, `open: ${value}: No such file or directory`);
  const lines = readFileSync(value, 'utf8').split('\n').filter(Boolean);
  return lines.map((line) => `--filter=+ ${line}`);
}

const words = process.argv.slice(2);
const source = words.at(-2);
if (!existsSync(source)) {
  const consequences = ['flist_gen', 'rsync_sender', 'unexpected end of file', 'io_read_blocking'];
  refuse(23, `${source}: (l)stat: No such file or directory`, ...consequences);
}
const env = { ...process.env, PATH: process.env.REAL_PATH };
process.exit(spawnSync('rsync', words.flatMap(translated), { env, stdio: 'inherit' }).status);
