import { createInterface } from 'node:readline/promises';
import { discMedia, discModes } from '../../sharing/disc/volumes.js';
import { oneOf, someText } from '../../system/settings/values.js';
import { tableLines } from '../../system/text/columns.js';
import { printable } from '../../system/text/text.js';
import { type Call, command, required } from '../framework/command.js';
import { changingFlags, choice, forceFlag, pathFlag, toggle, valued } from '../framework/flags.js';
import { selectionFor } from '../framework/operands.js';
import { photosAndOthers, printSharingReport, printablePath } from '../output/sharing-report.js';

async function printDrives({ flags, output }: Call): Promise<void> {
  const drives = await (await import('../../sharing/disc/xorriso.js')).listDrives();
  if (flags.json) {
    output.json(drives);
    return;
  }
  output.lines(tableLines(drives.map(({ device, name }) => [printable(device), printable(name)])));
  if (drives.length === 0)
    output.note('No drives found. One that is in use, or that you may not write to, is not listed.');
}

async function askForDisc({ task, output }: Call, number: number, total: number): Promise<void> {
  output.clearProgress();
  const editor = createInterface({ input: process.stdin, terminal: false, signal: task.signal });
  process.stderr.write(`Put in a blank disc for number ${number} of ${total}, then press Enter. `);
  const { done } = await editor[Symbol.asyncIterator]().next();
  editor.close();
  if (done) throw new DOMException('No disc was put in', 'AbortError');
}

export default command({
  usage: 'PATH... (--out FILE.iso | --device DRIVE)',
  operands: [0, Infinity],
  about: 'What is too large for one is split into volumes in date order, and each is read back and checked.',
  flags: {
    out: pathFlag('FILE.iso', 'Save an image'),
    device: valued('DRIVE', someText, 'Burn a blank disc in this drive'),
    devices: toggle('List the drives'),
    mode: choice(
      oneOf(...discModes),
      'Every file, checksums and a gallery (the default), or just the pictures',
    ),
    media: choice(oneOf(...discMedia), 'The size of a volume; by default a DVD, or the disc in the drive'),
    ...forceFlag,
    ...changingFlags,
  },
  examples: [
    ['disc 2024 --out 2024.iso', 'An archive, on as many DVD images as it takes'],
    ['disc Wedding --mode copy --device /dev/sr0', 'Just the pictures, for a television or a print shop'],
  ],
  async run(call) {
    const { flags, task } = call;
    if (flags.devices) return printDrives(call);
    const destination = required(call, '--out FILE.iso or --device DRIVE', flags.out ?? flags.device);
    const [selection, { makeDisc }] = await Promise.all([
      selectionFor(call, 'changes'),
      import('../../sharing/disc/disc.js'),
    ]);
    const nextDisc = process.stdin.isTTY
      ? (number: number, total: number) => askForDisc(call, number, total)
      : undefined;
    const { volumes, ...report } = await makeDisc(selection, { ...flags, nextDisc }, task);
    const made = [...new Set(report.files.flatMap(({ outputs }) => outputs))].map((path) =>
      printablePath(call, path),
    );
    const discs = `${volumes === 1 ? 'the disc' : `${volumes} discs`} in ${printablePath(call, destination)}`;
    printSharingReport(call, report, {
      ...(flags.out
        ? { did: 'Wrote and verified', would: 'write' }
        : { did: 'Burnt and verified', would: 'burn' }),
      what: (files) => photosAndOthers(selection, files),
      where: flags.out ? `in ${made.join(', ')}` : `on ${discs}`,
    });
  },
});
