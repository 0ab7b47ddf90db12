// All that a picture or clip holds which a sidecar beside it would hide, in XMP's terms.
import { basename } from 'node:path';
import { isExplained } from '../../system/errors.js';
import { unlessRefused } from '../../system/files/files.js';
import { decodeTextFile } from '../../system/text/text.js';
import { withFile } from '../containers/bytes.js';
import { openExif } from '../exif/read.js';
import { imageTags } from '../exif/tags.js';
import { exifText, userComment, windowsText } from '../facts/in-files.js';
import { dataSets, readIptc } from '../iptc.js';
import { type Reading, headerOf, readingOf } from '../read.js';
import { propertyNamesIn } from './document.js';
import type { Property } from './read.js';

export interface Held {
  reading: Reading;
  /** Its own XMP, and which of the properties in that belong in a sidecar. */
  packet: string;
  names: string[];
  /** What it has in IPTC and EXIF beside its labels, `undecoded`. */
  older: [Property, string | string[]][];
  /** EXIF's UserComment, whatever it reads like. */
  comment?: string;
  hasExifLocation: boolean;
  hasExifDescription: boolean;
  /** IPTC's, which darktable shows beside XMP's tags. */
  keywords: string[];
}

/** By the IPTC's own mapping. Urgency is left out, since digiKam takes XMP's for a colour label. */
const ofDataSets: [number, Property, isList?: true][] = [
  [15, 'photoshop:Category'],
  [20, 'photoshop:SupplementalCategories', true],
  [40, 'photoshop:Instructions'],
  [80, 'dc:creator', true],
  [85, 'photoshop:AuthorsPosition'],
  [90, 'photoshop:City'],
  [92, 'Iptc4xmpCore:Location'],
  [95, 'photoshop:State'],
  [100, 'Iptc4xmpCore:CountryCode'],
  [101, 'photoshop:Country'],
  [103, 'photoshop:TransmissionReference'],
  [105, 'photoshop:Headline'],
  [110, 'photoshop:Credit'],
  [115, 'photoshop:Source'],
  [116, 'dc:rights'],
  [122, 'photoshop:CaptionWriter'],
];

const staysInFile = [
  // Settings that made these pixels, and would be applied to them again.
  /^(crs|crd|crss|darktable):(?!colorlabels)/,
  // How the file is stored, what is appended to it, and its past.
  /^(tiff:(?!Make|Model|ImageDescription|Artist|Copyright)|exif:(Pixel|MakerNote|Orientation)|xmp:Thumbnails|xmpNote:|hdrgm:|HDRGainMap:)/,
  /^(G?Container|G?Camera|GImage|GDepth|GAudio|Device|tintype):|^xmpMM:(History|Ingredients|Pantry)|Ancestors$/,
  // Immich takes any date in a sidecar for the photo's, before all those in the file.
  /:(\w*Date|Date\w*|GPSTimeStamp)$/,
];

function copiable(xmp: Buffer | undefined): Pick<Held, 'packet' | 'names'> {
  const text = xmp ? decodeTextFile(xmp) : '';
  // Programs leave padding and stray bytes around it.
  const packet = text.slice(Math.max(0, text.indexOf('<')), text.lastIndexOf('>') + 1);
  try {
    return {
      packet,
      names: propertyNamesIn(packet).filter((name) => !staysInFile.some((one) => one.test(name))),
    };
  } catch (error) {
    if (isExplained(error)) return { packet, names: [] }; // The labels of an ill-formed packet are still read.
    throw error;
  }
}

function read(path: string): Held {
  return withFile(path, (bytes) => {
    const header = headerOf(bytes, basename(path));
    const exif = openExif(header.exif);
    const iptc = header.iptc && readIptc(header.iptc);
    const comment = [userComment(exif)].find(
      (text) => text && !/[\p{Cc}\ufffd]/u.test(text.replace(/\s/g, '')),
    );
    const artist = exifText(exif, imageTags.artist) ?? windowsText(exif, imageTags.windowsAuthor);
    const older: [Property, string | string[] | undefined][] = [
      ...ofDataSets.map(([dataSet, name, isList]): [Property, string | string[] | undefined] => [
        name,
        isList ? iptc?.texts(dataSet) : iptc?.texts(dataSet)[0],
      ]),
      ['dc:creator', artist && [artist]],
      ['exif:UserComment', comment],
      ['dc:rights', exifText(exif, imageTags.copyright)],
    ];
    return {
      reading: readingOf(header, exif),
      ...copiable(header.xmp),
      older: older.flatMap(([name, value]): Held['older'] => (value?.length ? [[name, value]] : [])),
      comment,
      hasExifLocation: exif?.location() !== undefined,
      hasExifDescription: exifText(exif, imageTags.description) !== undefined,
      keywords: iptc?.texts(dataSets.keywords) ?? [],
    };
  });
}

/** A file that can't be read holds nothing that another program could see. */
export const heldBy = (path: string): Held | undefined => unlessRefused(() => read(path));
