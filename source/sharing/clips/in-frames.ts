// Cameras write dates and locations into the frames themselves, and they stay there whatever container those are put in.
import { holdsText } from '../../metadata/containers/bytes.js';
import { type Packs, packTags, packsIn, packsMark } from '../../metadata/containers/clips/avchd.js';
import { dvPackPlaces, dvTags, isDvSequence } from '../../metadata/containers/clips/dv.js';
import { unescaped } from '../../metadata/containers/clips/h264.js';
import { signatures } from '../../metadata/containers/images/jpeg.js';
import { type WallClock, minutesOf } from '../../metadata/dates/wall-clock.js';
import { type Keeping, placesOf } from './patches.js';

/** Century, year, month, day, hour, minute and second, with a decimal digit in each half of a byte. */
const digitsOf = ({ taken }: WallClock): Buffer => Buffer.from(taken.replace(/\D/g, ''), 'hex');

function zoneByteOf(offset: string): number {
  const halves = Math.abs(minutesOf(offset)) / 30;
  return Number.isInteger(halves) ? halves + (offset.startsWith('-') ? 0x20 : 0) : 0xff;
}

const isDate = (tag: number): boolean => tag === packTags.date || tag === packTags.time;

function keptPacks(packs: Packs, { metadata, date }: Keeping): Packs {
  const kept = new Map(
    [...packs].filter(([tag]) => metadata === 'located' || (metadata === 'dates' && isDate(tag))),
  );
  const zone = kept.get(packTags.date)?.[0];
  if (!date || zone === undefined) return kept;
  const digits = digitsOf(date);
  kept.set(packTags.date, Buffer.of(date.offset ? zoneByteOf(date.offset) : zone, ...digits.subarray(0, 3)));
  return kept.set(packTags.time, digits.subarray(3));
}

function escaped(content: Buffer): Buffer {
  const bytes: number[] = [];
  for (const byte of content) {
    if (byte <= 3 && bytes.at(-1) === 0 && bytes.at(-2) === 0) bytes.push(3);
    bytes.push(byte);
  }
  return Buffer.from(bytes);
}

/** A message that takes exactly `room` bytes once it is escaped. Its size comes first, as a sum of bytes. */
function messageOf(packs: Packs, room: number): Buffer | undefined {
  const entries = [...packs].flatMap(([tag, value]) => [tag, ...value]);
  // No message takes 256 bytes with its size, unless it has an escape.
  for (const extra of [[], [0xff, 0, 0, 1]]) {
    const content = Buffer.of(...packsMark, packs.size, ...entries, ...extra);
    const stored = escaped(content);
    const rest = room - (stored.length - content.length) - 1;
    const size = rest - Math.floor(rest / 256);
    const head = Buffer.concat([Buffer.alloc(Math.floor(size / 255), 0xff), Buffer.of(size % 255)]);
    const filler = size - content.length;
    if (filler >= (stored.at(-1) === 0 ? 1 : 0) && head.length + stored.length + filler === room)
      return Buffer.concat([head, stored, Buffer.alloc(filler, 0xff)]);
  }
  return undefined;
}

const isEscape = (video: Buffer, at: number): boolean =>
  video[at] === 3 && video[at - 1] === 0 && video[at - 2] === 0;

/** Where `length` bytes end once their escapes are counted, with any that comes straight after. */
function endAfter(video: Buffer, start: number, length: number): number {
  let at = start;
  for (let left = length; left > 0; left--) at += isEscape(video, at + 1) ? 2 : 1;
  return at;
}

const userData = 5;

export function sweepAvchd(video: Buffer, keeping: Keeping): void {
  for (const mark of placesOf(video, packsMark)) {
    let start = mark - 1;
    while (video[start - 1] === 0xff && mark - start < 8) start--;
    const size = (mark - 1 - start) * 255 + (video[mark - 1] ?? 0);
    const [content, end] = [mark + packsMark.length, endAfter(video, mark, size)];
    if (video[start - 1] !== userData || end <= content || end > video.length) {
      // Its size can't be trusted, so the packs are wiped as far as their own count goes.
      const last = endAfter(video, content, 1 + 5 * (video[content] ?? 0));
      if (keeping.metadata !== 'located') video.fill(0xff, content, Math.min(last, video.length));
      continue;
    }
    const packs = keptPacks(packsIn(unescaped(video.subarray(content, end))), keeping);
    // A new date may need more escapes than the old one. The time code or a setting of the camera then makes room.
    const spare = [...packs.keys()].find((tag) => !isDate(tag) && tag < packTags.north);
    const fewer = new Map([...packs].filter(([tag]) => (spare === undefined ? !isDate(tag) : tag !== spare)));
    const message = messageOf(packs, end - start) ?? messageOf(fewer, end - start);
    if (message) message.copy(video, start);
    else video.fill(0xff, content, end);
  }
}

/** Each frame of Motion JPEG may be a whole photo. */
function sweepJpeg(part: Buffer): void {
  for (const signature of [`${signatures.exif}\0`, signatures.xmp]) {
    for (const at of placesOf(part, signature)) {
      if (at < 4 || !holdsText(part, '\xff\xe1', at - 4)) continue;
      const end = at - 2 + part.readUInt16BE(at - 2);
      if (end > at) part.fill(0, at, Math.min(end, part.length));
    }
  }
}

/** DV holds no location, but has its date in every frame. A pack of all ones says nothing. */
function sweepDv(part: Buffer, date: WallClock | undefined): void {
  const [, year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = date ? digitsOf(date) : [];
  const fits = date && date.taken >= '1990' && date.taken < '2090';
  const values = new Map([
    ...[dvTags.date, dvTags.soundDate].map((tag) => [tag, [0xff, 0xc0 | day, 0xe0 | month, year]] as const),
    ...[dvTags.time, dvTags.soundTime].map(
      (tag) => [tag, [0xff, 0x80 | second, 0x80 | minute, 0xc0 | hour]] as const,
    ),
  ]);
  // A sequence starts with a header block, and its number in the frame.
  for (const start of placesOf(part, '\x1f').filter(
    (at) => ((part[at + 1] ?? 0) & 3) === 3 && isDvSequence(part, at),
  )) {
    for (const pack of dvPackPlaces.map((at) => part.subarray(start + at, start + at + 5))) {
      const value = values.get(pack[0] ?? 0);
      if (value && pack.length === 5) pack.set(fits ? value : [0xff, 0xff, 0xff, 0xff], 1);
    }
  }
}

/** For containers that keep each frame in one piece. */
export function sweepFrames(part: Buffer, keeping: Keeping): void {
  sweepAvchd(part, keeping);
  if (keeping.metadata !== 'located') sweepJpeg(part);
  if (keeping.metadata === 'none') sweepDv(part, undefined);
  else if (keeping.date) sweepDv(part, keeping.date);
}
