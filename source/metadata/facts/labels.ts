// What people enter about a photo, as each kind of metadata holds it.
import type { Exif } from '../exif/read.js';
import { imageTags } from '../exif/tags.js';
import type { IptcValues } from '../iptc.js';
import type { Xmp } from '../xmp/read.js';
import type { Location } from './facts.js';
import { locationFromXmp } from './location.js';

/** What a source leaves `undefined`, the next one may supply. An empty caption or list of tags is an answer. */
export interface Labels {
  rating?: number;
  tags?: string[];
  caption?: string;
  location?: Location;
}

/** -1 is XMP's "rejected". */
const asRating = (value: number | undefined): number | undefined =>
  value !== undefined && value >= -1 && value <= 5 ? Math.round(value) : undefined;

export function labelsInXmp(xmp: Xmp): Labels {
  const tags = xmp.get('dc:subject');
  const caption = xmp.get('dc:description');
  return {
    rating: asRating(parseFloat(xmp.get('xmp:Rating')?.[0] ?? '')),
    tags: tags && [...new Set(tags)],
    caption: caption && (caption[0] ?? ''),
    location: locationFromXmp(xmp.get('exif:GPSLatitude')?.[0], xmp.get('exif:GPSLongitude')?.[0]),
  };
}

/** What cameras put in the description when nobody has written one. */
const boilerplate =
  /digital (still )?(camera|image|picture)|^(sony dsc|default|dav|mde|cof|sdr|hdr|rbt|oznor|nor|ptr|smart|raw|image|samsung|lavc[\d.]+|exif_jpeg\w*|dcim[\\/].*|<.*>|0\d+|[ -/]*)$/i;

/** XMP wins over IPTC, and that over EXIF, as the programs that write all three intend. */
export function labelsIn(exif: Exif | undefined, xmp: Xmp | undefined, iptc: IptcValues | undefined): Labels {
  const labels = xmp ? labelsInXmp(xmp) : {};
  const windowsTags = exif?.image
    .bytes(imageTags.windowsKeywords)
    ?.toString('utf16le')
    .split(/\s*[;\0]\s*/)
    .filter(Boolean);
  const captions = [labels.caption, iptc?.caption, exif?.image.text(imageTags.description)];
  return {
    rating: labels.rating ?? asRating(exif?.image.number(imageTags.rating)),
    tags: [labels.tags, iptc?.keywords, windowsTags].find((tags) => tags?.length),
    caption: captions.find((caption) => caption && !(caption.length < 80 && boilerplate.test(caption))),
    location: exif?.location() ?? labels.location,
  };
}
