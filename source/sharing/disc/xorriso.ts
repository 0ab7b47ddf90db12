// Images and drives, through xorriso.
import { resolve } from 'node:path';
import { Failure, UsageError } from '../../system/errors.js';
import { statOf } from '../../system/files/files.js';
import { nameToBytes } from '../../system/files/names.js';
import { runProgram } from '../../system/programs.js';
import type { Task } from '../../system/task.js';
import { sectorBytes } from './volumes.js';

export interface Volume {
  label: string;
  /** The most that its image can come to. */
  bytes: number;
  /** A file or folder on this computer, and its path on the disc. */
  entries: [source: string, name: string][];
}

export interface Drive {
  device: string;
  name: string;
}

/** Commands go through standard input, where there is no limit on their number, with every odd byte in octal. */
const quoted = (word: string): string =>
  `"${nameToBytes(word)
    .toString('latin1')
    .replace(/[^\w ./:=+-]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`)}"`;

async function xorriso(
  commands: readonly string[][],
  signal?: AbortSignal,
  onMessage?: (text: string) => void,
): Promise<string> {
  const input = commands.map((words) => `${words.map(quoted).join(' ')}\n`).join('');
  // By default it goes on after leaving a file out, and its last words are then not the cause.
  const strict = [
    '-no_rc',
    '-abort_on',
    'SORRY',
    '-backslash_codes',
    'in_double_quotes',
    '-local_charset',
    'UTF-8',
  ];
  let complaint: string | undefined;
  const listen = (text: string): void => {
    complaint ??= / : (?:SORRY|MISHAP|FAILURE|FATAL) : (.*)/.exec(text)?.[1];
    onMessage?.(text);
  };
  try {
    return (
      await runProgram('xorriso', [...strict, '-options_from_file', '-'], {
        input,
        signal,
        onMessage: listen,
      })
    ).toString();
  } catch (error) {
    signal?.throwIfAborted();
    throw complaint ? new Failure({ cause: `xorriso failed: ${complaint}` }) : error;
  }
}

/** Lines such as `0  -dev '/dev/sr0' rwrw-- :  'HL-DT-ST' 'BD-RE WH16NS40'`. */
export const drivesIn = (listing: string): Drive[] =>
  Array.from(
    listing.matchAll(/^\d+\s+-dev '(.+?)' .*?:\s+'(.*?)' '(.*)'/gm),
    ([, device = '', maker = '', model = '']) => ({
      device,
      name: `${maker.trim()} ${model.trim()}`,
    }),
  );

export async function listDrives(): Promise<Drive[]> {
  try {
    return drivesIn(await xorriso([['-devices']]));
  } catch (error) {
    if (String(error).includes('No drives found')) return [];
    throw error;
  }
}

/** xorriso takes any file or disk that holds no image for a blank disc, and would write over it. */
export function checkDriveName(device: string): void {
  const isImageFile = device.startsWith('stdio:');
  const path = resolve(device.replace(/^stdio:/, ''));
  const stats = statOf(path);
  if (isImageFile ? !stats || (stats.isFile() && stats.size === 0) : stats && path.startsWith('/dev/'))
    return;
  throw new UsageError({
    cause: isImageFile ? `${device} holds something already` : `there is no drive called "${device}"`,
    remedy: isImageFile
      ? 'Name a new or empty file'
      : 'See them with tintype disc --devices, or make an image with --out',
  });
}

/** The bytes that the disc in a drive can take. A disc with anything on it is refused, never erased. */
export async function blankSpace(device: string, signal: AbortSignal): Promise<number> {
  const report = await xorriso([['-outdev', device], ['-toc']], signal);
  const status = /^Media status : (.*)/m.exec(report)?.[1] ?? '';
  if (!status.startsWith('is blank')) {
    const cause = status.includes('not present') ? 'there is no disc in the drive' : 'the disc is not blank';
    throw new Failure({ path: device, cause, remedy: 'Put in a blank one' });
  }
  return Number(/(\d+) writable/.exec(report)?.[1] ?? Infinity) * sectorBytes;
}

/** Writes a volume to a drive, or to `stdio:FILE`, then reads it all back against its checksums. */
export async function writeVolume(
  { label, entries }: Volume,
  address: string,
  activity: string,
  task: Task,
): Promise<void> {
  const reporter = (word: string, pattern: RegExp) => {
    task.progress(word, 0, 100);
    return (text: string): void => {
      const percent = pattern.exec(text)?.[1];
      if (percent) task.progress(word, Math.floor(Number(percent)), 100);
    };
  };
  const writing = [
    ['-outdev', address],
    ['-volid', label],
    ['-rockridge', 'on'],
    ['-joliet', 'on'],
    ['-out_charset', 'UTF-8'],
    ['-compliance', 'iso_9660_level=3:joliet_long_names:joliet_long_paths:joliet_utf16'],
    ['-md5', 'on'],
    ['-close', 'on'],
    ...entries.map(([source, name]) => ['-map', source, `/${name}`]),
    // Whoever reads the disc will be another user.
    ['-uid', '0'],
    ['-gid', '0'],
    ['-find', '/', '-type', 'd', '-exec', 'chmod', '0755', '--'],
    ['-find', '/', '-type', 'f', '-exec', 'chmod', '0644', '--'],
    ['-commit_eject', 'none'],
  ];
  await xorriso(writing, task.signal, reporter(activity, /([\d.]+)%\s+(?:done|fifo)/));
  task.progress('Verifying', 0);
  await xorriso(
    [
      ['-md5', 'on'],
      ['-indev', address],
      ['-check_md5', 'FAILURE', '--'],
    ],
    task.signal,
  ).catch((error: unknown) => {
    if (!(error instanceof Failure)) throw error;
    throw new Failure({
      cause: `it did not read back as it was written (${error.message})`,
      remedy: 'Try again on another disc or drive',
    });
  });
  if (address.startsWith('stdio:')) return;
  // The disc is good, even in a drive that can't eject it.
  await xorriso(
    [
      ['-outdev', address],
      ['-eject', 'out'],
    ],
    task.signal,
  ).catch(() => undefined);
}
