import { once } from 'node:events';
import { tunnelTo } from '../../sharing/gallery/serve/tunnel.js';
import { someText, wholeNumber } from '../../system/settings/values.js';
import { printable } from '../../system/text/text.js';
import { command, misuse } from '../framework/command.js';
import { bulkFlags, siteFlags, valued } from '../framework/flags.js';
import { defaultFolder } from '../framework/operands.js';
import { printablePath } from '../output/sharing-report.js';

export default command({
  usage: '[DIR]',
  operands: [0, 1],
  about: 'It is read-only, and each page shows the library as it is at that moment.',
  flags: {
    port: valued('N', wholeNumber(0, 65535), 'The port (8139); 0 is any free one'),
    host: valued(
      'ADDRESS',
      someText,
      'The address to listen on (127.0.0.1); any other needs the key that is printed',
    ),
    ...siteFlags,
    ...bulkFlags,
  },
  examples: [
    ['serve ~/Pictures', 'For this computer, or through an SSH tunnel'],
    ['serve ~/Pictures --host 0.0.0.0', 'For the phones in the house, with an access key'],
  ],
  async run(call) {
    const { flags, operands, task, output } = call;
    if (operands[0] === '') throw misuse('serve', 'a path is empty');
    const root = operands[0] === undefined ? defaultFolder(call) : output.locate(operands[0]);
    const { serveGallery } = await import('../../sharing/gallery/serve/server.js');
    const { url, address, port, needsKey, close } = await serveGallery(root, flags, task);
    const tunnel = needsKey ? null : tunnelTo(address, port);
    if (flags.json) output.json({ url, port, tunnel });
    else if (flags.quiet) output.lines([url]);
    else {
      output.lines([
        `Serving ${printablePath(call, root)} at ${output.style.bold(url)}`,
        tunnel
          ? `From another computer, first run: ${printable(tunnel)}`
          : 'Anyone with that address can see the photos, and the connection is not encrypted.',
        output.style.dim('Press Ctrl-C to stop.'),
      ]);
    }
    if (!task.signal.aborted) await once(task.signal, 'abort');
    await close();
  },
});
