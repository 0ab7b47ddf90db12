// Sigma's RAW format: sections that a directory at the end lists. A JPEG among them holds the metadata.
import { type Bytes, type ByteRange, damaged, holdsText, partOf } from '../bytes.js';
import type { Header } from '../header.js';
import { isJpeg, jpegBlocks } from '../images/jpeg.js';

const imageHeader = 28;

/** The largest first. */
export function x3fPreviews(bytes: Bytes): ByteRange[] {
  const directory = bytes.read(bytes.read(bytes.size - 4, 4).readUInt32LE(), 12 + 64 * 12);
  if (!holdsText(directory, 'SECd'))
    throw damaged('the RAW file is cut short: its list of contents is missing');
  return Array.from({ length: Math.min(directory.readUInt32LE(8), 64) }, (_, index) => 12 + index * 12)
    .filter((at) => holdsText(directory, 'IMA', at + 8))
    .map((at) => ({
      offset: directory.readUInt32LE(at) + imageHeader,
      length: directory.readUInt32LE(at + 4) - imageHeader,
    }))
    .filter((span) => isJpeg(partOf(bytes, span).read(0, 3)))
    .sort((a, b) => b.length - a.length);
}

export function readX3f(bytes: Bytes): Header {
  const [preview] = x3fPreviews(bytes);
  const start = bytes.read(0, 48);
  const sizeAt = start.readUInt16LE(6) >= 4 ? 40 : 28;
  return {
    format: 'x3f',
    size: { width: start.readUInt32LE(sizeAt), height: start.readUInt32LE(sizeAt + 4) },
    ...(preview && jpegBlocks(partOf(bytes, preview))),
  };
}
