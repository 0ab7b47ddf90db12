// The files that show one photo on a site. Each name holds a fingerprint of all that went into the file, so a file
// that exists is up to date, and browsers may keep it for ever.
import { basename } from 'node:path';
import type { Photo } from '../../../library/photo.js';
import { kindOf } from '../../../metadata/formats.js';
import { scaledTo } from '../../../pictures/decode/source.js';
import type { OutputOptions } from '../../../pictures/render.js';
import { likelySizeOf } from '../../../pictures/sizes.js';
import { digest } from '../../../system/files/files.js';
import { splitExtension } from '../../../system/files/names.js';
import type { Size } from '../../../system/settings/values.js';
import { fold } from '../../../system/text/text.js';

/** The longer side for a contact sheet, for a tile, and for the whole screen. */
const sides = [360, 960, 2048];
const quality = 82;

/** How to render one picture, and the size that it comes out at. */
export interface Rendition extends Size, OutputOptions {
  /** From the site's root, like every address here. */
  file: string;
}

export interface Media {
  photo: Photo;
  /** Smallest first. A clip has none where no poster could be made. */
  pictures: Rendition[];
  clip?: string;
  /** The clip is made by ffmpeg, since browsers can't play the photo's own. */
  isConverted?: boolean;
}

/** A name that needs no escaping in an address, and that every server, file system and disc accepts. */
export function slugOf(name: string, otherwise: string): string {
  const slug = (fold(name).match(/[a-z0-9]+/g) ?? []).join('-').slice(0, 40).replace(/-$/, '');
  // Windows keeps these names for devices.
  return /^(con|prn|aux|nul|com\d|lpt\d|)$/.test(slug) ? `${otherwise}-${digest(name).slice(0, 6)}` : slug;
}

export const photoSlug = ({ path }: Pick<Photo, 'path'>): string =>
  slugOf(splitExtension(basename(path))[0], 'photo');

const stemFor = (photo: Photo, fingerprint: string): string =>
  `media/${fingerprint.slice(0, 2)}/${photoSlug(photo)}.${fingerprint.slice(2, 14)}`;

export function mediaOf(photo: Photo, keepLocation: boolean): Media {
  const metadata = keepLocation ? 'located' : 'dates';
  // The largest picture carries the photo's date, caption, tags and rating, so those count too.
  const { path, stamp, taken, offset, caption, tags, rating, location, title, label } = photo;
  const fingerprint = digest(
    JSON.stringify([
      path,
      stamp,
      taken,
      offset,
      caption,
      tags,
      rating,
      keepLocation && [location],
      ...((title ?? label) ? [title, label] : []),
    ]),
  );
  const stem = stemFor(photo, fingerprint);

  const shape = likelySizeOf(photo);
  const longer = Math.max(shape.width, shape.height);
  const needed = sides.filter((_, at) => (sides[at - 1] ?? 0) < longer);
  const pictures = needed.map((side): Rendition => {
    const size = { width: side, height: side };
    return {
      file: `${stem}.${side}.jpg`,
      ...scaledTo(shape, size),
      size,
      format: 'jpeg',
      quality,
      metadata: side === needed.at(-1) ? metadata : 'none',
    };
  });
  // Browsers play a QuickTime file if it is served as MP4.
  const ending = photo.format === 'webm' ? 'webm' : 'mp4';
  return { photo, pictures, clip: kindOf(photo.format) === 'clip' ? `${stem}.${ending}` : undefined };
}

/** Converting is slow, so the name depends on nothing that the clip doesn't hold, such as a caption. */
export function asConverted(media: Media, keepLocation: boolean): Media {
  const { path, stamp, taken, offset, location } = media.photo;
  const fingerprint = digest(
    JSON.stringify(['converted', path, stamp, taken, offset, keepLocation && [location]]),
  );
  return { ...media, clip: `${stemFor(media.photo, fingerprint)}.mp4`, isConverted: true };
}

export const mediaFilesOf = ({ pictures, clip }: Media): string[] => [
  ...pictures.map(({ file }) => file),
  ...(clip ? [clip] : []),
];
