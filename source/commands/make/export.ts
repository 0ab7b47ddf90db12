import prettyBytes from 'pretty-bytes';
import { outputFormat, resizeMode } from '../../pictures/output-formats.js';
import { UsageError } from '../../system/errors.js';
import { statOf } from '../../system/files/files.js';
import { quality } from '../../system/settings/table.js';
import { byteCount, photoSize, someText } from '../../system/settings/values.js';
import type { FileResult } from '../../system/task.js';
import { command, misuse, required } from '../framework/command.js';
import { changingFlags, choice, forceFlag, pathFlag, repeated, toggle, valued } from '../framework/flags.js';
import { selectionFor } from '../framework/operands.js';
import { photosAndOthers, printSharingReport, printablePath } from '../output/sharing-report.js';

const bytesIn = (files: readonly FileResult[]): number =>
  [...new Set(files.flatMap(({ outputs }) => outputs))].reduce(
    (sum, path) => sum + (statOf(path)?.size ?? 0),
    0,
  );

export default command({
  usage: 'PATH... --out DEST',
  operands: [0, Infinity],
  about: 'Copies are upright sRGB JPEGs, in the same tree, with their dates and without their location.',
  flags: {
    out: pathFlag(
      'DEST',
      'A folder, NAME.zip or NAME.zip.age; for one photo, also a file, or - for standard output',
    ),
    size: valued('N|WxH', photoSize, 'The most pixels; a photo is never enlarged'),
    mode: choice(resizeMode, 'Lie within the size (the default), be cropped to it, or be bordered to it'),
    format: choice(outputFormat, 'The file format (jpeg)'),
    quality: valued('1-100', quality, 'The quality (85)'),
    maxBytes: valued('SIZE', byteCount, 'The best picture under a size, such as 300kB'),
    email: toggle('A set that fits in one 20 MB message'),
    flat: toggle('All in one folder'),
    originals: toggle('A backup: every file as it is, and the originals of edited photos'),
    keepLocation: toggle('Keep where each was taken'),
    strip: toggle('Keep no metadata at all'),
    recipient: repeated('KEY', someText, 'Encrypt to an age public key, in place of a passphrase'),
    ...forceFlag,
    ...changingFlags,
  },
  examples: [
    ['export Iceland --size 1600 --out for-web', 'Smaller copies of an album'],
    ['export Iceland --where rating:5 --email --out best', 'A set to attach to one message'],
    ['export 2024 --originals --out 2024.zip.age', 'An encrypted backup, which import restores'],
    ['export DSC_0412.JPG --max-bytes 300kB --out - | wl-copy', 'One picture into a pipe'],
  ],
  async run(call) {
    const { flags, task, output } = call;
    const out = required(call, '--out', flags.out);
    if (out === '-' && flags.json)
      throw misuse('export', 'standard output can take the picture or --json, not both');
    if (out === '-' && process.stdout.isTTY) {
      throw new UsageError({
        cause: "a picture's bytes would garble the terminal",
        remedy: 'Pipe them on, or use tintype show',
      });
    }
    const [selection, { exportPhotos }] = await Promise.all([
      selectionFor(call, 'changes'),
      import('../../sharing/export/export.js'),
    ]);
    const passphrase = async (): Promise<string> => {
      output.clearProgress();
      return (await import('../framework/prompts.js')).askPassphrase({
        confirm: true,
        signal: task.signal,
      });
    };
    const options = {
      ...flags,
      out: out === '-' ? process.stdout : out,
      recipients: flags.recipient,
      passphrase,
    };
    const report = await exportPhotos(selection, options, task);
    if (out === '-') return;
    printSharingReport(call, report, {
      did: 'Exported',
      would: 'export',
      what: (files) =>
        photosAndOthers(selection, files) + (task.dryRun ? '' : ` (${prettyBytes(bytesIn(files))})`),
      where: `to ${printablePath(call, out)}`,
    });
  },
});
