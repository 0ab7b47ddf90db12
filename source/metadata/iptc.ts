import Iptc from 'exifr/src/segment-parsers/iptc.mjs';
import { decodeLoosely } from '../system/text/text.js';
import { holdsText, unlessDamaged } from './containers/bytes.js';

export interface IptcValues {
  date?: string;
  time?: string;
  caption?: string;
  keywords: string[];
}

/** Finds the IPTC block among Photoshop's image resources. */
export function iptcInResources(resources: Buffer): Buffer | undefined {
  return unlessDamaged(() => {
    for (let at = 0; holdsText(resources, '8BIM', at);) {
      const sizeAt = at + 6 + ((resources.readUInt8(at + 6) + 2) & ~1);
      const size = resources.readUInt32BE(sizeAt);
      if (resources.readUInt16BE(at + 4) === 0x404) return resources.subarray(sizeAt + 4, sizeAt + 4 + size);
      at = sizeAt + 4 + size + (size % 2);
    }
    return undefined;
  });
}

/** No real block is longer, and exifr's time grows with the square of the length. */
const longestBlock = 65_536;

export function readIptc(block: Buffer): IptcValues {
  const parser = new Iptc(Buffer.from(block.subarray(0, longestBlock)), { iptc: {} });
  unlessDamaged(() => parser.parse());
  const all = (dataSet: number): string[] =>
    [parser.raw.get(dataSet) ?? []]
      .flat()
      .map((text) => decodeLoosely(Buffer.from(text, 'latin1')).replaceAll('\0', '').trim())
      .filter(Boolean);
  return { date: all(55)[0], time: all(60)[0], caption: all(120)[0], keywords: all(25) };
}
