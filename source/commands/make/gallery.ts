import { join } from 'node:path';
import { someText } from '../../system/settings/values.js';
import { done } from '../../system/task.js';
import { counted, grouped, printable } from '../../system/text/text.js';
import { command, required } from '../framework/command.js';
import { changingFlags, forceFlag, pathFlag, siteFlags, valued } from '../framework/flags.js';
import { selectionFor } from '../framework/operands.js';
import { printSharingReport, printablePath } from '../output/sharing-report.js';

export default command({
  usage: '[DIR] --out SITE',
  operands: [0, Infinity],
  about: 'It works on any web server, and from the folder itself. A second run does only what has changed.',
  flags: {
    out: pathFlag('SITE', 'The folder to build it in'),
    ...siteFlags,
    upload: valued('DEST', someText, 'Then send it there with rsync, such as me@host:public_html/photos'),
    ...forceFlag,
    ...changingFlags,
  },
  examples: [
    ['gallery ~/Pictures --out ~/site', 'The whole library'],
    [
      'gallery Iceland --where rating:3.. --title "Iceland 2024" --out site',
      'The better photos of one album',
    ],
    [
      'gallery ~/Pictures --out ~/site --upload me@host:public_html/photos',
      'Bring it up to date, and publish it',
    ],
  ],
  async run(call) {
    const { flags, task, output } = call;
    const upload = printable(flags.upload ?? '');
    const out = required(call, '--out', flags.out);
    const selection = await selectionFor(call, 'reads');
    const { buildGallery } = await import('../../sharing/gallery/build/build.js');
    const report = await buildGallery(selection, { ...flags, out }, task);
    if (flags.json || task.dryRun || task.signal.aborted || report.files.length === 0) {
      printSharingReport(call, report, {
        did: 'Rendered',
        would: 'render',
        where: `into ${printablePath(call, out)}`,
      });
      if (task.dryRun && !flags.json && !flags.quiet && report.files.length > 0)
        output.lines([
          `Would bring the pages up to date${upload ? `, and send the site to ${upload}` : ''}.`,
        ]);
      return;
    }
    // A photo that was up to date is on the site all the same.
    const fresh = report.files.filter(({ status }) => status === 'done').length;
    const files = report.files.map((file) =>
      file.outputs.length > 0 ? done(file.path, file.outputs) : file,
    );
    printSharingReport(
      call,
      { ...report, files },
      {
        did: 'Built',
        would: 'build',
        what: ({ length }) =>
          `a gallery of ${counted(length, 'photo')}${fresh < length ? ` (${grouped(fresh)} new)` : ''}`,
        where: `at ${printablePath(call, join(out, 'index.html'))}${report.uploaded ? `, and sent it to ${upload}` : ''}`,
      },
    );
  },
});
