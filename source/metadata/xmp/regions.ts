// Faces and other regions, as the Metadata Working Group and Microsoft write them. Both measure on the picture as it
// is stored, before any orientation.
import { type Element, XMLSerializer } from '@xmldom/xmldom';
import { Failure } from '../../system/errors.js';
import type { Size } from '../../system/settings/values.js';
import { decodeTextFile } from '../../system/text/text.js';
import { type Portion, type Reframing, areaAfter, isUnmoved, partWithin } from '../reframing.js';
import { parseXmp } from './document.js';
import { namespaces } from './read.js';
import {
  appendXml,
  elementsIn,
  fieldOf,
  fieldsIn,
  isElement,
  numberOf,
  setText,
  structureOf,
  textOf,
} from './structures.js';

export interface MarkedRegion {
  item: Element;
  area: Portion;
  /** Writes another area. `size` is that of the picture which it lies in. */
  place: (area: Portion, size: Size) => void;
}

export interface RegionList {
  kind: 'mwg' | 'microsoft';
  property: Element;
  bag: Element;
  /** The size of the picture that the regions were measured on, where the list says. */
  size?: Size;
  setSize: (size: Size) => void;
  /** Those that have an area. A name alone needs no moving. */
  regions: () => MarkedRegion[];
}

const written = (value: number): string => String(Number(value.toFixed(6)));
const isArea = (area: Portion): boolean => Object.values(area).every(Number.isFinite);

/** A rectangle has `w` and `h`, a circle `d` as a share of the shorter side, and a point neither. */
function mwgRegion(item: Element, measuredOn: Size | undefined): MarkedRegion[] {
  const fields = structureOf(item, 'Area');
  const value = (name: string): number => numberOf(fieldOf(fields, name));
  const inPixels = textOf(fieldOf(fields, 'unit')) === 'pixel';
  const unitsOf = (size: Size | undefined): Size =>
    inPixels ? (size ?? { width: NaN, height: NaN }) : { width: 1, height: 1 };
  const circleOf = ({ width, height }: Size = { width: 1, height: 1 }): Size => {
    const side = inPixels ? 1 : Math.min(width, height);
    return { width: side / width, height: side / height };
  };
  const [units, circle] = [unitsOf(measuredOn), circleOf(measuredOn)];
  const area = {
    x: value('x') / units.width,
    y: value('y') / units.height,
    width: value('w') / units.width || value('d') * circle.width || 0,
    height: value('h') / units.height || value('d') * circle.height || 0,
  };
  const place = ({ x, y, width, height }: Portion, size: Size): void => {
    const [{ width: across, height: down }, round] = [unitsOf(size), circleOf(size)];
    const d = Math.min(width / round.width, height / round.height);
    for (const [name, number] of Object.entries({
      x: x * across,
      y: y * down,
      w: width * across,
      h: height * down,
      d,
    }))
      setText(fieldOf(fields, name), written(number));
  };
  return isArea(area) ? [{ item, area, place }] : [];
}

/** Left, top, width and height. */
function microsoftRegion(item: Element): MarkedRegion[] {
  const field = fieldOf(item, 'Rectangle');
  const [left = NaN, top = NaN, width = NaN, height = NaN] = textOf(field).split(',').map(Number);
  const area = { x: left + width / 2, y: top + height / 2, width, height };
  const place = (to: Portion): void =>
    setText(field, [to.x - to.width / 2, to.y - to.height / 2, to.width, to.height].map(written).join(', '));
  return isArea(area) ? [{ item, area, place }] : [];
}

function listIn(property: Element, kind: RegionList['kind']): RegionList[] {
  const holder = structureOf(property, kind === 'mwg' ? 'RegionList' : 'Regions');
  const [bag] = holder ? elementsIn(holder) : [];
  if (!bag) return [];
  const [across, down] = ['w', 'h'].map((name) =>
    fieldOf(structureOf(property, 'AppliedToDimensions'), name),
  );
  const [width, height] = [numberOf(across), numberOf(down)];
  const size = width > 0 && height > 0 ? { width, height } : undefined;
  const setSize = (to: Size): void => {
    setText(across, String(to.width));
    setText(down, String(to.height));
  };
  const regions = (): MarkedRegion[] =>
    elementsIn(bag).flatMap((item) => (kind === 'mwg' ? mwgRegion(item, size) : microsoftRegion(item)));
  return [{ kind, property, bag, size, setSize, regions }];
}

