// The fields of an XMP structure. Each may be an attribute or an element, with or without a description around it.
import { type Attr, DOMParser, type Element, ParseError, onErrorStopParsing } from '@xmldom/xmldom';

export const elementsIn = (parent: Element): Element[] =>
  [...parent.childNodes].filter((node): node is Element => node.nodeType === node.ELEMENT_NODE);

/** Of a structure, or of the whole packet where `structure` is its rdf:RDF. */
export const fieldsIn = (structure: Element): (Element | Attr)[] =>
  [structure, ...elementsIn(structure).filter(({ localName }) => localName === 'Description')].flatMap(
    (holder) => [...holder.attributes, ...elementsIn(holder)],
  );

/** By its name alone, since writers disagree on the namespaces within a structure. */
export const fieldOf = (structure: Element | undefined, name: string): Element | Attr | undefined =>
  structure && fieldsIn(structure).find(({ localName, prefix }) => localName === name && prefix !== 'xmlns');

export const isElement = (field: Element | Attr | undefined): field is Element =>
  field !== undefined && 'tagName' in field;

export function structureOf(structure: Element | undefined, name: string): Element | undefined {
  const field = fieldOf(structure, name);
  return isElement(field) ? field : undefined;
}

export const textOf = (field: Element | Attr | undefined): string =>
  (isElement(field) ? field.textContent : field?.value)?.trim() ?? '';

export function setText(field: Element | Attr | undefined, text: string): void {
  if (isElement(field)) field.textContent = text;
  else field?.ownerElement?.setAttributeNS(field.namespaceURI, field.name, text);
}

/** Not a number where the field is missing or blank. */
export const numberOf = (field: Element | Attr | undefined): number => Number(textOf(field) || NaN);

/** Adds nothing where the XML is ill-formed. */
export function appendXml(parent: Element | undefined, xml: string): void {
  try {
    const parser = new DOMParser({ onError: onErrorStopParsing });
    const element = parser.parseFromString(xml, 'text/xml').documentElement;
    if (element && parent?.ownerDocument) parent.appendChild(parent.ownerDocument.importNode(element, true));
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
  }
}
