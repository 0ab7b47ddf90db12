// Reads the few XMP properties that tintype uses. A scan of the tags is ten times quicker than building a
// document, which matters at one packet a photo, and it reads the ill-formed packets that some programs write.
import { asUtf8, decodeLoosely } from '../../system/text/text.js';

export const namespaces = {
  x: 'adobe:ns:meta/',
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  xmp: 'http://ns.adobe.com/xap/1.0/',
  dc: 'http://purl.org/dc/elements/1.1/',
  exif: 'http://ns.adobe.com/exif/1.0/',
  tiff: 'http://ns.adobe.com/tiff/1.0/',
  photoshop: 'http://ns.adobe.com/photoshop/1.0/',
  aux: 'http://ns.adobe.com/exif/1.0/aux/',
  exifEX: 'http://cipa.jp/exif/1.0/',
  xmpMM: 'http://ns.adobe.com/xap/1.0/mm/',
  xmpDM: 'http://ns.adobe.com/xmp/1.0/DynamicMedia/',
  pdf: 'http://ns.adobe.com/pdf/1.3/',
  lr: 'http://ns.adobe.com/lightroom/1.0/',
  Iptc4xmpCore: 'http://iptc.org/std/Iptc4xmpCore/1.0/xmlns/',
  Iptc4xmpExt: 'http://iptc.org/std/Iptc4xmpExt/2008-02-29/',
  'mwg-rs': 'http://www.metadataworkinggroup.com/schemas/regions/',
  MP: 'http://ns.microsoft.com/photo/1.2/',
  MicrosoftPhoto: 'http://ns.microsoft.com/photo/1.0/',
  mediapro: 'http://ns.iview-multimedia.com/mediapro/1.0/',
  acdsee: 'http://ns.acdsee.com/iptc/1.0/',
  digiKam: 'http://www.digikam.org/ns/1.0/',
  darktable: 'http://darktable.sf.net/',
  tintype: 'urn:tintype:xmp/1.0/',
};

export type Prefix = keyof typeof namespaces;
export type Property = `${Prefix}:${string}`;

const wanted = [
  ...(['x:xmptk', 'aux:Lens', 'exifEX:LensModel', 'tiff:Make', 'tiff:Model', 'tiff:Orientation'] as const),
  ...(['exif:DateTimeOriginal', 'photoshop:DateCreated', 'xmp:CreateDate'] as const),
  ...(['exif:GPSLatitude', 'exif:GPSLatitudeRef', 'exif:GPSLongitude', 'exif:GPSLongitudeRef'] as const),
  ...(['dc:title', 'photoshop:Headline', 'acdsee:caption'] as const),
  ...(['dc:description', 'tiff:ImageDescription', 'exif:UserComment', 'acdsee:notes'] as const),
  ...(['xmp:Rating', 'acdsee:rating', 'MicrosoftPhoto:Rating', 'digiKam:PickLabel', 'xmpDM:pick'] as const),
  ...(['xmp:Label', 'digiKam:ColorLabel', 'darktable:colorlabels', 'darktable:xmp_version'] as const),
  ...(['dc:subject', 'lr:hierarchicalSubject', 'digiKam:TagsList'] as const),
  ...(['MicrosoftPhoto:LastKeywordXMP', 'mediapro:CatalogSets'] as const),
  ...(['Iptc4xmpExt:PersonInImage', 'mwg-rs:Regions', 'MP:RegionInfo'] as const),
  ...(['tintype:Written', 'tintype:Copied', 'tintype:Favourite', 'tintype:UndecodedTags'] as const),
  ...(['tintype:GuessedDate', 'tintype:DateSource'] as const),
] as const;

type Wanted = (typeof wanted)[number];

/**
 * The photo's own properties, each a list of texts. Of alternatives in several languages, the default is first; of
 * regions, there are only the names of the faces.
 */
export type Xmp = Map<Wanted, string[]>;

/** Windows and ExifTool leave out the slash at the end of some names. */
const prefixes = new Map(
  Object.entries(namespaces).flatMap(([prefix, name]) =>
    [name, name.replace(/\/$/, '')].map((one) => [one, prefix as Prefix]),
  ),
);

export const prefixOf = (namespace: string): Prefix | undefined => prefixes.get(namespace);

const wantedByName = new Map<string, Wanted>(wanted.map((property) => [property, property]));
const entities: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

