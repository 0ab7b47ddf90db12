// What a camcorder keeps on its card beside the clips: indexes, playlists, and thumbnails for its own screen.
import { basename, sep } from 'node:path';
import { formatOfName } from '../../metadata/formats.js';
import { isFolder, listNames, unlessRefused } from '../../system/files/files.js';
import { inFolder } from './listing.js';
import { isLitter } from './skip.js';

/** Each is known by the folders above it too, so that an album called `Playlist` or `Backup` is never taken for one. */
const folders = [
  // AVCHD, and what each maker adds to it.
  'BDMV/(CLIPINF|PLAYLIST|BACKUP)',
  'AVCHD/(AVCHDTN|CANON|CANONTHM|IISVPL)',
  // Sony's XAVC S and XAVC, and the database of its cameras.
  '(M4ROOT|XDROOT)/THMBNL',
  'AVF_INFO',
  // SD-Video, from JVC, Panasonic and Canon.
  'SD_VIDEO/MGR_INFO',
];

const files = [
  'BDMV/(INDEX|MOVIEOBJ|MovieObject)\\.BDMV?',
  '(M4ROOT|XDROOT)/(MEDIAPRO\\.XML|CUEUP\\.XML|DISCMETA\\.XML|STATUS\\.BIN)',
  '(M4ROOT|XDROOT)/CLIP/[^/]+M\\d\\d\\.XML',
  'PRIVATE/SONY/SONYCARD\\.IND',
  'PRIVATE/DATABASE/DATABASE\\.BIN',
  'SD_VIDEO/PRG[0-9A-F]{3}/[^/]+\\.(MOI|PGI)',
];

/** A card has these from the start. They stay empty unless some feature is used. */
const spareFolders = ['(M4ROOT|XDROOT)/(GENERAL|SUB|TAKE|EDIT)', 'PRIVATE/(SONY|DATABASE)'];

const patternFor = (names: string[], ending = ''): RegExp =>
  new RegExp(`(^|/)(${names.join('|')})${ending}$`, 'i');

const [inOwnFolder, ownFile] = [patternFor(folders, '(/[^/]+){0,2}'), patternFor(files)];
const cardFolder = patternFor([...folders, ...spareFolders]);
const thumbnail = /\/THMBNL\/[^/]+T\d\d\.JPG$/i;

const withSlashes = (path: string): string => path.replaceAll(sep, '/');

/** Whether a file is a card's own bookkeeping. It goes by the path alone, and a photo never is, wherever it lies. */
export function isCardBookkeeping(path: string): boolean {
  const name = withSlashes(path);
  return (
    ownFile.test(name) || (inOwnFolder.test(name) && (!formatOfName(basename(path)) || thumbnail.test(name)))
  );
}

/** Whether a folder is one of a card's own, and holds nothing else. It is then no album. */
export function isCardFolder(path: string): boolean {
  if (!cardFolder.test(withSlashes(path))) return false;
  const holdsNoMore = (folder: string, depth: number): boolean =>
    listNames(folder).every((name) => {
      const inside = inFolder(folder, name);
      if (isFolder(inside)) return depth < 2 && holdsNoMore(inside, depth + 1);
      return isCardBookkeeping(inside) || isLitter(inside);
    });
  return unlessRefused(() => holdsNoMore(path, 0)) ?? false;
}
