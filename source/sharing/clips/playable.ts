// Whether browsers play a clip as it is.
import { type Bytes, holdsText, unlessDamaged, withFile } from '../../metadata/containers/bytes.js';
import { ids, stringIn } from '../../metadata/containers/clips/ebml.js';
import { h264Sequence } from '../../metadata/containers/clips/h264.js';
import { openMatroska } from '../../metadata/containers/clips/matroska.js';
import { startOf } from '../../metadata/containers/clips/riff.js';
import { type Box, boxOf, boxesIn, childBoxesOf } from '../../metadata/containers/iso-media/boxes.js';
import type { Format } from '../../metadata/formats.js';

/** `partly` is in some browsers, or without its sound, or with combs along whatever moves. */
export type Plays = 'yes' | 'partly' | 'no';

const worstOf = (all: Plays[]): Plays =>
  (['no', 'partly'] as const).find((one) => all.includes(one)) ?? 'yes';

function videoPlays(bytes: Bytes, description: Box): Plays {
  if (['vp09', 'av01'].includes(description.type)) return 'yes';
  if (['hvc1', 'hev1', 'dvh1', 'dvhe'].includes(description.type)) return 'partly';
  if (!['avc1', 'avc3'].includes(description.type)) return 'no';
  // Eight bytes, and the header of the unit, come before the first sequence parameter set.
  const settings = startOf(bytes, boxOf(childBoxesOf(bytes, description, 78), 'avcC'), 1024);
  const sequence = unlessDamaged(() => h264Sequence(settings.subarray(9)));
  return !sequence || (sequence.plainColour && !sequence.interlaced) ? 'yes' : 'partly';
}

const soundPlays = ({ type }: Box): Plays =>
  ['mp4a', '.mp3', 'Opus', 'fLaC'].includes(type) ? 'yes' : 'partly';

/** Players take the first track of each kind. */
function moviePlays(bytes: Bytes): Plays {
  const below = (box: Box | undefined, ...types: string[]): Box | undefined =>
    types.reduce((parent, type) => boxOf(childBoxesOf(bytes, parent), type), box);
  const tracks = childBoxesOf(bytes, boxOf(boxesIn(bytes), 'moov')).filter(({ type }) => type === 'trak');
  const [video, sound] = ['vide', 'soun'].map((kind) => {
    const track = tracks.find((one) => holdsText(startOf(bytes, below(one, 'mdia', 'hdlr'), 12), kind, 8));
    return childBoxesOf(bytes, below(track, 'mdia', 'minf', 'stbl', 'stsd'), 8)[0];
  });
  return worstOf([video ? videoPlays(bytes, video) : 'yes', sound ? soundPlays(sound) : 'yes']);
}

function webmPlays(bytes: Bytes): Plays {
  const codecs = openMatroska(bytes).tracks.map((track) => stringIn(bytes, track, ids.codec) ?? '');
  return codecs.every((codec) => /^(V_(VP8|VP9|AV1)|A_(OPUS|VORBIS)|[^VA].*)$/.test(codec)) ? 'yes' : 'no';
}

export function playsInBrowsers({ path, format }: { path: string; format: Format }): Plays {
  if (format === 'webm') return withFile(path, webmPlays);
  return format === 'mp4' || format === 'mov' ? withFile(path, moviePlays) : 'no';
}
