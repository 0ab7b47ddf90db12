import { holdsText } from '../bytes.js';
import type { Container } from '../header.js';
import { readMovie } from '../iso-media/movie.js';
import { guids, readAsf } from './asf.js';
import { readAvi } from './avi.js';
import { readMatroska } from './matroska.js';
import { isProgramStream, readProgramStream } from './program-stream.js';
import { mayBeTransportStream, readTransportStream } from './transport-stream.js';

/** QuickTime files from before `ftyp` start with one of these boxes. */
const isOldQuickTime = (start: Buffer): boolean =>
  /^(moov|mdat|wide|free|skip|pnot)$/.test(start.toString('latin1', 4, 8)) &&
  !/^[\t-~]{4}/.test(start.toString('latin1', 0, 4));

export const clipContainers: Container[] = [
  {
    matches: (start) => holdsText(start, 'ftypqt  ', 4) || isOldQuickTime(start),
    read: (bytes) => readMovie(bytes, 'mov'),
  },
  { matches: (start) => holdsText(start, 'ftyp', 4), read: (bytes) => readMovie(bytes, 'mp4') },
  { matches: (start) => holdsText(start, 'RIFF') && holdsText(start, 'AVI', 8), read: readAvi },
  { matches: (start) => holdsText(start, '\x1aE\xdf\xa3'), read: readMatroska },
  { matches: (start) => start.toString('hex', 0, 16) === guids.header, read: readAsf },
  { matches: isProgramStream, read: readProgramStream },
  // One byte is all that there is to go by, so this comes last.
  { matches: mayBeTransportStream, read: readTransportStream },
];
