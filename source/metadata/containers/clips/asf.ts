// Microsoft's Advanced Systems Format, which WMV files are in: objects, each a GUID and a size.
import { type ByteRange, type Bytes, damaged, unlessDamaged } from '../bytes.js';
import type { Header, Movie } from '../header.js';
import { startOf } from './riff.js';
import { asLength, asMoment, dateInText, displayed, firstSaid, millisecondsFrom1601To1970 } from './said.js';

/** As they are stored, with their first three parts backwards. */
export const guids = {
  header: '3026b2758e66cf11a6d900aa0062ce6c',
  data: '3626b2758e66cf11a6d900aa0062ce6c',
  file: 'a1dcab8c47a9cf118ee400c00c205365',
  stream: '9107dcb7b7a9cf118ee600c00c205365',
  extension: 'b503bf5f2ea9cf118ee300c00c205365',
  metadata: 'eacbf8c5af5b77488467aa8c44fa4cca',
  description: '40a4d0d207e3d21197f000a0c95ea850',
  padding: '74d40618dfca0945a4ba9aabcb96aae8',
  video: 'c0ef19bc4d5bcf11a8fd00805f5c442b',
  sound: '409e69f84d5bcf11a8fd00805f5c442b',
};

/** The span is the object's content. */
export interface AsfObject extends ByteRange {
  guid: string;
  start: number;
}

/** More than any clip has in one object. */
const mostObjects = 256;

export function objectsIn(bytes: Bytes, within: ByteRange | undefined, skip = 0): AsfObject[] {
  const objects: AsfObject[] = [];
  const end = within ? within.offset + within.length : 0;
  for (let start = (within?.offset ?? 0) + skip; start + 24 <= end && objects.length < mostObjects;) {
    const head = bytes.read(start, 24);
    const guid = head.toString('hex', 0, 16);
    // A recording that was streamed states no size for its data.
    const stated = Number(head.readBigUInt64LE(16)) || (guid === guids.data ? Infinity : 0);
    const size = Math.min(stated, end - start);
    if (size < 24) break;
    objects.push({ guid, start, offset: start + 24, length: size - 24 });
    start += size;
  }
  return objects;
}

const objectOf = (objects: AsfObject[], wanted: string): AsfObject | undefined =>
  objects.find(({ guid }) => guid === wanted);

/** Those in the header, and then those in its extension. */
export function headerObjectsOf(bytes: Bytes): AsfObject[] {
  const objects = objectsIn(bytes, objectsIn(bytes, { offset: 0, length: bytes.size })[0], 6);
  return [...objects, ...objectsIn(bytes, objectOf(objects, guids.extension), 22)];
}

const wideText = (value: Buffer | undefined): string | undefined => value?.toString('utf16le').split('\0')[0];

/** The values in a Metadata Object, by name. Each is a view of `content`. */
export function recordsIn(content: Buffer): [name: string, value: Buffer][] {
  const records: [string, Buffer][] = [];
  for (let at = 2; at + 12 <= content.length;) {
    const value = at + 12 + content.readUInt16LE(at + 4);
    const end = value + content.readUInt32LE(at + 8);
    records.push([wideText(content.subarray(at + 12, value)) ?? '', content.subarray(value, end)]);
    at = end;
  }
  return records;
}

/** The same for an Extended Content Description Object. */
function descriptorsIn(content: Buffer): [name: string, value: Buffer][] {
  const records: [string, Buffer][] = [];
  for (let at = 2; at + 2 <= content.length;) {
    const value = at + 6 + content.readUInt16LE(at);
    if (value > content.length) break;
    const end = value + content.readUInt16LE(value - 2);
    records.push([wideText(content.subarray(at + 2, value - 4)) ?? '', content.subarray(value, end)]);
    at = end;
  }
  return records;
}

function saidOfFile(properties: Buffer): Movie {
  const number = (at: number): number => Number(properties.readBigUInt64LE(at) / 10_000n);
  // These are not filled in for a broadcast.
  if (properties.readUInt32LE(64) & 1) return {};
  return {
    created: asMoment(number(24) - millisecondsFrom1601To1970),
    // The length includes the time for which a player waits before it starts.
    seconds: asLength((number(40) - Number(properties.readBigUInt64LE(56))) / 1000),
  };
}

/** The start of each Stream Properties Object, which is the GUID of its kind. */
export const asfStreamsIn = (bytes: Bytes, objects: AsfObject[]): Buffer[] =>
  objects.filter(({ guid }) => guid === guids.stream).map((stream) => startOf(bytes, stream, 128));

/** `undefined` for a file with sound alone. */
export function readAsf(bytes: Bytes): Header | undefined {
  const objects = headerObjectsOf(bytes);
  const streams = asfStreamsIn(bytes, objects);
  if (streams.length === 0)
    throw damaged('the clip is damaged or cut short: its list of contents is missing');
  const video = streams.find((stream) => stream.toString('hex', 0, 16) === guids.video);
  if (!video) return undefined;
  const content = (guid: string): Buffer => startOf(bytes, objectOf(objects, guid), 65_536);
  const values = new Map([
    ...descriptorsIn(content(guids.description)),
    ...recordsIn(content(guids.metadata)),
  ]);
  const side = (name: string): number => unlessDamaged(() => values.get(name)?.readUInt16LE()) ?? 1;
  const file = unlessDamaged(() => saidOfFile(content(guids.file)));
  return {
    format: 'wmv',
    size: displayed(
      video.readUInt32LE(54),
      video.readUInt32LE(58),
      side('AspectRatioX') / side('AspectRatioY'),
    ),
    movie: firstSaid(
      file,
      file?.created ? undefined : dateInText(wideText(values.get('date') ?? values.get('WM/Year'))),
    ),
  };
}
