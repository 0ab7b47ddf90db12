// Spoils a command at each of its operations on the disk in turn, and checks that nothing is lost.
import { cpSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { undo } from '../../source/changes/operations/undo.js';
import { withFaults } from '../support/faults/with-faults.js';
import { checksum, filesIn, folderWith, snapshot } from '../support/folders.js';
import { quietTask } from '../support/in-process/task.js';
import { picture, xmpPacket } from '../support/pictures.js';
import { pick, runs, sample } from '../support/thorough.js';

const shot = (seed) => picture({ taken: '2019:06:01 12:00:00', seed, width: 24, height: 16 });

/** Commands to run first, then the one to spoil. `drive` acts as another file system, with no hard links. */
const scenarios = [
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

/** Each spoils so many of a command's operations, one at a time. The seed picks which. */
const spoilers = [
  {
    plan: { fault: 'kill' },
    times: runs({ quick: 1, thorough: Infinity }),
    check: ({ signal }, where) => expect(signal, where).toBe('SIGKILL'),
  },
  {
    plan: { fault: 'ENOSPC', lasting: true },
    times: runs({ quick: 1, thorough: 1 }),
    check({ status, stderr }, where) {
      expect(stderr, where).not.toContain('TINTYPE_DEBUG');
      expect(stderr.includes('the disk is full'), `${where}\n${stderr}`).toBe(status === 1);
    },
  },
  { plan: { fault: 'EIO' }, times: runs({ quick: 1, thorough: 1 }) },
];

function trialsAmong(calls, title) {
  const all = calls.map((_, index) => index + 1);
  return spoilers.flatMap(({ times, ...spoiler }) =>
    pick(all, times, `${title} ${spoiler.plan.fault}`).map((at) => ({ ...spoiler, at })),
  );
}

test.for(sample(scenarios, 4, 'changes'))(
  '%s: after a kill, a full disk or an error, nothing is lost and undo works',
  async ([title, lines]) => {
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

    for (const { plan, check, at } of sample(trialsAmong(calls, title), 2, title)) {
      const where = `${plan.fault} at ${at}: ${calls[at - 1]}`;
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
  },
);
