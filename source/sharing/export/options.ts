import type { Writable } from 'node:stream';
import { isArchive, isEncryptedArchive } from '../../changes/archives/unpack.js';
import type { Photo } from '../../library/photo.js';
import { type Format, formatOfName, kindOf } from '../../metadata/formats.js';
import type { ResizeMode } from '../../pictures/decode/source.js';
import { type OutputFormat, isOutputFormat } from '../../pictures/output-formats.js';
import { UsageError } from '../../system/errors.js';
import { isFolder, statOf } from '../../system/files/files.js';
import type { Size } from '../../system/settings/values.js';
import { counted } from '../../system/text/text.js';

export interface ExportOptions {
  /** A folder, `NAME.zip` or `NAME.zip.age`; or for one photo, a file or a stream. */
  out: string | Writable;
  size?: Size;
  mode?: ResizeMode;
  format?: OutputFormat;
  quality?: number;
  maxBytes?: number;
  email?: boolean;
  flat?: boolean;
  originals?: boolean;
  keepLocation?: boolean;
  strip?: boolean;
  force?: boolean;
  /** Public keys for `NAME.zip.age`. Without any, `passphrase` is called. */
  recipients?: readonly string[];
  passphrase?: () => Promise<string>;
}

export type Destination = 'folder' | 'archive' | 'file' | 'stream';

function refuse(cause: string, remedy: string): never {
  throw new UsageError({ cause, remedy });
}

export function destinationOf(out: ExportOptions['out']): Destination {
  if (typeof out !== 'string') return 'stream';
  if (isArchive(out)) return 'archive';
  if (isFolder(out)) return 'folder';
  if (formatOfName(out)) return 'file';
  // A folder of such a name would pass for what it is not.
  const [ending] = /\.(age|gpg|tar|tgz|gz|xz|zst|7z|rar|iso|pdf)$/i.exec(out) ?? [];
  if (ending) refuse(`export can't make a ${ending} file`, 'Name a folder, NAME.zip or NAME.zip.age');
  if (statOf(out))
    throw new UsageError({ path: out, cause: 'it is not a folder', remedy: 'Choose another name' });
  return 'folder';
}

/** Refuses options that contradict one another. */
export function checkOptions(options: ExportOptions): void {
  const { out, size, mode, format, quality, maxBytes, email, strip } = options;
  const changes = { size, mode, format, quality, 'max-bytes': maxBytes, email, strip };
  const [change] = Object.entries(changes).find(([, value]) => value) ?? [];
  if (options.originals && change)
    refuse(`--originals are never changed, so --${change} can't apply`, 'Leave out one of the two');
  if (strip && options.keepLocation)
    refuse('--strip removes the location too', 'Leave out --strip or --keep-location');
  if (mode && mode !== 'fit' && !size)
    refuse(`--mode ${mode} needs a size`, 'Add one, such as --size 1600x1200');
  if (options.recipients?.length && !(typeof out === 'string' && isEncryptedArchive(out))) {
    refuse('--recipient is for an encrypted archive', 'Name it NAME.zip.age');
  }
}

/** Players take either of each pair for the other. */
const containerOf = (format: Format): Format =>
  format === 'mov' ? 'mp4' : format === 'webm' ? 'mkv' : format;

/** A single file's name says what it is to hold. A clip gives its poster where a picture is asked for. */
export function formatForOne(
  photos: readonly Photo[],
  { out, format, originals }: ExportOptions,
): OutputFormat | undefined {
  const [photo] = photos;
  if (!photo || photos.length > 1) {
    const destination = typeof out === 'string' ? 'a file' : 'standard output';
    refuse(
      `${destination} takes one photo, and this is ${counted(photos.length, 'photo')}`,
      'Export to a folder or to NAME.zip',
    );
  }
  const named = typeof out === 'string' ? formatOfName(out) : undefined;
  if (!named) return format;
  if (format && format !== named)
    refuse(`the name says ${named}, and --format says ${format}`, 'Leave out --format');
  if (originals && named !== photo.format && named !== formatOfName(photo.path)) {
    refuse(
      `the original is ${photo.format}, and the name says ${named}`,
      'Keep its ending, or leave out --originals',
    );
  }
  if (originals) return undefined;
  if (kindOf(named) === 'clip' && kindOf(photo.format) === 'clip') {
    if (containerOf(named) === containerOf(photo.format) || named === formatOfName(photo.path))
      return undefined;
    refuse(
      `the clip is ${photo.format}, and the name says ${named}`,
      'Keep its ending, since export converts no clips',
    );
  }
  return isOutputFormat(named)
    ? named
    : refuse(`tintype can't write ${named}`, 'End the name in .jpg, .png, .webp, .avif or .tif');
}
