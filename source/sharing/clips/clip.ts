// A clip without its location, or with its date corrected. Its picture and sound stay as they are.
import { type Bytes, unlessDamaged, withFile } from '../../metadata/containers/bytes.js';
import type { Movie } from '../../metadata/containers/header.js';
import { readHeader } from '../../metadata/containers/table.js';
import type { WallClock } from '../../metadata/dates/wall-clock.js';
import type { Format } from '../../metadata/formats.js';
import { Failure } from '../../system/errors.js';
import { LeftOut } from '../left-out.js';
import { alterAsf } from './asf.js';
import { alterAvi } from './avi.js';
import { alterIsoMedia } from './iso-media.js';
import { alterMatroska } from './matroska.js';
import { type Alterations, type Keeping, altered } from './patches.js';
import { alterProgramStream } from './program-stream.js';
import { type Range, unsafeClip } from './tracks.js';
import { alterTransportStream } from './transport-stream.js';

export interface Clip {
  length: number;
  read: (range?: Range) => AsyncIterable<Buffer>;
}

const alterers: Partial<Record<Format, (file: Bytes, keeping: Keeping, own: Movie) => Alterations>> = {
  mp4: alterIsoMedia,
  mov: alterIsoMedia,
  avi: alterAvi,
  mts: alterTransportStream,
  mpg: alterProgramStream,
  mkv: alterMatroska,
  webm: alterMatroska,
  wmv: alterAsf,
};

function alterationsFor(file: Bytes, keeping: Keeping): Alterations | undefined {
  if (keeping.metadata === 'located' && !keeping.date) return { patches: [] };
  try {
    const header = readHeader(file);
    return unlessDamaged(() => header && alterers[header.format]?.(file, keeping, header.movie ?? {}));
  } catch (error) {
    if (error instanceof LeftOut || !(error instanceof Failure)) throw error;
    throw unsafeClip(error.problem.cause);
  }
}

/** Throws where the location can't be removed for certain. `date` takes the place of the clip's own. */
export function openClip(path: string, metadata: Keeping['metadata'], date?: WallClock): Clip {
  return withFile(path, (file) => {
    const length = file.size;
    const alterations = alterationsFor(file, { metadata, date });
    if (!alterations) throw unsafeClip('its header is damaged');
    return { length, read: (range = { start: 0, end: length }) => altered(path, alterations, range) };
  });
}
