// Each way of getting photos out: its form, and its call to the engine.
import type { Selection } from '../../library/selection.js';
import type { ExportOptions } from '../../sharing/export.js';
import { layouts, papers, printSizes, usualPaper } from '../../sharing/print/sizes.js';
import { quality } from '../../system/settings-table.js';
import type { Report, Task } from '../../system/task.js';
import { pixelSize } from '../../system/values.js';
import type { Field, Option } from '../state/dialog.js';
import { lineWith } from '../state/line.js';
import type { Store } from '../store.js';
import {
  type Values,
  choiceField,
  choose,
  confirm,
  fillIn,
  pathField,
  typedPath,
  valueField,
} from './questions.js';

interface Request {
  store: Store;
  title: string;
  /** What the photos are called, together. */
  name: string;
  /** A path to suggest, without an extension. */
  stem: string;
}

interface Plan {
  did: string;
  to: string;
  run: (selection: Selection, task: Task) => Promise<Report>;
}

const ending = (path: string, extension: string): string =>
  typedPath(path) + (path.trim().toLowerCase().endsWith(extension) ? '' : extension);

const folderField = (path: string): Field =>
  pathField('Folder', path, 'It is made if need be. Tab completes the name.');
const fileField = (path: string): Field => pathField('File', path, 'Tab completes the name.');
const locationField = () =>
  choiceField('Location', ['remove', 'keep'] as const, 'Where the photos were taken, if they say.');

const pictureFields = () => ({
  size: valueField(
    'Size',
    pixelSize,
    'The longest side, such as 1600, or 1600x1200. Empty keeps the full size.',
  ),
  format: choiceField(
    'Format',
    ['jpeg', 'png', 'webp', 'avif', 'tiff', 'originals'] as const,
    'Originals go untouched, with their location.',
  ),
  quality: valueField('Quality', quality, 'From 1 to 100. Empty gives the usual.'),
  location: locationField(),
  albums: choiceField(
    'Albums',
    ['keep', 'flatten'] as const,
    'Keep the folders, or put all the photos in one.',
  ),
});

function pictureOptions(values: Values<ReturnType<typeof pictureFields>>): Omit<ExportOptions, 'out'> {
  const flat = values.albums === 'flatten';
  if (values.format === 'originals') return { originals: true, flat };
  const [size, keepLocation] = [pixelSize.read(values.size), values.location === 'keep'];
  return { size, format: values.format, quality: quality.read(values.quality), keepLocation, flat };
}

const exporting = (options: ExportOptions & { out: string }): Plan => ({
  did: 'Exported',
  to: options.out,
  run: async (selection, task) =>
    (await import('../../sharing/export.js')).exportPhotos(selection, options, task),
});

async function toFolder({ store, title, stem }: Request): Promise<Plan | undefined> {
  const values = await fillIn(store, title, 'export', { out: folderField(stem), ...pictureFields() });
  return values && exporting({ out: typedPath(values.out), ...pictureOptions(values) });
}

async function forEmail({ store, title, stem }: Request): Promise<Plan | undefined> {
  const values = await fillIn(store, title, 'export', { out: folderField(stem), location: locationField() });
  return (
    values &&
    exporting({
      out: typedPath(values.out),
      email: true,
      flat: true,
      keepLocation: values.location === 'keep',
    })
  );
}

async function toZip({ store, title, stem }: Request): Promise<Plan | undefined> {
  const values = await fillIn(store, title, 'export', { out: fileField(`${stem}.zip`), ...pictureFields() });
  return values && exporting({ out: ending(values.out, '.zip'), ...pictureOptions(values) });
}

async function toEncryptedZip({ store, title, stem }: Request): Promise<Plan | undefined> {
  const secret = {
    line: lineWith(),
    secret: true,
    hint: 'Without it, nobody can open the archive: you neither.',
  };
  const values = await fillIn(store, title, 'export', {
    out: fileField(`${stem}.zip.age`),
    passphrase: { ...secret, label: 'Passphrase', check: (text) => (text ? undefined : 'Give a passphrase') },
    again: {
      ...secret,
      label: 'Again',
      check: (text, [, first]) => (text === first ? undefined : 'The two are not the same'),
    },
    ...pictureFields(),
  });
  if (!values) return undefined;
  const out = ending(values.out.trim().replace(/\.zip$/i, ''), '.zip.age');
  return exporting({ out, passphrase: () => Promise.resolve(values.passphrase), ...pictureOptions(values) });
}

async function toGallery({ store, title, name, stem }: Request): Promise<Plan | undefined> {
  const values = await fillIn(store, title, 'build', {
    out: folderField(stem.replace(/export$/, 'gallery')),
    title: { label: 'Title', line: lineWith(name) },
    location: locationField(),
    upload: {
      label: 'Upload to',
      line: lineWith(),
      hint: 'For rsync, such as host:public/photos. Empty uploads nothing.',
    },
  });
  if (!values) return undefined;
  const options = {
    out: typedPath(values.out),
    title: values.title.trim() || undefined,
    keepLocation: values.location === 'keep',
    upload: values.upload.trim() || undefined,
  };
  return {
    did: 'Published',
    to: options.upload ?? options.out,
    run: async (selection, task) =>
      (await import('../../sharing/gallery/build.js')).buildGallery(selection, options, task),
  };
}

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

async function toPrint({ store, title, stem }: Request): Promise<Plan | undefined> {
  const printers = import('../../sharing/print/printer.js').then(({ listPrinters }) => listPrinters());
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
    run: async (selection, task) =>
      (await import('../../sharing/print/print.js')).printPhotos(
        selection,
        { ...values, out, printer },
        task,
      ),
  };
}

async function toDisc({ store, title, stem }: Request): Promise<Plan | undefined> {
  const drives = import('../../sharing/disc/xorriso.js').then(({ listDrives }) => listDrives());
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
    run: async (selection, task) =>
      (await import('../../sharing/disc/disc.js')).makeDisc(
        selection,
        { ...values, out, device, nextDisc },
        task,
      ),
  };
}

export const ways = [
  { label: 'Folder', detail: 'Copies that open anywhere, at any size', ask: toFolder },
  { label: 'E-mail', detail: 'A set that fits one 20 MB message', ask: forEmail },
  { label: 'Zip', detail: 'One archive', ask: toZip },
  { label: 'Encrypted zip', detail: 'One archive, locked by a passphrase', ask: toEncryptedZip },
  { label: 'Gallery', detail: 'A web site, for any server or none', ask: toGallery },
  { label: 'Print', detail: 'A PDF, or straight to a printer', ask: toPrint },
  { label: 'Disc', detail: 'An ISO image, or straight to a drive', ask: toDisc },
];
