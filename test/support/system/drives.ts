// Real drives to test on. Mounting takes root, and exFAT a loop device and FUSE, so elsewhere these tests are skipped.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, test } from 'vitest';
import { folderWith } from '../folders.js';

const run = (program, ...words) => execFileSync(program, words, { stdio: 'pipe' }).toString().trim();
const works = (script) => spawnSync('sh', ['-c', script]).status === 0;

export const canMount = works('unshare --mount mount -t tmpfs none /mnt');
export const testOnMounts = test.skipIf(!canMount);
export const testOnExfat = test.skipIf(
  !canMount ||
    !existsSync('/dev/fuse') ||
    !works('command -v mount.exfat-fuse && test -b "$(losetup --find)"'),
);

/** Gives the function that unmounts it, which is also done when the test ends. */
function mount(at, program, ...words) {
  mkdirSync(at, { recursive: true });
  run(program, ...words, at);
  const unmount = () => spawnSync('umount', ['--lazy', at]);
  onTestFinished(unmount);
  return unmount;
}

export const bindMount = (folder, at) => mount(at, 'mount', '--bind', folder);

export const smallDrive = (at, size = '1m') =>
  mount(at, 'mount', '-t', 'tmpfs', '-o', `size=${size}`, 'none');

export async function exfatDrive(at) {
  const image = join(await folderWith({ image: '' }), 'image');
  truncateSync(image, 16 << 20);
  run('mkfs.exfat', image);
  const device = run('losetup', '--find', '--show', image);
  try {
    return mount(at, 'mount.exfat-fuse', device);
  } finally {
    // It is let go once nothing uses it.
    run('losetup', '--detach', device);
  }
}

/** Takes all the room that is left on a small drive. */
export function fillUp(folder) {
  try {
    writeFileSync(join(folder, '.filler'), Buffer.alloc(8 << 20));
  } catch (error) {
    if (error.code === 'ENOSPC') return;
  }
  throw new Error('The drive did not fill up');
}
