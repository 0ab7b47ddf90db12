// Reads the few XMP properties that tintype uses. A scan of the tags is ten times quicker than building a
// document, which matters at one packet a photo, and it reads the ill-formed packets that some programs write.

export const namespaces = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  xmp: 'http://ns.adobe.com/xap/1.0/',
  dc: 'http://purl.org/dc/elements/1.1/',
  exif: 'http://ns.adobe.com/exif/1.0/',
  tiff: 'http://ns.adobe.com/tiff/1.0/',
  photoshop: 'http://ns.adobe.com/photoshop/1.0/',
  aux: 'http://ns.adobe.com/exif/1.0/aux/',
};

export type Prefix = keyof typeof namespaces;
export type Property = `${Prefix}:${string}`;

const wanted = [
  'aux:Lens',
  'dc:description',
  'dc:subject',
  'exif:DateTimeOriginal',
  'exif:GPSLatitude',
  'exif:GPSLongitude',
  'photoshop:DateCreated',
  'tiff:Make',
  'tiff:Model',
  'tiff:Orientation',
  'xmp:CreateDate',
  'xmp:Rating',
] as const;

type Wanted = (typeof wanted)[number];

/** The photo's own properties, each a list of texts; of alternatives in several languages, the default is first. */
export type Xmp = Map<Wanted, string[]>;

const prefixes = new Map(Object.entries(namespaces).map(([prefix, name]) => [name, prefix as Prefix]));
const entities: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

// No pattern can run past a `<`, so time stays in proportion to the text.
const names = wanted.map((property) => property.split(':')[1]).join('|');
const tagPattern = /<\/?[\w.:-]+(?=[\s/>])[^<>"']*(?:(?:"[^<"]*"|'[^<']*')[^<>"']*){0,5000}>/y;
const rootPattern = /<[\w.-]+:RDF[\s/>]/y;
const propertyPattern = new RegExp(String.raw`<[\w.-]+:(?:${names})[\s/>]`, 'y');
const declarationPattern = /\sxmlns:([\w.-]{1,99})\s{0,9}=\s{0,9}["']([^"']*)/g;
const attributePattern = new RegExp(
  String.raw`\s([\w.-]{1,99}):(${names})\s{0,9}=\s{0,9}(?:"([^"]*)"|'([^']*)')`,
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

export function readXmp(written: string): Xmp {
  const packet = withoutDeclarations(written);
  const xmp: Xmp = new Map();
  const declared = new Map<string, string | undefined>();
  // A prefix that is used without being declared is taken for the usual one.
  const propertyCalled = (prefix = '', name = ''): Wanted | undefined => {
    const property = `${declared.has(prefix) ? (declared.get(prefix) ?? '') : prefix}:${name}`;
    return wanted.find((one) => one === property);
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
    for (const [, prefix = '', name = ''] of tag.matchAll(declarationPattern))
      declared.set(prefix, prefixes.get(name));
  };

  // Below rdf:RDF lie descriptions (depth 1), their properties (2), a property's list (3) and its items (4).
  let depth = -1;
  let open: Wanted | undefined;
  for (let at = packet.indexOf('<'), next; at >= 0; at = next) {
    next = packet.indexOf('<', at + 1);
    if (!isAt(tagPattern, packet, at)) continue;
    const end = tagPattern.lastIndex;
    if (packet[at + 1] === '/') {
      if (depth >= 0) depth--;
      continue;
    }
    const level = depth >= 0 ? depth + 1 : isAt(rootPattern, packet, at) ? 0 : -1;
    const empty = packet[end - 2] === '/';
    if (!empty) depth = level;
    if (level === 2) open = undefined;
    if (level > 1 && !open && !(level === 2 && isAt(propertyPattern, packet, at))) continue;
    const tag = packet.slice(at, end);
    if (level <= 2) declare(tag);
    for (const [, prefix, name, double, single] of level === 1 ? tag.matchAll(attributePattern) : []) {
      add(propertyCalled(prefix, name), double ?? single ?? '');
    }
    if (level === 2) {
      open = propertyCalled(...tag.slice(1).split(/[:\s/>]/, 2));
      // An empty list still says something: that there are no tags.
      if (open && !xmp.has(open)) xmp.set(open, []);
    }
    if (!empty && (level === 2 || level === 4))
      add(open, packet.slice(end, next < 0 ? undefined : next), tag.includes('x-default'));
  }
  return xmp;
}
