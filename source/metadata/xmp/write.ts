// Changes properties in an XMP document, and leaves all else in it as it is.
import { DOMParser, type Document, type Element, XMLSerializer } from '@xmldom/xmldom';
import { Failure } from '../../system/errors.js';
import { type WallClock, knownPart } from '../dates/wall-clock.js';
import { type Prefix, type Property, namespaces } from './read.js';
import { retagTrees } from './tag-trees.js';

/** A list is an unordered bag. What is `undefined` is left alone, and what is `null` is removed. */
export type Properties = Partial<Record<Property, string | string[] | null>>;

export const xmpDate = (date: WallClock): string =>
  knownPart(date) + (date.precision ? '' : (date.offset ?? ''));

const emptyPacket = `<?xml version="1.0" encoding="UTF-8"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/" x:xmptk="tintype">
 <rdf:RDF xmlns:rdf="${namespaces.rdf}">
  <rdf:Description rdf:about="">
  </rdf:Description>
 </rdf:RDF>
</x:xmpmeta>`;

const declarations = 'http://www.w3.org/2000/xmlns/';
const xml = 'http://www.w3.org/XML/1998/namespace';

/** XML has no way to hold these, escaped or not. */
const writable = (text: string): string =>
  text.replace(/\r\n?/g, '\n').replace(/(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '');

const childElementsOf = (parent: Element, namespace: string, name: string): Element[] =>
  [...parent.childNodes].filter(
    (node): node is Element => node.namespaceURI === namespace && node.localName === name,
  );

function parse(text: string): { document: Document; root: Element } {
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
    throw refusal(/"([^"\n]*)/.exec((error as Error).message)?.[1] ?? 'it is ill-formed');
  }
  const root = document.getElementsByTagNameNS(namespaces.rdf, 'RDF').item(0);
  if (!root) throw refusal('it has no rdf:RDF element');
  return { document, root };
}

function valueElement(
  document: Document,
  property: Property,
  namespace: string,
  value: string | string[],
  old?: Element,
): Element {
  const element = document.createElementNS(namespace, property);
  const add = (parent: Element, name: string, text?: string): Element => {
    const child = parent.appendChild(document.createElementNS(namespaces.rdf, name)) as Element;
    if (text !== undefined) child.textContent = writable(text);
    return child;
  };
  if (Array.isArray(value)) {
    const bag = add(element, 'rdf:Bag');
    for (const item of value) add(bag, 'rdf:li', item);
  } else if (property === 'dc:description') {
    const languages = add(element, 'rdf:Alt');
    add(languages, 'rdf:li', value).setAttributeNS(xml, 'xml:lang', 'x-default');
    for (const item of [...(old?.getElementsByTagNameNS(namespaces.rdf, 'li') ?? [])]) {
      if ((item.getAttributeNS(xml, 'lang') || 'x-default') !== 'x-default') languages.appendChild(item);
    }
  } else {
    element.textContent = writable(value);
  }
  return element;
}

export function withProperties(text: string, properties: Properties): string {
  const { document, root } = parse(text);
  const descriptions = childElementsOf(root, namespaces.rdf, 'Description');
  const first =
    descriptions[0] ??
    (root.appendChild(document.createElementNS(namespaces.rdf, 'rdf:Description')) as Element);
  const tags = properties['dc:subject'];
  if (Array.isArray(tags)) retagTrees(root, tags.map(writable));
  for (const [property, value] of Object.entries(properties) as [Property, Properties[Property]][]) {
    if (value === undefined) continue;
    const [prefix, name] = property.split(':') as [Prefix, string];
    const namespace = namespaces[prefix];
    // A simple value may be written as an attribute or as an element, in any description.
    const holder = descriptions.find((description) => description.hasAttributeNS(namespace, name));
    const [old, ...repeats] = descriptions.flatMap((description) =>
      childElementsOf(description, namespace, name),
    );
    for (const repeat of repeats) repeat.parentNode?.removeChild(repeat);
    const attribute = holder?.getAttributeNodeNS(namespace, name);
    if (attribute && !old && typeof value === 'string' && property !== 'dc:description') {
      holder?.setAttributeNS(namespace, attribute.name, writable(value));
      continue;
    }
    for (const description of descriptions) description.removeAttributeNS(namespace, name);
    if (value === null) {
      old?.parentNode?.removeChild(old);
    } else if (old) {
      old.parentNode?.replaceChild(valueElement(document, property, namespace, value, old), old);
    } else {
      if (!first.lookupNamespaceURI(prefix)) first.setAttributeNS(declarations, `xmlns:${prefix}`, namespace);
      for (const node of [
        document.createTextNode(' '),
        valueElement(document, property, namespace, value),
        document.createTextNode('\n  '),
      ]) {
        first.appendChild(node);
      }
    }
  }
  return `${new XMLSerializer().serializeToString(document)}\n`;
}

/** Whether a document has anything but these properties, such as another program's settings. */
export function holdsMoreThan(text: string, properties: readonly Property[]): boolean {
  const rest = withProperties(text, Object.fromEntries(properties.map((property) => [property, null])));
  return childElementsOf(parse(rest).root, namespaces.rdf, 'Description').some(
    ({ attributes, childNodes }) =>
      [...childNodes].some(({ localName }) => localName) ||
      [...attributes].some(
        ({ namespaceURI }) => ![declarations, namespaces.rdf].includes(namespaceURI ?? ''),
      ),
  );
}

/** A new packet to embed in a picture, unless there is nothing to say. */
export const xmpPacket = (properties: Properties): string | undefined =>
  Object.values(properties).some(Boolean)
    ? withProperties('', properties).replace(/^<\?xml.*\n/, '')
    : undefined;
