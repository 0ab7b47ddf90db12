import { splitExtension } from '../system/files/names.js';

/** An ordinary picture, a camera's RAW file, or a video clip. */
export type Kind = 'picture' | 'raw' | 'clip';

const kindAndNames = (kind: Kind, ...extensions: string[]) => ({ kind, extensions });

/** Every format that tintype reads. The first extension is the usual one. */
export const formats = {
  jpeg: kindAndNames('picture', '.jpg', '.jpeg', '.jpe', '.jfif', '.mpo'),
  heic: kindAndNames('picture', '.heic', '.heif', '.hif'),
  avif: kindAndNames('picture', '.avif'),
  png: kindAndNames('picture', '.png'),
  webp: kindAndNames('picture', '.webp'),
  tiff: kindAndNames('picture', '.tif', '.tiff'),
  gif: kindAndNames('picture', '.gif'),
  bmp: kindAndNames('picture', '.bmp'),
  jxl: kindAndNames('picture', '.jxl'),
  dng: kindAndNames('raw', '.dng'),
  cr2: kindAndNames('raw', '.cr2'),
  cr3: kindAndNames('raw', '.cr3'),
  crw: kindAndNames('raw', '.crw'),
  nef: kindAndNames('raw', '.nef', '.nrw'),
  arw: kindAndNames('raw', '.arw', '.sr2', '.srf'),
  orf: kindAndNames('raw', '.orf'),
  rw2: kindAndNames('raw', '.rw2', '.rwl'),
  raf: kindAndNames('raw', '.raf'),
  pef: kindAndNames('raw', '.pef'),
  srw: kindAndNames('raw', '.srw'),
  '3fr': kindAndNames('raw', '.3fr'),
  fff: kindAndNames('raw', '.fff'),
  erf: kindAndNames('raw', '.erf'),
  kdc: kindAndNames('raw', '.kdc'),
  dcr: kindAndNames('raw', '.dcr'),
  mef: kindAndNames('raw', '.mef'),
  mos: kindAndNames('raw', '.mos'),
  iiq: kindAndNames('raw', '.iiq'),
  gpr: kindAndNames('raw', '.gpr'),
  mrw: kindAndNames('raw', '.mrw'),
  x3f: kindAndNames('raw', '.x3f'),
  /** Any other that is TIFF inside. Only its content tells. */
  raw: kindAndNames('raw'),
  mp4: kindAndNames('clip', '.mp4', '.m4v', '.3gp', '.3g2'),
  mov: kindAndNames('clip', '.mov', '.qt'),
  avi: kindAndNames('clip', '.avi'),
  mts: kindAndNames('clip', '.mts', '.m2ts', '.m2t', '.tod'),
  mpg: kindAndNames('clip', '.mpg', '.mpeg', '.mpe', '.mod', '.vob'),
  mkv: kindAndNames('clip', '.mkv'),
  webm: kindAndNames('clip', '.webm'),
  wmv: kindAndNames('clip', '.wmv', '.asf'),
};

export type Format = keyof typeof formats;

export const formatNames = Object.keys(formats) as Format[];

export const kindOf = (format: Format): Kind => formats[format].kind;

const byExtension = new Map(
  formatNames.flatMap((format) =>
    formats[format].extensions.map((extension) => [extension, format] as const),
  ),
);

/** What a file's name claims. Its content decides. */
export const formatOfName = (name: string): Format | undefined =>
  byExtension.get(splitExtension(name)[1].toLowerCase());

const essential =
  'jpeg heic avif png webp tiff gif bmp dng cr2 cr3 crw nef arw orf rw2 raf pef mp4 mov'.split(' ');

/** A file of any other kind that can't be read is only a warning, since scripts rely on its not failing a run. */
export const failsIfUnreadable = (name: string): boolean => essential.includes(formatOfName(name) ?? '');
