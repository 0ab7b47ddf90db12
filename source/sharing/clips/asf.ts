// What a WMV file needs to play stays, and every other object becomes padding.
import type { Bytes } from '../../metadata/containers/bytes.js';
import {
  type AsfObject,
  asfStreamsIn,
  guids,
  headerObjectsOf,
  objectsIn,
  recordsIn,
} from '../../metadata/containers/clips/asf.js';
import { startOf } from '../../metadata/containers/clips/riff.js';
import { millisecondsFrom1601To1970 } from '../../metadata/containers/clips/said.js';
import { momentOf } from '../../metadata/dates/wall-clock.js';
import { limits } from '../../system/limits.js';
import { type Alterations, type Keeping, type Patch, patchAt } from './patches.js';
import { endOf, unsafeClip } from './tracks.js';

const needed = [
  ...[guids.stream, guids.extension],
  // Further properties of streams; their languages; their bit rates; their codecs.
  ...['cba5e61472c632438399a96952065b5a', 'a946437ce0effc4bb229393ede415c85'],
  ...['ce75f87b8d46d1118d82006097c9a2b2', '4052d1861d31d011a3a400a0c90348f6'],
];

const indexes = ['90080033b1e5cf1189f400a0c90349cb', 'd329e2d6da35d111903400a0c90349be'];

const blanked = (object: AsfObject): Patch[] => [
  patchAt(object.start, Buffer.from(guids.padding, 'hex')),
  { start: object.offset, end: endOf(object) },
];

function withPixelShapeAlone(file: Bytes, object: AsfObject): Patch[] {
  if (object.length > limits.metadataBytes) return blanked(object);
  const content = Buffer.from(startOf(file, object, object.length));
  for (const [name, value] of recordsIn(content)) if (!name.startsWith('AspectRatio')) value.fill(0);
  return [patchAt(object.offset, content)];
}

function datePatches({ offset, length }: AsfObject, { metadata, date }: Keeping): Patch[] {
  if (length < 32 || (metadata !== 'none' && !date)) return [];
  const time = Buffer.alloc(8);
  if (date && metadata !== 'none')
    time.writeBigUInt64LE(BigInt(momentOf(date) + millisecondsFrom1601To1970) * 10_000n);
  return [patchAt(offset + 24, time)];
}

function checkStreams(streams: Buffer[]): void {
  const kinds = streams.map((stream) => stream.toString('hex', 0, 16));
  if (kinds.some((kind) => kind !== guids.video && kind !== guids.sound))
    throw unsafeClip('it has a stream of data');
  // These may hold a location in their frames, which ASF cuts into packets.
  if (streams.some((stream) => /^(mjpg|[hx]264|avc1)/i.test(stream.toString('latin1', 81, 85))))
    throw unsafeClip('its frames may hold one');
}

export function alterAsf(file: Bytes, keeping: Keeping): Alterations {
  const objects = headerObjectsOf(file).sort((a, b) => a.start - b.start);
  const isLocated = keeping.metadata === 'located';
  const patches = objects.flatMap((object) => {
    if (object.guid === guids.file) return datePatches(object, keeping);
    if (isLocated || needed.includes(object.guid)) return [];
    return object.guid === guids.metadata ? withPixelShapeAlone(file, object) : blanked(object);
  });
  if (isLocated) return { patches };
  checkStreams(asfStreamsIn(file, objects));
  const [, data, ...after] = objectsIn(file, { offset: 0, length: file.size });
  // The packets of a recording that was streamed, or never closed, lie beyond the size that it states.
  if (data?.guid !== guids.data) throw unsafeClip('it is cut short');
  if (data.length <= 26) throw unsafeClip('it does not say where its frames end');
  const rest = after.filter(({ guid }) => !indexes.includes(guid)).flatMap(blanked);
  return { patches: [...patches, ...rest, { start: endOf(after.at(-1) ?? data), end: file.size }] };
}
