// An XMP packet as a document, for changing it.
import { DOMParser, type Document, type Element, type Node, XMLSerializer } from '@xmldom/xmldom';
import { Failure } from '../../system/errors.js';
import { namespaces, prefixOf } from './read.js';

const declarations = 'http://www.w3.org/2000/xmlns/';
export const xml = 'http://www.w3.org/XML/1998/namespace';

const emptyPacket = `<?xml version="1.0" encoding="UTF-8"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/" x:xmptk="tintype">
 <rdf:RDF xmlns:rdf="${namespaces.rdf}">
  <rdf:Description rdf:about="">
  </rdf:Description>
 </rdf:RDF>
</x:xmpmeta>`;

export function parseXmp(text: string): { document: Document; root: Element } {
  const refusal = (why: string): Failure =>
    new Failure({ cause: `the sidecar is not valid XMP (${why})`, remedy: 'Mend it, or move it away' });
  let document: Document;
  try {
    const onError = (level: string, message: string): void => {
      if (level !== 'warning') throw new Error(message);
    };
    // The text has been decoded, and will be saved as UTF-8, whatever its declaration said.
    const source = text
      .replace(/\0+$/, '')
      .trim()
      .replace(/^(<\?xml[^>]*encoding=["'])[^"']*/, '$1UTF-8');
    document = new DOMParser({ onError }).parseFromString(source || emptyPacket, 'text/xml');
  } catch (error) {
    const why = /"([^"\n]*)/.exec((error as Error).message)?.[1] ?? 'it is ill-formed';
    throw refusal(why.includes('NamespaceError') ? 'it uses a prefix that it does not declare' : why);
  }
  const root = document.getElementsByTagNameNS(namespaces.rdf, 'RDF').item(0);
  if (!root) throw refusal('it has no rdf:RDF element');
  return { document, root };
}

export const childElementsOf = (parent: Element, namespace: string, name: string): Element[] =>
  [...parent.childNodes].filter(
    (node): node is Element => node.namespaceURI === namespace && node.localName === name,
  );

/** Makes one where there is none. */
export function descriptionsIn(document: Document, root: Element): [Element, ...Element[]] {
  const [first, ...others] = childElementsOf(root, namespaces.rdf, 'Description');
  return [
    first ?? (root.appendChild(document.createElementNS(namespaces.rdf, 'rdf:Description')) as Element),
    ...others,
  ];
}

export const propertyNodesIn = (root: Element): Node[] =>
  childElementsOf(root, namespaces.rdf, 'Description')
    .flatMap(({ attributes, childNodes }) => [...attributes, ...childNodes])
    .filter(({ namespaceURI: name }) => name && ![declarations, xml, namespaces.rdf].includes(name));

/** With the usual prefix, where tintype knows it. */
export const nameOf = ({ namespaceURI, prefix, localName }: Node): string =>
  `${prefixOf(namespaceURI ?? '') ?? prefix ?? ''}:${localName ?? ''}`;

export const propertyNamesIn = (text: string): string[] => propertyNodesIn(parseXmp(text).root).map(nameOf);

/** An element, its attributes, and all below it. */
export const nodesWithin = (top: Element): Node[] =>
  [top, ...top.getElementsByTagName('*')].flatMap((element) => [element, ...element.attributes]);

/** Adds a property on a line of its own, with its prefixes declared once for the whole description. */
export function append(document: Document, description: Element, property: Element): void {
  for (const { prefix, namespaceURI } of nodesWithin(property)) {
    if (
      prefix &&
      namespaceURI &&
      ![declarations, xml].includes(namespaceURI) &&
      !description.lookupNamespaceURI(prefix) &&
      !description.hasAttribute(`xmlns:${prefix}`)
    )
      description.setAttributeNS(declarations, `xmlns:${prefix}`, namespaceURI);
  }
  for (const node of [document.createTextNode(' '), property, document.createTextNode('\n  ')])
    description.appendChild(node);
}

/** Exiv2, and so darktable and digiKam, refuse a whole packet that has two prefixes for one namespace, as xap and xmp. */
export function packetOf(document: Document, root: Element): string {
  const prefixes = new Map<string | null, string>();
  const nodes = nodesWithin(root).filter(({ prefix }) => prefix);
  for (const node of nodes.filter(({ namespaceURI }) => namespaceURI !== declarations)) {
    const prefix = prefixes.get(node.namespaceURI) ?? node.prefix ?? '';
    prefixes.set(node.namespaceURI, prefix);
    const name = `${prefix}:${node.localName ?? ''}`;
    if (prefix !== node.prefix) Object.assign(node, { prefix, nodeName: name, tagName: name, name });
  }
  for (const element of [root, ...root.getElementsByTagName('*')]) {
    for (const attribute of [...element.attributes].filter(({ prefix }) => prefix === 'xmlns'))
      if ((prefixes.get(attribute.value) ?? attribute.localName) !== attribute.localName)
        element.removeAttributeNode(attribute);
  }
  return `${new XMLSerializer().serializeToString(document)}\n`;
}
