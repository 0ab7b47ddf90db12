import { limits } from '../../../system/limits.js';
import type { Bytes } from '../bytes.js';
import type { Header } from '../header.js';

/** Writers put XMP before the first frame, so that there is no need to walk every frame of an animation. */
function xmpIn(bytes: Bytes): Buffer | undefined {
  const label = '!\xff\x0bXMP DataXMP';
  const at = bytes.read(0, 16_384).indexOf(label, 0, 'latin1');
  if (at < 0) return undefined;
  const rest = bytes.read(at + label.length, limits.metadataBytes / 16);
  return rest.subarray(0, Math.max(0, rest.indexOf(1)));
}

export function readGif(bytes: Bytes): Header {
  const start = bytes.read(0, 13);
  return {
    format: 'gif',
    size: { width: start.readUInt16LE(6), height: start.readUInt16LE(8) },
    xmp: xmpIn(bytes),
  };
}