const schemas = {
  mwg: {
    prefix: 'mwg-rs',
    namespace: namespaces['mwg-rs'],
    name: 'Regions',
    empty: `<mwg-rs:AppliedToDimensions xmlns:stDim="http://ns.adobe.com/xap/1.0/sType/Dimensions#" stDim:w="1" stDim:h="1" stDim:unit="pixel"/><mwg-rs:RegionList><rdf:Bag/></mwg-rs:RegionList>`,
  },
  microsoft: {
    prefix: 'MP',
    namespace: namespaces.MP,
    name: 'RegionInfo',
    empty: `<MPRI:Regions xmlns:MPRI="http://ns.microsoft.com/photo/1.2/t/RegionInfo#"><rdf:Bag/></MPRI:Regions>`,
  },
};

export const regionKinds = ['mwg', 'microsoft'] as const;

/** Microsoft's own pages give its namespace with `https`, and some writers have followed them. */
const propertiesIn = (root: Element, kind: RegionList['kind']): Element[] =>
  fieldsIn(root)
    .filter(isElement)
    .filter(
      ({ namespaceURI, localName }) =>
        localName === schemas[kind].name &&
        namespaceURI?.replace('https:', 'http:') === schemas[kind].namespace,
    );

export const regionListsIn = (root: Element): RegionList[] =>
  regionKinds.flatMap((kind) => propertiesIn(root, kind).flatMap((property) => listIn(property, kind)));

/** In place of whatever is left of one. */
export function addEmptyList(root: Element, kind: RegionList['kind']): void {
  const { prefix, namespace, name, empty } = schemas[kind];
  for (const property of propertiesIn(root, kind)) property.parentNode?.removeChild(property);
  const declared = `xmlns:rdf="${namespaces.rdf}" xmlns:${prefix}="${namespace}"`;
  appendXml(
    elementsIn(root)[0],
    `<${prefix}:${name} ${declared} rdf:parseType="Resource">${empty}</${prefix}:${name}>`,
  );
}

export const mayHaveRegions = (text: string | Buffer): boolean => text.includes(':Region');

/** `undefined` where nothing changes, or the XML is so ill-formed that no program reads it. */
export function withRegionsChanged(
  text: string,
  change: (lists: RegionList[], root: Element) => void,
): string | undefined {
  if (!mayHaveRegions(text)) return undefined;
  try {
    const { document, root } = parseXmp(text);
    const serialised = (): string => `${new XMLSerializer().serializeToString(document)}\n`;
    const before = serialised();
    const lists = regionListsIn(root);
    const filled = lists.filter(({ bag }) => elementsIn(bag).length > 0);
    change(lists, root);
    // Other programs warn of a list that is empty.
    for (const { property, bag } of filled)
      if (elementsIn(bag).length === 0) property.parentNode?.removeChild(property);
    const after = serialised();
    return after === before ? undefined : after;
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

/** Moves a region and gives its new area; or drops it, where its middle is cropped away. */
export function moveRegion(
  { item, area, place }: MarkedRegion,
  { matrix, kept, after }: Reframing,
): Portion | undefined {
  const left = partWithin(area, kept);
  const moved = left && areaAfter(left, matrix);
  if (moved) place(moved, after);
  else item.parentNode?.removeChild(item);
  return moved;
}

/** The packet of a picture that is being reframed. */
export function withRegionsMoved(
  packet: Buffer | undefined,
  reframing: Reframing | undefined,
): Buffer | undefined {
  if (!packet || !reframing || isUnmoved(reframing)) return packet;
  const text = withRegionsChanged(decodeTextFile(packet), (lists) => {
    for (const list of lists) {
      for (const region of list.regions()) moveRegion(region, reframing);
      list.setSize(reframing.after);
    }
  });
  return text === undefined ? packet : Buffer.from(text);
}
