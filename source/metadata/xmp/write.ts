// Changes properties in an XMP document, and leaves all else in it as it is.
import type { Document, Element, Node } from '@xmldom/xmldom';
import { uniqueBy } from '../../system/collections.js';
import { type WallClock, knownPart } from '../dates/wall-clock.js';
import {
  append,
  childElementsOf,
  descriptionsIn,
  nameOf,
  nodesWithin,
  packetOf,
  parseXmp,
  propertyNodesIn,
  xml,
} from './document.js';
import { type Prefix, type Property, namespaces, prefixOf } from './read.js';

/** What is `undefined` is left alone, and what is `null` is removed. */
export type Properties = Partial<Record<Property, string | readonly string[] | null>>;

export const xmpDate = (date: WallClock): string =>
  knownPart(date) + (date.precision ? '' : (date.offset ?? ''));

export const dateProperties = (date: WallClock): Properties => ({
  'exif:DateTimeOriginal': xmpDate(date),
  'photoshop:DateCreated': xmpDate(date),
});

/** Lists whose order counts. Any other is a bag. */
const sequences: Property[] = ['dc:creator', 'digiKam:TagsList', 'darktable:colorlabels'];
/** Texts that may be given in several languages. */
const alternatives: Property[] = [
  'dc:title',
  'dc:description',
  'dc:rights',
  'tiff:ImageDescription',
  'exif:UserComment',
];

/** XML has no way to hold these, escaped or not. */
const writable = (text: string): string =>
  text.replace(/\r\n?/g, '\n').replace(/(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '');

function valueElement(
  document: Document,
  property: Property,
  namespace: string,
  value: string | readonly string[],
  old?: Element,
): Element {
  const element = document.createElementNS(namespace, property);
  const add = (parent: Element, name: string, text?: string): Element => {
    const child = parent.appendChild(document.createElementNS(namespaces.rdf, name)) as Element;
    if (text !== undefined) child.textContent = writable(text);
    return child;
  };
  if (typeof value !== 'string') {
    const list = add(element, sequences.includes(property) ? 'rdf:Seq' : 'rdf:Bag');
    for (const item of value) add(list, 'rdf:li', item);
  } else if (alternatives.includes(property)) {
    const languages = add(element, 'rdf:Alt');
    add(languages, 'rdf:li', value).setAttributeNS(xml, 'xml:lang', 'x-default');
    // A text that is removed would show again in another language.
    const translations = value && old ? [...old.getElementsByTagNameNS(namespaces.rdf, 'li')] : [];
    for (const item of translations) {
      if ((item.getAttributeNS(xml, 'lang') || 'x-default') !== 'x-default') languages.appendChild(item);
    }
  } else {
    element.textContent = writable(value);
  }
  return element;
}

/** Adds properties of another packet, each whole, whether or not tintype knows what it means. */
export function withCopies(text: string, packet: string, names: readonly string[]): string {
  const { document, root } = parseXmp(text);
  const [first] = descriptionsIn(document, root);
  const keyOf = ({ namespaceURI, localName }: Node): string => [namespaceURI, localName].join(' ');
  const present = new Set(propertyNodesIn(root).map(keyOf));
  for (const node of uniqueBy(propertyNodesIn(parseXmp(packet).root), keyOf)) {
    if (!names.includes(nameOf(node)) || present.has(keyOf(node))) continue;
    const isAttribute = node.nodeType === node.ATTRIBUTE_NODE;
    const copy = isAttribute
      ? document.createElementNS(node.namespaceURI, node.nodeName)
      : (document.importNode(node, true) as Element);
    if (isAttribute) copy.textContent = node.nodeValue;
    // One name without a namespace is not RDF, and would have other programs refuse the whole sidecar.
    if (nodesWithin(copy).every(({ namespaceURI }) => namespaceURI)) append(document, first, copy);
  }
  return packetOf(document, root);
}

export function withProperties(text: string, properties: Properties): string {
  const { document, root } = parseXmp(text);
  const descriptions = descriptionsIn(document, root);
  const [first] = descriptions;
  const inUse = new Map(propertyNodesIn(root).map(({ namespaceURI: name }) => [prefixOf(name ?? ''), name]));
  for (const [property, value] of Object.entries(properties) as [Property, Properties[Property]][]) {
    if (value === undefined) continue;
    const [prefix, name] = property.split(':') as [Prefix, string];
    const namespace = inUse.get(prefix) ?? namespaces[prefix];
    // A simple value may be written as an attribute or as an element, in any description.
    const holder = descriptions.find((description) => description.hasAttributeNS(namespace, name));
    const [old, ...repeats] = descriptions.flatMap((description) =>
      childElementsOf(description, namespace, name),
    );
    for (const repeat of repeats) repeat.parentNode?.removeChild(repeat);
    const attribute = holder?.getAttributeNodeNS(namespace, name);
    if (attribute && !old && typeof value === 'string' && !alternatives.includes(property)) {
      holder?.setAttributeNS(namespace, attribute.name, writable(value));
      continue;
    }
    for (const description of descriptions) description.removeAttributeNS(namespace, name);
    if (value === null) {
      old?.parentNode?.removeChild(old);
    } else if (old) {
      old.parentNode?.replaceChild(valueElement(document, property, namespace, value, old), old);
    } else {
      append(document, first, valueElement(document, property, namespace, value));
    }
  }
  return packetOf(document, root);
}

/** A new packet to embed in a picture, unless there is nothing to say. */
export const xmpPacket = (properties: Properties): string | undefined =>
  Object.values(properties).some(Boolean)
    ? withProperties('', properties).replace(/^<\?xml.*\n/, '')
    : undefined;