// No pattern can run past a `<`, so time stays in proportion to the text.
const names = [...new Set(wanted.map((property) => property.split(':')[1]))].join('|');
const tagPattern = /<[\w.:-]+(?=[\s/>])[^<>"']*(?:(?:"[^<"]*"|'[^<']*')[^<>"']*){0,5000}>/y;
const rootPattern = /<[\w.-]+:RDF[\s/>]/y;
const propertyPattern = new RegExp(String.raw`<[\w.-]+:(?:${names})[\s/>]`, 'y');
/** Nearly every packet names its writer, which says nothing of the photo. */
const telling = new RegExp(String.raw`:(?!xmptk)(?:${names})[\s/>=]|<!`);
const declarationPattern = /\sxmlns:([\w.-]{1,99})\s{0,9}=\s{0,9}["']([^"']*)/g;
const attributePattern = new RegExp(
  String.raw`:(${names})(?<=\s([\w.-]{1,99}):\w+)\s{0,9}=\s{0,9}(?:"([^"]*)"|'([^']*)')`,
  'g',
);

/** Whether a sticky pattern matches at a place. Its `lastIndex` is then the end of the match. */
function isAt(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(text);
}

function unescaped(text: string): string {
  if (!/[&\r]/.test(text)) return text.trim();
  return text
    .replace(/\r\n?/g, '\n')
    .replace(
      /&(?:#x([\da-f]{1,6})|#(\d{1,7})|(\w{2,4}));/gi,
      (all, hex?: string, decimal?: string, name?: string) => {
        const code = hex ? parseInt(hex, 16) : Number(decimal);
        return code <= 0x10ffff ? String.fromCodePoint(code) : (entities[name ?? ''] ?? all);
      },
    )
    .trim();
}

/** Drops comments, and turns CDATA sections into ordinary text. */
function withoutDeclarations(packet: string): string {
  if (!packet.includes('<!')) return packet;
  return packet.replace(/<!--[^]*?(?:-->|$)|<!\[CDATA\[([^]*?)(?:\]\]>|$)/g, (_, text: string | undefined) =>
    (text ?? '').replaceAll('&', '&amp;').replaceAll('<', '&lt;'),
  );
}

/** A field of a region is an attribute or an element. */
const fieldPattern = (names: string): RegExp =>
  new RegExp(String.raw`[\s<][\w.-]{1,99}:(?:${names})\s{0,9}(?:=\s{0,9}(?:"([^"<]*)"|'([^'<]*)')|>([^<]*))`);
const [regionName, regionType] = [fieldPattern('Name|PersonDisplayName'), fieldPattern('Type')];

/** Regions also mark pets, bar codes and where the camera focused. */
const facesIn = (regions: string): string[] =>
  regions.split(/<[\w.-]{1,99}:li[\s>]/).flatMap((region) => {
    const [name, type = 'Face'] = [regionName, regionType].map((field) =>
      field.exec(region)?.slice(1).join(''),
    );
    return name && /^\s*face/i.test(type) ? name : [];
  });

export function readXmp(written: string): Xmp {
  const packet = withoutDeclarations(written);
  const xmp: Xmp = new Map();
  const declared = new Map<string, string>();
  // A prefix that is used without being declared is taken for the usual one.
  const propertyCalled = (prefix = '', name = ''): Wanted | undefined => {
    const namespace = declared.get(prefix);
    return wantedByName.get(`${namespace === undefined ? prefix : (prefixOf(namespace) ?? '')}:${name}`);
  };
  const add = (property: Wanted | undefined, text: string, first = false): void => {
    const value = property && unescaped(text);
    if (!value) return;
    const values = xmp.get(property) ?? [];
    if (first && values.length < 1000) values.unshift(value);
    else values.push(value);
    xmp.set(property, values);
  };
  const declare = (tag: string): void => {
    for (let found; (found = declarationPattern.exec(tag));) declared.set(found[1] ?? '', found[2] ?? '');
  };

  // Below rdf:RDF lie descriptions (depth 1), their properties (2), a property's list (3) and its items (4).
  let depth = -1;
  let open: Wanted | undefined;
  for (let at = packet.indexOf('<'), next; at >= 0; at = next) {
    next = packet.indexOf('<', at + 1);
    if (packet[at + 1] === '/') {
      if (depth >= 0) depth--;
      continue;
    }
    if (!isAt(tagPattern, packet, at)) continue;
    const end = tagPattern.lastIndex;
    const level = depth >= 0 ? depth + 1 : isAt(rootPattern, packet, at) ? 0 : -1;
    const empty = packet[end - 2] === '/';
    if (!empty) depth = level;
    if (level === 2) open = undefined;
    if (level > 1 && !open && !(level === 2 && isAt(propertyPattern, packet, at))) continue;
    const tag = packet.slice(at, end);
    if (level <= 2 && tag.includes('xmlns')) declare(tag);
    if (level < 0) add('x:xmptk', /:xmptk=["']([^"']*)/.exec(tag)?.[1] ?? '');
    // `matchAll` would copy this long pattern for each tag.
    for (let found; level === 1 && (found = attributePattern.exec(tag));)
      add(propertyCalled(found[2], found[1]), found[3] ?? found[4] ?? '');
    if (level === 2) {
      open = propertyCalled(...tag.slice(1).split(/[:\s/>]/, 2));
      if (open === 'mwg-rs:Regions' || open === 'MP:RegionInfo') {
        const name = tag
          .slice(1)
          .split(/[\s/>]/, 1)
          .join('');
        const close = xmp.has(open) || empty ? end : packet.indexOf(`</${name}`, end);
        xmp.set(
          open,
          xmp.get(open) ?? facesIn(packet.slice(end, close)).flatMap((face) => unescaped(face) || []),
        );
        open = undefined;
      }
      // An empty list still says something: that there are no tags.
      if (open && !xmp.has(open)) xmp.set(open, []);
    }
    if (!empty && (level === 2 || level === 4))
      add(open, packet.slice(end, next < 0 ? undefined : next), tag.includes('x-default'));
  }
  return xmp;
}

/** The packet inside a picture or clip, unless it has none of the properties: a phone's seldom does. */
export function readEmbeddedXmp(block: Buffer): Xmp | undefined {
  const bytes = asUtf8(block);
  // The opening `<?xpacket` holds a byte-order mark. What follows is mostly ASCII, and alone decodes far quicker.
  const start = bytes[0] === 0x3c && bytes[1] === 0x3f ? Math.max(0, bytes.indexOf(0x3c, 1)) : 0;
  const packet = decodeLoosely(bytes.subarray(start));
  return telling.test(packet) ? readXmp(packet) : undefined;
}
