// Cameras, through gphoto2, and scanners, through scanimage.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { localTime } from '../../metadata/dates.js';
import { Failure } from '../../system/errors.js';
import { runProgram } from '../../system/programs.js';
import type { Task } from '../../system/task.js';

/** A device is a port, such as `usb:001,004`, or else a model. A folder is read by a driver that is never detected. */
function cameraWords(device: string | undefined): string[] {
  if (device === undefined) return [];
  if (device.startsWith('disk:')) return ['--camera=Directory Browse', `--port=${device}`];
  return [/^\w+:/.test(device) ? `--port=${device}` : `--camera=${device}`];
}

async function withRemedy(run: Promise<Buffer>, remedy: string): Promise<Buffer> {
  try {
    return await run;
  } catch (error) {
    throw error instanceof Failure ? new Failure({ remedy, ...error.problem }) : error;
  }
}

/** Copies all that is on a camera into a folder. `%F` keeps its folders apart, as names repeat between them. */
export async function readCamera(device: string | undefined, folder: string, task: Task): Promise<void> {
  let saved = 0;
  task.progress('Reading the camera', saved);
  const words = [...cameraWords(device), '--get-all-files', '--filename=./%F/%f.%C', '--skip-existing'];
  const onOutput = (text: string): void =>
    task.progress('Reading the camera', (saved += text.match(/^Saving file/gm)?.length ?? 0));
  await withRemedy(
    runProgram('gphoto2', words, { cwd: folder, signal: task.signal, onOutput }),
    'Check that the camera is on and that no other program has it open; gphoto2 --auto-detect lists cameras',
  );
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
