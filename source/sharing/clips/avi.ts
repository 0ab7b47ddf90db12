// What an AVI file needs to play stays, and every other chunk becomes padding.
import { type Bytes, holdsText } from '../../metadata/containers/bytes.js';
import { tellingChunks } from '../../metadata/containers/clips/avi-cameras.js';
import { streamsIn } from '../../metadata/containers/clips/avi.js';
import { type RiffChunk, chunkOf, eachChunk, startOf } from '../../metadata/containers/clips/riff.js';
import type { Movie } from '../../metadata/containers/header.js';
import type { WallClock } from '../../metadata/dates/wall-clock.js';
import { limits } from '../../system/limits.js';
import { sweepFrames } from './in-frames.js';
import { type Alterations, type Keeping, type Patch, patchAt, placesOf, sweepMargin } from './patches.js';
import { endOf, unsafeClip } from './tracks.js';
import { asCtime, redateTexts } from './written-dates.js';

const needed = new Map([
  ['AVI ', /^(hdrl|movi|idx1|ix\d\d)$/],
  ['AVIX', /^(movi|ix\d\d)$/],
  ['hdrl', /^(avih|strl|odml)$/],
  ['strl', /^(strh|strf|indx|vprp)$/],
  ['odml', /^dmlh$/],
]);

function headOf(type: string, length: number): Buffer {
  const head = Buffer.alloc(8, type, 'latin1');
  head.writeUInt32LE(length, 4);
  return head;
}

interface Spare {
  chunk: RiffChunk;
  parent: string;
}

const isFrame = ({ type }: RiffChunk): boolean => /^\d\d(d[bc]|wb|__)$/.test(type);

/** Frames may lie outside their list, if its size is wrong, and must not be wiped for a trailer. */
const framesAstray = (): Error => unsafeClip('its list of frames is damaged');

/** The chunks that are not needed, and the bytes that are in no chunk. */
function spareIn(file: Bytes): { spare: Spare[]; rest: Patch[] } {
  const spare: Spare[] = [];
  const rest: Patch[] = [];
  let [end, last] = [0, ''];
  const wipeUpTo = (limit: number): void => {
    if (limit <= end) return;
    if (last === 'movi' && limit - end > 8 && file.read(end, 4096).some(Boolean)) throw framesAstray();
    rest.push({ start: end, end: limit });
    end = limit;
  };
  const visit = (list: RiffChunk): void => {
    end = list.offset;
    for (const chunk of eachChunk(file, list)) {
      if (isFrame(chunk)) throw framesAstray();
      if (!needed.get(list.type)?.test(chunk.type)) spare.push({ chunk, parent: list.type });
      else if (chunk.isList && needed.has(chunk.type)) visit(chunk);
      // Some cameras give the file a size that falls a few bytes short of its index.
      const stated = chunk.type === 'idx1' ? chunk.offset + file.read(chunk.start, 8).readUInt32LE(4) : 0;
      [end, last] = [Math.max(endOf(chunk), Math.min(stated, file.size)), chunk.type];
    }
    wipeUpTo(endOf(list));
  };
  for (const part of eachChunk(file, { offset: 0, length: file.size })) {
    if (!part.isList || !part.type.startsWith('AVI')) break;
    visit(part);
  }
  wipeUpTo(file.size);
  return { spare, rest };
}

const dateChunkBytes = 34;

function hasRoomForDate({ chunk, parent }: Spare): boolean {
  const size = endOf(chunk) - chunk.start;
  const padded = size + (size % 2);
  return ['AVI ', 'hdrl'].includes(parent) && (padded === dateChunkBytes || padded >= dateChunkBytes + 8);
}

function blanked(chunk: RiffChunk, date: WallClock | undefined): Patch[] {
  const dated = date ? [headOf('IDIT', 26), Buffer.from(`${asCtime(date)}\n\0`)] : [];
  const left = endOf(chunk) - chunk.start - (date ? dateChunkBytes : 0);
  const start = patchAt(
    chunk.start,
    Buffer.concat(left > 0 ? [...dated, headOf('JUNK', Math.max(0, left - 8))] : dated),
  );
  return [start, { start: start.end, end: Math.max(start.end, endOf(chunk)) }];
}

/** Dashboard cameras put positions between the frames, as padding or as a stream of text. */
function sweepChunks(part: Buffer, starts: string[]): void {
  for (const at of starts.flatMap((start) => placesOf(part, start))) {
    if (at + 8 > part.length || !/^(JUNK|\d\d[a-z]{2})$/.test(part.toString('latin1', at, at + 4))) continue;
    const length = part.readUInt32LE(at + 4);
    const next = at + 8 + length + (length % 2);
    // Frames may hold a name by chance, but hardly a size too that leads to another.
    const follows = /^(\d\d[a-z_]{2}|ix\d\d|idx1|JUNK|LIST|RIFF|)$/.test(
      part.toString('latin1', next, next + 4),
    );
    if (follows && length < sweepMargin - 16 && next <= part.length + 1)
      part.fill(0, at + 8, Math.min(at + 8 + length, part.length));
  }
}

function redated(file: Bytes, spare: Spare[], date: WallClock): Patch[] {
  const isTelling = ({ type, isList, length }: RiffChunk): boolean =>
    length < limits.metadataBytes && (isList || type === '_PMX' || tellingChunks.includes(type));
  const own = spare.find((one) => one.chunk.type === 'IDIT' && hasRoomForDate(one));
  const isPadding = ({ chunk }: Spare): boolean =>
    chunk.type === 'JUNK' && holdsText(startOf(file, chunk, 4), '\0\0\0\0');
  const room = own ?? spare.find((one) => isPadding(one) && hasRoomForDate(one));
  return spare.flatMap((one) => {
    if (one === room) return blanked(one.chunk, date);
    if (!isTelling(one.chunk)) return [];
    return patchAt(
      one.chunk.offset,
      redateTexts(Buffer.from(startOf(file, one.chunk, one.chunk.length)), date),
    );
  });
}

export function alterAvi(file: Bytes, keeping: Keeping, { clock }: Movie): Alterations {
  const { spare, rest } = spareIn(file);
  const { metadata, date } = keeping;
  if (metadata === 'located')
    return { patches: date ? redated(file, spare, date) : [], sweep: (part) => sweepFrames(part, keeping) };

  const [whole] = eachChunk(file, { offset: 0, length: file.size });
  const header = whole && chunkOf([...eachChunk(file, whole)], 'hdrl');
  const others = streamsIn(file, header ? [...eachChunk(file, header)] : []).flatMap(({ kind }, number) =>
    ['vids', 'auds', 'iavs'].includes(kind) ? [] : String(number).padStart(2, '0'),
  );
  const kept = metadata === 'dates' ? (date ?? clock) : undefined;
  const room = spare.find(hasRoomForDate);
  return {
    patches: [...spare.flatMap((one) => blanked(one.chunk, one === room ? kept : undefined)), ...rest].sort(
      (a, b) => a.start - b.start || a.end - b.end,
    ),
    sweep(part) {
      sweepFrames(part, keeping);
      sweepChunks(part, ['JUNK', ...others]);
    },
  };
}
