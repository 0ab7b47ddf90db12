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

/** The photo's own properties, each a list of texts; of alternatives in several languages, the default is first. */
export type Xmp = Map<Property, string[]>;

const prefixes = new Map(Object.entries(namespaces).map(([prefix, name]) => [name, prefix as Prefix]));
const entities: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

// Neither pattern can run past a `<`, so time stays in proportion to the text.
const tagPattern = /<(\/?)([\w.:-]+)(?=[\s/>])([^<>"']*(?:(?:"[^<"]*"|'[^<']*')[^<>"']*){0,5000})>([^<]*)/g;
const attributePattern = /\s([\w.-]{1,99}):([\w.-]{1,99})\s{0,9}=\s{0,9}(?:"([^"]*)"|'([^']*)')/g;

function unescaped(text: string): string {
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

export function readXmp(packet: string): Xmp {
  const xmp: Xmp = new Map();
  const declared = new Map<string, Prefix | undefined>(
    [...prefixes.values()].map((prefix) => [prefix, prefix]),
  );
  const propertyCalled = (prefix = '', name = ''): Property | undefined => {
    const known = declared.get(prefix);
    return known && `${known}:${name}`;
  };
  const add = (property: Property | undefined, text: string, first = false): void => {
    const value = property && unescaped(text);
    if (!value) return;
    const values = xmp.get(property) ?? [];
    if (first && values.length < 1000) values.unshift(value);
    else values.push(value);
    xmp.set(property, values);
  };

  // Below rdf:RDF lie descriptions (depth 1), their properties (2), a property's list (3) and its items (4).
  let depth = -1;
  let open: Property | undefined;
  for (const [, closing, name = '', rest = '', text = ''] of withoutDeclarations(packet).matchAll(
    tagPattern,
  )) {
    if (closing) {
      if (depth >= 0) depth--;
      continue;
    }
    const level = depth >= 0 ? depth + 1 : name.endsWith(':RDF') ? 0 : -1;
    const empty = rest.endsWith('/');
    if (!empty) depth = level;
    if (level <= 2 && rest.length > 1) {
      const attributes = [...rest.matchAll(attributePattern)];
      for (const [, prefix, local = '', double, single] of attributes) {
        if (prefix === 'xmlns') declared.set(local, prefixes.get(double ?? single ?? ''));
      }
      for (const [, prefix, local, double, single] of level === 1 ? attributes : []) {
        add(propertyCalled(prefix, local), double ?? single ?? '');
      }
    }
    if (level === 2) {
      open = propertyCalled(...name.split(':'));
      // An empty list still says something: that there are no tags.
      if (open && !xmp.has(open)) xmp.set(open, []);
    }
    if (!empty && (level === 2 || level === 4)) add(open, text, rest.includes('x-default'));
  }
  return xmp;
}
