// Spoils a command at each of its operations on the disk in turn, and checks that nothing is lost.
import { cpSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { undo } from '../../source/changes/undo.js';
import { quietTask } from './engine.js';
import { withFaults } from './faults.js';
import { checksum, filesIn, folderWith, snapshot } from './folders.js';
import { picture, xmpPacket } from './pictures.js';

const shot = (seed) => picture({ taken: '2019:06:01 12:00:00', seed, width: 24, height: 16 });

/** Commands to run first, then the one to spoil. `drive` acts as another file system, with no hard links. */
export const scenarios = [
  ['rotate A'],
  ['rotate drive/c.jpg'],
  ['edit A/a.jpg --pad 1'],
  ['edit A/a.jpg --pad 1', 'revert A/a.jpg'],
  ['set A --rating 3'],
  ['create B/C'],
  ['rename A/a.jpg A'],
  ['move A/a.jpg --into B'],
  ['move A --into drive'],
  ['copy A/a.jpg --into B'],
  ['delete A/a.jpg A/b.jpg'],
  ['delete A/a.jpg', 'trash --restore A/a.jpg'],
  ['import drive --into A'],
  ['import drive --into A --move'],
  ['rotate A', 'undo'],
  ['move A/a.jpg --into drive', 'undo'],
  ['set A --rating 3', 'undo', 'redo'],
].map((lines) => [lines.join(', then '), lines]);

const everyFile = (folder) =>
  readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
const checksums = (folder, names) => names.map((name) => checksum(join(folder, name)));

/** `most` picks that many operations, by the seed. `check` is given each spoiled run, and its folder. */
export async function sweep(lines, plan, { most = Infinity, check } = {}) {
  const place = await folderWith({
    'home/config/config.json': '{ "jobs": 1 }',
    'photos/A/a.jpg': shot(0),
    'photos/A/a.jpg.xmp': xmpPacket(),
    'photos/A/b.jpg': shot(1),
    'photos/drive/held.jpg': shot(1),
    'photos/drive/c.jpg': shot(2),
  });
  const [folder, saved] = [join(place, 'photos'), await folderWith()];
  process.env.TINTYPE_HOME = join(place, 'home');
  const run = (line, faults) =>
    withFaults(folder, line.split(' '), { ...faults, drive: join(folder, 'drive') });
  // Times are copied to the millisecond, so the start is itself a copy.
  const copy = (from, to) => {
    rmSync(to, { recursive: true });
    cpSync(from, to, { recursive: true, preserveTimestamps: true });
  };
  copy(place, saved);
  copy(saved, place);
  const [start, originals] = [snapshot(folder), checksums(folder, filesIn(folder))];
  for (const line of lines.slice(0, -1)) await run(line);
  const whole = new Set(checksums(folder, everyFile(folder)));
  copy(place, saved);
  const { calls, status } = await run(lines.at(-1));
  expect(status).toBe(0);
  for (const sum of checksums(folder, filesIn(folder))) whole.add(sum);

  const all = calls.map((_, index) => index + 1);
  const count = Math.min(all.length, process.env.TINTYPE_RUNS ? Infinity : most);
  for (const at of fc.sample(fc.subarray(all, { minLength: count, maxLength: count }), 1)[0]) {
    const where = `at ${at}: ${calls[at - 1]}`;
    copy(saved, place);
    const result = await run(lines.at(-1), { ...plan, at });
    const shown = filesIn(folder).filter((name) => !name.includes('.tintype-'));
    expect(checksums(folder, everyFile(folder)), where).toEqual(expect.arrayContaining(originals));
    expect(
      shown.filter((name) => !whole.has(checksum(join(folder, name)))),
      where,
    ).toEqual([]);
    await check?.(result, where);
    const task = quietTask();
    for (let report; (report = await undo(undefined, task)).change;) {
      expect(
        report.files.filter((file) => file.status !== 'done'),
        where,
      ).toEqual([]);
    }
    // Where the drive refuses to remove a spare copy, it stays, under a hidden name.
    if (plan.fault === 'EIO' && calls[at - 1].endsWith('.gone'))
      rmSync(calls[at - 1].slice(3), { recursive: true });
    expect(snapshot(folder), where).toEqual(start);
  }
}
