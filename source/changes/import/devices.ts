// Cameras, through gphoto2, and scanners, through scanimage.
import { writeFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { localTime } from '../../metadata/dates/wall-clock.js';
import { groupedBy } from '../../system/collections.js';
import { Failure } from '../../system/errors.js';
import { exists } from '../../system/files/files.js';
import { nameFromBytes } from '../../system/files/names.js';
import { runProgram } from '../../system/programs.js';
import type { Task } from '../../system/task.js';

/** A device is a port, such as `usb:001,004`, or else a model.  */
function cameraWords(device: string | undefined): string[] {
  if (device === undefined) return [];

  return [/^\w+:/.test(device) ? `--port=${device}` : `--camera=${device}`];
}

async function withRemedy(run: Promise<Buffer>, remedy: string): Promise<Buffer> {
  try {
    return await run;
  } catch (error) {
    throw error instanceof Failure ? new Failure({ remedy, ...error.problem }) : error;
  }
}

/** `%F` keeps a camera's folders apart, as names repeat between them. */
const withExtension = '--filename=./%F/%f.%C';

/** gphoto2 stops at a name that has no extension for `%C`. Then each folder is asked for in runs, by number. */
function requestsFor(listed: readonly string[]): string[][] {
  const hasExtension = (path: string | undefined): boolean => posix.basename(path ?? '').includes('.');
  if (listed.every(hasExtension)) return [['--get-all-files', withExtension]];
  return [...groupedBy(listed, (path) => posix.dirname(path))].flatMap(([folder, paths]) => {
    const starts = [...paths.keys()].filter(
      (at) => at === 0 || hasExtension(paths[at]) !== hasExtension(paths[at - 1]),
    );
    return starts.map((start, index) => {
      const end = starts[index + 1] ?? paths.length;
      return [
        `--folder=${folder}`,
        '--no-recurse',
        `--get-file=${start + 1}${end > start + 1 ? `-${end}` : ''}`,
        hasExtension(paths[start]) ? withExtension : '--filename=./%F/%f',
      ];
    });
  });
}

/** Copies all that is on a camera into a folder. Each file that it lists and does not hand over is a failure. */
export async function readCamera(device: string | undefined, folder: string, task: Task): Promise<void> {
  let saved = 0;
  task.progress('Reading the camera', saved);
  const onOutput = (text: string): void =>
    task.progress('Reading the camera', (saved += text.match(/^Saving file/gm)?.length ?? 0));
  const gphoto2 = (...words: string[]): Promise<Buffer> =>
    withRemedy(
      runProgram('gphoto2', [...cameraWords(device), ...words], {
        cwd: folder,
        signal: task.signal,
        onOutput,
      }),
      'Check that the camera is on and that no other program has it open; gphoto2 --auto-detect lists cameras',
    );
  const lines = nameFromBytes(await gphoto2('--quiet', '--list-files')).split('\n');
  const listed = lines.filter((line) => line.startsWith('/')).map((line) => posix.normalize(line));
  for (const words of requestsFor(listed)) {
    await gphoto2(...words, '--skip-existing').catch((error: unknown) => {
      if (!(error instanceof Failure)) throw error;
      task.fail({ ...error.problem, path: 'camera' });
    });
  }
  for (const path of listed.filter((one) => !exists(join(folder, one))))
    task.fail({
      path: `camera:${path}`,
      cause: 'the camera did not hand it over',
      remedy: 'Try again, or put its card in a reader',
    });
}

/** Scanners start in grey at a few dots an inch, and each driver has its own word for colour. */
function photoOptions(help: string, dpi: number): string[] {
  const modes = /^\s+--mode (.+?) \[/m.exec(help)?.[1]?.split('|') ?? [];
  const colour = modes.find((mode) => /colou?r/i.test(mode) && !/lineart|halftone/i.test(mode));
  return [
    ...(colour ? [`--mode=${colour}`] : []),
    ...(/^\s+--resolution /m.test(help) ? [`--resolution=${dpi}`] : []),
  ];
}

/** Scans one page into a folder. The file is named for the moment, which thereby becomes its date. */
export async function scanPage(
  device: string | undefined,
  dpi: number,
  folder: string,
  task: Task,
): Promise<void> {
  const chosen = ['--format=png', ...(device === undefined ? [] : [`--device-name=${device}`])];
  const remedy = 'Check that the scanner is on; scanimage -L lists scanners';
  const { signal } = task;
  task.progress('Scanning', 0, 100);
  const help = await withRemedy(runProgram('scanimage', [...chosen, '--all-options'], { signal }), remedy);
  const onMessage = (text: string): void => {
    const percent = [...text.matchAll(/Progress: (\d+)/g)].at(-1)?.[1];
    if (percent) task.progress('Scanning', Number(percent), 100);
  };
  const words = [...chosen, '--progress', ...photoOptions(help.toString(), dpi)];
  const picture = await withRemedy(runProgram('scanimage', words, { signal, onMessage }), remedy);
  const now = localTime(Date.now());
  await writeFile(join(folder, `scan-${now.replace(/[-:]/g, '').replace('T', '-')}.png`), picture);
}
