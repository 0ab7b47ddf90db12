// A transport stream keeps the packets of its picture and sound, and the tables that name them. The rest are emptied.
import type { Bytes } from '../../metadata/containers/bytes.js';
import { unpacked } from '../../metadata/containers/clips/mpeg-video.js';
import {
  type Packet,
  kindStartingIn,
  packetBytes,
  packetsIn,
  startsVideo,
  strideOf,
} from '../../metadata/containers/clips/transport-stream.js';
import { sweepAvchd } from './in-frames.js';
import type { Alterations, Keeping } from './patches.js';
import { unsafeClip } from './tracks.js';

const videoTypes = [0x01, 0x02, 0x10, 0x1b, 0x20, 0x24, 0xea];
/** MPEG's, AAC, and Blu-ray's: LPCM, and those of Dolby and DTS. */
const soundTypes = [0x03, 0x04, 0x0f, 0x11, 0x80, 0x81, 0x82, 0x83, 0x84, 0x85, 0x86, 0x87];
/** Anything, from sound to a dashboard camera's positions. */
const privateType = 0x06;

const emptyPacket = Buffer.concat([Buffer.of(0x47, 0x1f, 0xff, 0x10), Buffer.alloc(packetBytes - 4, 0xff)]);

/** After its header, and without its checksum. */
function tableIn(packets: Packet[], stream: number): Buffer | undefined {
  const own = packets.filter((packet) => packet.stream === stream);
  const first = own.findIndex(({ isFirst }) => isFirst);
  if (first < 0) return undefined;
  const joined = Buffer.concat(own.slice(first, first + 6).map(({ content }) => content));
  const table = joined.subarray(1 + joined.readUInt8(0));
  return table.subarray(8, (table.readUInt16BE(1) & 0xfff) - 1);
}

/** Sound starts with the bits by which its decoder finds a frame: of AC-3, DTS, Opus, or MPEG and AAC. */
function isSound(packets: Packet[], stream: number): boolean {
  const first = packets.find((packet) => packet.stream === stream && kindStartingIn(packet) !== undefined);
  if (!first) throw unsafeClip('it has a stream that may be sound or data');
  return /^(0b77|7f[ef]|ff[ef]|56[ef])/.test(unpacked(first.content).content.toString('hex', 0, 2));
}

function streamsToKeep(packets: Packet[]): Set<number> {
  const kept = new Set([0]);
  const programs = tableIn(packets, 0) ?? Buffer.alloc(0);
  for (let at = 0; at + 4 <= programs.length; at += 4) {
    const tableStream = programs.readUInt16BE(at + 2) & 0x1fff;
    // Program 0 is a table about the network.
    const table = programs.readUInt16BE(at) === 0 ? undefined : tableIn(packets, tableStream);
    if (!table) continue;
    kept.add(tableStream);
    const clock = table.readUInt16BE(0) & 0x1fff;
    if (packets.every(({ stream, content }) => stream !== clock || content.length === 0)) kept.add(clock);
    const lengthAt = (place: number): number => table.readUInt16BE(place) & 0xfff;
    for (let entry = 4 + lengthAt(2); entry + 5 <= table.length; entry += 5 + lengthAt(entry + 3)) {
      const [type, stream] = [table.readUInt8(entry), table.readUInt16BE(entry + 1) & 0x1fff];
      if ([...videoTypes, ...soundTypes].includes(type) || (type === privateType && isSound(packets, stream)))
        kept.add(stream);
    }
  }
  return kept;
}

/** A message may run from one packet into the next, so they are put together and taken apart again. */
function sweepVideo(packets: Packet[], keeping: Keeping): void {
  const video = Buffer.concat(packets.map(({ content }) => content));
  sweepAvchd(video, keeping);
  let at = 0;
  for (const { content } of packets) at += video.copy(content, 0, at);
}

export function alterTransportStream(file: Bytes, keeping: Keeping): Alterations {
  const stride = strideOf(file) ?? packetBytes;
  const start = packetsIn(file.read(0, 4_000_000), stride, 0);
  const videos = [...new Set(start.filter(startsVideo).map(({ stream }) => stream))];
  const kept = keeping.metadata === 'located' ? undefined : streamsToKeep(start);
  if (kept && !videos.every((stream) => kept.has(stream))) throw unsafeClip('its list of streams is missing');
  return {
    patches: [],
    sweep(part, offset) {
      const packets = packetsIn(part, stride, offset);
      for (const video of videos)
        sweepVideo(
          packets.filter(({ stream }) => stream === video),
          keeping,
        );
      if (!kept) return;
      // What is in no packet is damage, or a trailer such as dashboard cameras add.
      let end = 0;
      for (const { at, stream } of packets) {
        if (at - end > stride - packetBytes) part.fill(0, end, at - (stride - packetBytes));
        if (!kept.has(stream)) emptyPacket.copy(part, at);
        end = at + packetBytes;
      }
      part.fill(0, end);
    },
  };
}
