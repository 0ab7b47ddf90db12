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
  mp4: kindAndNames('clip', '.mp4', '.m4v', '.3gp'),
  mov: kindAndNames('clip', '.mov', '.qt'),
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
