// MPEG transport streams (ISO 13818-1): packets of 188 bytes, each for one stream. AVCHD puts four bytes before each.
import type { Bytes } from '../bytes.js';
import type { Header } from '../header.js';
import { type VideoPiece, readMpeg, startCode, unpacked } from './mpeg-video.js';

const sync = 0x47;
export const packetBytes = 188;

export const mayBeTransportStream = (start: Buffer): boolean => start[0] === sync || start[4] === sync;

/** Whether packets follow one another from here, as far as there is room for four. */
const isInStep = (part: Buffer, at: number, stride: number): boolean =>
  [0, 1, 2, 3].every((step) => (part[at + step * stride] ?? (step > 0 ? sync : 0)) === sync);

/** How far apart the packets are. Receivers may add 16 bytes for correcting errors. */
export function strideOf(bytes: Bytes): number | undefined {
  const start = bytes.read(0, 1024);
  if (start.length < 3 * 192) return undefined;
  return [192, 188, 204].find((stride) => isInStep(start, stride === 192 ? 4 : 0, stride));
}

export interface Packet {
  /** Where its sync byte is. */
  at: number;
  stream: number;
  /** A table, or a packet of the elementary stream, starts in it. */
  isFirst: boolean;
  content: Buffer;
}

/** The whole packets in the part of a file that starts at `offset`. After damage, it finds its step again. */
export function packetsIn(part: Buffer, stride: number, offset: number): Packet[] {
  const packets: Packet[] = [];
  const expected = (stride - (offset % stride) + (stride === 192 ? 4 : 0)) % stride;
  let inStep = isInStep(part, expected, stride);
  for (let at = inStep ? expected : 0; at + packetBytes <= part.length; at += inStep ? stride : 1) {
    // The clock before an AVCHD packet changes slowly, and so may pass for a sync byte.
    const isClock = (): boolean =>
      stride === 192 && [3, 4].some((ahead) => isInStep(part, at + ahead, stride));
    inStep = part[at] === sync && (inStep || (isInStep(part, at, stride) && !isClock()));
    if (!inStep) continue;
    const [name, flags] = [part.readUInt16BE(at + 1), part.readUInt8(at + 3)];
    const skipped = flags & 0x10 ? (flags & 0x20 ? 5 + part.readUInt8(at + 4) : 4) : packetBytes;
    const content = part.subarray(at + skipped, at + packetBytes);
    packets.push({ at, stream: name & 0x1fff, isFirst: (name & 0x4000) !== 0, content });
  }
  return packets;
}

/** The number that says what an elementary stream holds, if one starts here. */
export const kindStartingIn = ({ isFirst, content }: Packet): number | undefined =>
  isFirst && startCode.equals(content.subarray(0, 3)) ? content[3] : undefined;

export const startsVideo = (packet: Packet): boolean => (kindStartingIn(packet) ?? 0) >> 4 === 0xe;

export function readTransportStream(bytes: Bytes): Header | undefined {
  const stride = strideOf(bytes);
  if (!stride) return undefined;
  let video: number | undefined;
  return readMpeg(bytes, 'mts', (offset, length): VideoPiece[] => {
    const packets = packetsIn(bytes.read(offset, length), stride, offset);
    video ??= packets.find(startsVideo)?.stream;
    return packets
      .filter(({ stream }) => stream === video)
      .map((packet) => (startsVideo(packet) ? unpacked(packet.content) : packet));
  });
}
