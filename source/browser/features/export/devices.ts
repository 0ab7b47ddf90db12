// Prints and discs, as files or straight to a device.
import { layouts, papers, printSizes, usualPaper } from '../../../sharing/print/sizes.js';
import { choose, confirm, fillIn } from '../../core/dialogs/ask.js';
import type { Option } from '../../core/dialogs/dialog.js';
import { choiceField } from '../../core/dialogs/fields.js';
import type { Store } from '../../core/store.js';
import { type ExportJob, type ExportRequest, ending, fileField } from './destination.js';

/** Offers a file and whatever devices there are. Where the programs for devices are missing, there are none. */
async function fileOrDevice(
  store: Store,
  title: string,
  file: string,
  devices: Promise<Option[]>,
): Promise<{ device?: string } | undefined> {
  const found = await store.holdKeys(devices.catch(() => []));
  const toFile = { label: file };
  const chosen = found.length > 0 ? await choose<Option>(store, title, [toFile, ...found]) : toFile;
  return chosen && (chosen === toFile ? {} : { device: chosen.label });
}

export async function toPrint({ store, title, stem }: ExportRequest): Promise<ExportJob | undefined> {
  const printers = import('../../../sharing/print/printer.js').then(({ listPrinters }) => listPrinters());
  const target = await fileOrDevice(
    store,
    title,
    'A PDF file',
    printers.then((names) => names.map((label) => ({ label }))),
  );
  if (!target) return undefined;
  const { device: printer } = target;
  const locale = process.env['LC_ALL'] ?? process.env['LC_PAPER'] ?? process.env['LANG'] ?? '';
  const values = await fillIn(store, title, 'print', {
    out: printer ? choiceField('Printer', [printer]) : fileField(`${stem}.pdf`),
    size: choiceField(
      'Size',
      printSizes,
      'In inches; or the size that its pixels give, or the whole page.',
      '4x6',
    ),
    layout: choiceField(
      'Layout',
      layouts,
      'pretty: with captions. max: the most on a sheet. contact: an index.',
    ),
    paper: choiceField('Paper', papers, undefined, usualPaper(locale)),
  });
  if (!values) return undefined;
  const out = printer ? undefined : ending(values.out, '.pdf');
  return {
    did: 'Printed',
    to: printer ?? out ?? '',
    run: async (photos, task) =>
      (await import('../../../sharing/print/print.js')).printPhotos(
        photos,
        { ...values, out, printer },
        task,
      ),
  };
}

export async function toDisc({ store, title, stem }: ExportRequest): Promise<ExportJob | undefined> {
  const drives = import('../../../sharing/disc/xorriso.js').then(({ listDrives }) => listDrives());
  const target = await fileOrDevice(
    store,
    title,
    'An ISO file',
    drives.then((all) => all.map(({ device, name }) => ({ label: device, detail: name }))),
  );
  if (!target) return undefined;
  const { device } = target;
  const values = await fillIn(store, title, device ? 'burn' : 'make', {
    out: device ? choiceField('Drive', [device]) : fileField(`${stem}.iso`),
    mode: choiceField(
      'Holds',
      ['archive', 'copy'] as const,
      'archive: originals, companions, checksums and a gallery. copy: just the pictures.',
    ),
    media: choiceField(
      'Disc',
      ['dvd', 'bd', 'cd'] as const,
      'What is too large is split over several, in date order.',
    ),
  });
  if (!values) return undefined;
  const out = device ? undefined : ending(values.out, '.iso');
  const nextDisc = async (number: number, total: number): Promise<void> => {
    if (
      await confirm(
        store,
        'The next disc',
        [`Put in a blank disc, for number ${number} of ${total}.`],
        'burn',
      )
    )
      return;
    throw new DOMException('No disc was put in', 'AbortError');
  };
  return {
    did: 'Wrote',
    to: device ?? out ?? '',
    run: async (photos, task) =>
      (await import('../../../sharing/disc/disc.js')).makeDisc(
        photos,
        { ...values, out, device, nextDisc },
        task,
      ),
  };
}
