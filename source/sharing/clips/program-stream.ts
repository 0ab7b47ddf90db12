// A program stream keeps the packets of its picture and sound. Those of data and subtitles become padding.
import type { Bytes } from '../../metadata/containers/bytes.js';
import { packsMark } from '../../metadata/containers/clips/avchd.js';
import { unpacked } from '../../metadata/containers/clips/mpeg-video.js';
import { programPacketsIn } from '../../metadata/containers/clips/program-stream.js';
import type { Alterations, Keeping } from './patches.js';
import { unsafeClip } from './tracks.js';

const kinds = { private: 0xbd, padding: 0xbe, data: 0xbf };

function isData(packet: Buffer): boolean {
  const kind = packet.readUInt8(3);
  // DVDs put sound and subtitles in private packets, and tell them apart by the first byte.
  if (kind === kinds.private) return (unpacked(packet).content[0] ?? 0) >> 5 === 1;
  return kind === kinds.data || (kind >= 0xf0 && kind <= 0xfc);
}

export function alterProgramStream(file: Bytes, { metadata }: Keeping): Alterations {
  if (metadata === 'located') return { patches: [] };
  if (file.read(0, 1 << 20).includes(packsMark)) throw unsafeClip('its frames may hold one');
  return {
    patches: [],
    sweep(part) {
      for (const packet of programPacketsIn(part).filter(isData))
        packet.fill(0xff, 6).writeUInt8(kinds.padding, 3);
    },
  };
}
