// Face regions on `quarters()`: one person in the middle of each quarter, named for its colour.
import { xmpPacket } from '../pictures.js';

const middles = { R: [0.25, 0.25], G: [0.75, 0.25], B: [0.25, 0.75], Y: [0.75, 0.75] };

const declared = Object.entries({
  'mwg-rs': 'http://www.metadataworkinggroup.com/schemas/regions/',
  stArea: 'http://ns.adobe.com/xmp/sType/Area#',
  stDim: 'http://ns.adobe.com/xap/1.0/sType/Dimensions#',
  MP: 'http://ns.microsoft.com/photo/1.2/',
  MPRI: 'http://ns.microsoft.com/photo/1.2/t/RegionInfo#',
  MPReg: 'http://ns.microsoft.com/photo/1.2/t/Region#',
}).map(([prefix, name]) => `xmlns:${prefix}="${name}"`);

/** Programs write a structure in either of these ways. */
const asAttributes = (name, x, y) =>
  `<rdf:li><rdf:Description mwg-rs:Name="${name}"><mwg-rs:Area stArea:x="${x}" stArea:y="${y}" stArea:w="0.2" stArea:h="0.1" stArea:unit="normalized"/></rdf:Description></rdf:li>`;
const asElements = (name, x, y) =>
  `<rdf:li rdf:parseType="Resource"><mwg-rs:Name>${name}</mwg-rs:Name><mwg-rs:Area rdf:parseType="Resource"><stArea:x>${x}</stArea:x><stArea:y>${y}</stArea:y><stArea:w>0.2</stArea:w><stArea:h>0.1</stArea:h></mwg-rs:Area></rdf:li>`;

const people = Object.entries(middles);

export const regionsPacket = (attributes = '') =>
  xmpPacket(
    `${declared.join(' ')} ${attributes}`,
    `<mwg-rs:Regions rdf:parseType="Resource"><mwg-rs:AppliedToDimensions stDim:w="96" stDim:h="64" stDim:unit="pixel"/>
<mwg-rs:RegionList><rdf:Bag>${people.map(([name, at], index) => (index % 2 ? asElements : asAttributes)(name, ...at)).join('')}</rdf:Bag></mwg-rs:RegionList></mwg-rs:Regions>
<MP:RegionInfo rdf:parseType="Resource"><MPRI:Regions><rdf:Bag>${people.map(([name, [x, y]]) => `<rdf:li MPReg:PersonDisplayName="${name}" MPReg:Rectangle="${x - 0.1}, ${y - 0.05}, 0.2, 0.1"/>`).join('')}</rdf:Bag></MPRI:Regions></MP:RegionInfo>`,
  );
