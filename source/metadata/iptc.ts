import Iptc from 'exifr/src/segment-parsers/iptc.mjs';
import { decodeAs, undecoded } from '../system/text/code-page.js';
import { holdsText, unlessDamaged } from './containers/bytes.js';

export interface IptcValues {
  date?: string;
  time?: string;
  /** `undecoded`, unless the block names its character set. */
  texts: (dataSet: number) => string[];
}

export const dataSets = { title: 5, keywords: 25, date: 55, time: 60, headline: 105, caption: 120 };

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

/** The parts of ISO 8859, by the last letter of the ISO 2022 sequence that names them. UTF-8 needs no naming. */
const isoParts: Record<string, number> = { A: 1, B: 2, C: 3, D: 4, F: 7, G: 6, H: 8, L: 5, M: 9 };

/** From data set 1:90, which few programs write. */
function encodingOf(block: Buffer): string | undefined {
  const at = block.subarray(0, 512).indexOf('\x1c\x01\x5a', 0, 'latin1');
  const sequence = at < 0 ? '' : block.toString('latin1', at + 5, at + 5 + (block[at + 4] ?? 0));
  const part = isoParts[/[-./](.)$/.exec(sequence)?.[1] ?? ''];
  return part ? `iso-8859-${part}` : undefined;
}

/** No real block is longer, and exifr's time grows with the square of the length. */
const longestBlock = 65_536;

/** Only `raw` is used, and `parse` would go on to make an object of it. */
class DataSets extends Iptc {
  override get output(): undefined {
    return undefined;
  }
}

function decode(text: string, block: Buffer): string {
  if (/^[ -~]*$/.test(text)) return text.trim();
  const encoding = encodingOf(block);
  const bytes = Buffer.from(text.replaceAll('\0', ''), 'latin1');
  return (encoding ? decodeAs(encoding, bytes) : undecoded(bytes)).trim();
}

export function readIptc(block: Buffer): IptcValues {
  // exifr follows a wrong length to the end of the underlying memory, so it gets a copy that shares none.
  const parser = new DataSets(new Uint8Array(block.subarray(0, longestBlock)), { iptc: {} });
  unlessDamaged(() => parser.parse());
  const texts = (dataSet: number): string[] => {
    const stored = parser.raw.get(dataSet);
    if (!stored) return [];
    return (typeof stored === 'string' ? [stored] : stored)
      .map((text) => decode(text, block))
      .filter(Boolean);
  };
  return { date: texts(dataSets.date)[0], time: texts(dataSets.time)[0], texts };
}
