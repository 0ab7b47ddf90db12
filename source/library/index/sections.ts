// Many pieces of bytes as one, so that any piece can be had without reading the others. The whole starts with a
// checksum, the number of pieces, and where each ends.
import { crc32 } from 'node:zlib';

const word = 4;

export function joinSections(sections: readonly (string | Uint8Array)[]): Buffer {
  let end = word * (2 + sections.length);
  const whole = Buffer.alloc(sections.reduce((sum, section) => sum + Buffer.byteLength(section), end));
  whole.writeUInt32LE(sections.length, word);
  for (const [index, section] of sections.entries()) {
    if (typeof section === 'string') end += whole.write(section, end);
    else {
      whole.set(section, end);
      end += section.length;
    }
    whole.writeUInt32LE(end, word * (2 + index));
  }
  whole.writeUInt32LE(crc32(whole.subarray(word)));
  return whole;
}

export const isIntact = (whole: Buffer): boolean =>
  whole.length >= 2 * word && whole.readUInt32LE() === crc32(whole.subarray(word));

export const sectionStart = (whole: Buffer, index: number): number =>
  index === 0 ? word * (2 + whole.readUInt32LE(word)) : whole.readUInt32LE(word * (1 + index));

export const sectionAt = (whole: Buffer, index: number): Buffer =>
  whole.subarray(sectionStart(whole, index), sectionStart(whole, index + 1));

export const textAt = (whole: Buffer, index: number): string =>
  whole.toString('utf8', sectionStart(whole, index), sectionStart(whole, index + 1));
