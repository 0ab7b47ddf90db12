// MPEG program streams (ISO 13818-1 and 11172-1), as on DVDs and in the MOD files of camcorders.
import type { Bytes } from '../bytes.js';
import type { Header } from '../header.js';
import { type VideoPiece, readMpeg, sizeInVideo, startCode, unpacked } from './mpeg-video.js';

const [pack, sequence] = [0xba, 0xb3];

/** Zeros may come first. Some files are the video alone, in no packets. */
function firstCodeIn(start: Buffer): number | undefined {
  const at = start.findIndex((byte) => byte !== 0);
  return at >= 2 && start[at] === 1 ? start[at + 1] : undefined;
}

export const isProgramStream = (start: Buffer): boolean => [pack, sequence].includes(firstCodeIn(start) ?? 0);

/** The packets that start in any part of a file. Each has its kind in its fourth byte, and then its length. */
export function programPacketsIn(part: Buffer): Buffer[] {
  const packets: Buffer[] = [];
  for (let at = part.indexOf(startCode); at >= 0 && at + 6 <= part.length;) {
    const end = at + 6 + part.readUInt16BE(at + 4);
    // Sound may hold a start code by chance, but hardly one that leads to another.
    const isPacket =
      part.readUInt8(at + 3) > pack && !part[end] && !part[end + 1] && (part[end + 2] ?? 0) <= 1;
    if (isPacket) packets.push(part.subarray(at, end));
    at = part.indexOf(startCode, isPacket ? end : at + 3);
  }
  return packets;
}

const isDvdMenu = (name: string): boolean => /(^|[\\/])(VIDEO_TS|VTS_\d\d_0)\.VOB$/i.test(name);

export function readProgramStream(bytes: Bytes, name: string): Header | undefined {
  if (isDvdMenu(name)) return undefined;
  if (firstCodeIn(bytes.read(0, 64)) === sequence) {
    const size = sizeInVideo(bytes.read(0, 1024));
    return size && { format: 'mpg', size, movie: {} };
  }
  let video: number | undefined;
  return readMpeg(bytes, 'mpg', (offset, length): VideoPiece[] => {
    const packets = programPacketsIn(bytes.read(offset, length));
    video ??= packets.find((packet) => packet.readUInt8(3) >> 4 === 0xe)?.[3];
    return packets.filter((packet) => packet[3] === video).map(unpacked);
  });
}
