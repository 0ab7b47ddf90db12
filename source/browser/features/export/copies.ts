// Copies of the photos: in a folder, for a message, or in an archive.
import type { ExportOptions } from '../../../sharing/export/options.js';
import { quality } from '../../../system/settings/table.js';
import { byteCount, photoSize, pixelSize } from '../../../system/settings/values.js';
import { type Values, fillIn } from '../../core/dialogs/ask.js';
import { choiceField, typedPath, valueField } from '../../core/dialogs/fields.js';
import { lineWith } from '../../core/dialogs/typed-line.js';
import {
  type ExportJob,
  type ExportRequest,
  ending,
  fileField,
  folderField,
  locationField,
} from './destination.js';

const pictureFields = () => ({
  size: valueField('Size', photoSize, 'The longest side, such as 1600, or 1600x1200.', 'full'),
  format: choiceField(
    'Format',
    ['jpeg', 'png', 'webp', 'avif', 'tiff', 'originals'] as const,
    'Originals go untouched, with their location.',
  ),
  quality: valueField('Quality', quality, 'From 1 to 100.', 'usual'),
  maxBytes: valueField('At most', byteCount, 'For each file, such as 300kB.', 'any size'),
  metadata: choiceField(
    'Metadata',
    ['all but location', 'all', 'none'] as const,
    'Dates, camera, captions, and where the photos were taken.',
  ),
  albums: choiceField(
    'Albums',
    ['keep', 'flatten'] as const,
    'Keep the folders, or put all the photos in one.',
  ),
});

function pictureOptions(values: Values<ReturnType<typeof pictureFields>>): Omit<ExportOptions, 'out'> {
  const flat = values.albums === 'flatten';
  if (values.format === 'originals') return { originals: true, flat };
  return {
    size: pixelSize.read(values.size),
    format: values.format,
    quality: quality.read(values.quality),
    maxBytes: byteCount.read(values.maxBytes),
    keepLocation: values.metadata === 'all',
    strip: values.metadata === 'none',
    flat,
  };
}

const exporting = (options: ExportOptions & { out: string }): ExportJob => ({
  did: 'Exported',
  to: options.out,
  run: async (photos, task) =>
    (await import('../../../sharing/export/export.js')).exportPhotos(photos, options, task),
});

export async function toFolder({ store, title, stem }: ExportRequest): Promise<ExportJob | undefined> {
  const values = await fillIn(store, title, 'export', { out: folderField(stem), ...pictureFields() });
  return values && exporting({ out: typedPath(values.out), ...pictureOptions(values) });
}

export async function forEmail({ store, title, stem }: ExportRequest): Promise<ExportJob | undefined> {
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

export async function toZip({ store, title, stem }: ExportRequest): Promise<ExportJob | undefined> {
  const values = await fillIn(store, title, 'export', { out: fileField(`${stem}.zip`), ...pictureFields() });
  return values && exporting({ out: ending(values.out, '.zip'), ...pictureOptions(values) });
}

export async function toEncryptedZip({ store, title, stem }: ExportRequest): Promise<ExportJob | undefined> {
  const secret = {
    line: lineWith(),
    secret: true,
    hint: 'Without it, nobody can open the archive: you neither.',
  };
  const values = await fillIn(store, title, 'export', {
    out: fileField(`${stem}.zip.age`),
    passphrase: {
      ...secret,
      label: 'Passphrase',
      check: (text, [, , , key]) =>
        !text === !key?.trim() ? 'Give either a passphrase or a key' : undefined,
    },
    again: {
      ...secret,
      label: 'Again',
      check: (text, [, first]) => (text === first ? undefined : 'The two are not the same'),
    },
    key: { label: 'Or a key', line: lineWith(), hint: "The recipient's public key, which starts with age1." },
    ...pictureFields(),
  });
  if (!values) return undefined;
  const out = ending(values.out.trim().replace(/\.zip$/i, ''), '.zip.age');
  const lock = values.passphrase
    ? { passphrase: () => Promise.resolve(values.passphrase) }
    : { recipients: [values.key] };
  return exporting({ out, ...lock, ...pictureOptions(values) });
}
