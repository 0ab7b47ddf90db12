// AVI, with the OpenDML extensions for files of more than a gigabyte.
import type { Size } from '../../../system/settings/values.js';
import { type Bytes, blockAt, damaged, unlessDamaged } from '../bytes.js';
import type { Header } from '../header.js';
import { saidInAvchd } from './avchd.js';
import { saidInChunk, tellingChunks } from './avi-cameras.js';
import { dvSequenceBytes, readDvFrame } from './dv.js';
import { type RiffChunk, chunkOf, chunksIn, eachChunk, startOf } from './riff.js';
import { asLength, displayed, firstSaid } from './said.js';

export interface AviStream {
  /** `vids`, `auds`, `txts`; or `iavs`, for DV with its sound inside. */
  kind: string;
  chunks: RiffChunk[];
}

/** In the order of their numbers. */
export const streamsIn = (bytes: Bytes, header: RiffChunk[]): AviStream[] =>
  header
    .filter(({ type }) => type === 'strl')
    .map((list) => chunksIn(bytes, list))
    .map((chunks) => ({ kind: startOf(bytes, chunkOf(chunks, 'strh'), 4).toString('latin1'), chunks }));

/** A frame's chunk is named for the number of its stream. Some writers gather chunks in lists. */
function firstFrame(
  bytes: Bytes,
  frames: RiffChunk | undefined,
  stream: number,
  depth = 0,
): RiffChunk | undefined {
  const name = new RegExp(`^${String(stream).padStart(2, '0')}(d[bc]|__)`);
  let left = 32;
  for (const chunk of frames ? eachChunk(bytes, frames) : []) {
    const found = chunk.isList && depth === 0 ? firstFrame(bytes, chunk, stream, 1) : chunk;
    if (found && name.test(found.type) && found.length > 0) return found;
    if (--left === 0) break;
  }
  return undefined;
}

function sizeOf(bytes: Bytes, { kind, chunks }: AviStream, main: Buffer): Size | undefined {
  const [source, at] = kind === 'vids' ? [startOf(bytes, chunkOf(chunks, 'strf'), 12), 4] : [main, 32];
  // A height below zero says that the rows run from the top.
  const [width, height] = [source.readInt32LE(at), Math.abs(source.readInt32LE(at + 4))];
  const properties = startOf(bytes, chunkOf(chunks, 'vprp'), 24);
  const shape = properties.length === 24 ? properties.readUInt16LE(22) / properties.readUInt16LE(20) : NaN;
  return displayed(width, height, (shape * height) / width);
}

function secondsOf(bytes: Bytes, { chunks }: AviStream, extended: Buffer): number | undefined {
  const header = startOf(bytes, chunkOf(chunks, 'strh'), 36);
  const frames = Math.max(header.readUInt32LE(32), extended.length === 4 ? extended.readUInt32LE() : 0);
  return asLength((frames * header.readUInt32LE(20)) / header.readUInt32LE(24));
}

/** `undefined` for a file with sound alone. */
export function readAvi(bytes: Bytes): Header | undefined {
  const [file] = eachChunk(bytes, { offset: 0, length: bytes.size });
  const top = chunksIn(bytes, file);
  const header = chunksIn(bytes, chunkOf(top, 'hdrl'));
  const streams = streamsIn(bytes, header.slice(0, 32));
  const frames = chunkOf(top, 'movi');
  if (streams.length === 0 || !frames) throw damaged('the clip is damaged or cut short: it has no frames');
  const video = streams.find(({ kind }) => kind === 'vids' || kind === 'iavs');
  if (!video) return undefined;

  const main = startOf(bytes, chunkOf(header, 'avih'), 40);
  const codec = startOf(bytes, chunkOf(video.chunks, 'strf'), 20).toString('latin1', 16);
  const tellsInFrames = video.kind === 'iavs' || /^(c?dv|[hx]264|avc)/i.test(codec);
  const first = tellsInFrames ? firstFrame(bytes, frames, streams.indexOf(video)) : undefined;
  const frame = startOf(bytes, first, 2 * dvSequenceBytes);
  const tape = readDvFrame(frame);

  const lists = [...top, ...header].filter(({ type }) => /^(INF[O0]|exif|ncdt|hydt|pntx|odml)$/.test(type));
  const chunks = [
    ...video.chunks,
    ...header,
    ...top,
    ...lists.slice(0, 8).flatMap((list) => chunksIn(bytes, list)),
  ];
  const said = tellingChunks
    .flatMap((wanted) => chunks.filter(({ type }) => type === wanted).slice(0, 8))
    .map((chunk) => unlessDamaged(() => saidInChunk(bytes, chunk)));
  const seconds = unlessDamaged(() => secondsOf(bytes, video, startOf(bytes, chunkOf(chunks, 'dmlh'), 4)));
  const size = unlessDamaged(() => sizeOf(bytes, video, main));
  const xmp = chunkOf(top, '_PMX');
  return {
    format: 'avi',
    // DV's high-definition kinds have other sizes than its frames imply.
    size: tape && (size?.height ?? 0) <= 576 ? tape.size : size,
    xmp: xmp && blockAt(bytes, xmp),
    // A tape knows when it was filmed, and its file only when it was captured.
    movie: firstSaid({ seconds, clock: tape?.clock }, saidInAvchd(frame), ...said),
  };
}
