// Shares out the room in one message.
import type { Photo } from '../../library/photo.js';
import { kindOf } from '../../metadata/formats.js';
import { UsageError } from '../../system/errors.js';
import type { Size } from '../../system/settings/values.js';
import { counted } from '../../system/text/text.js';

export const emailSize: Size = { width: 2048, height: 2048 };

const messageBytes = 20_000_000;
/** For the headers and the letter itself; then for each attachment's own headers. */
const [letterBytes, attachmentBytes] = [200_000, 1000];
/** Base64 turns every 57 bytes into a line of 78. */
const encodedShare = 57 / 78;
/** Clips can't be shrunk, so one goes along only if it leaves this much for each picture. */
const goodPictureBytes = 250_000;
const leastPictureBytes = 15_000;

/** The most bytes that each photo may take. */
export function emailAllowance(photos: readonly Photo[]): (photo: Photo) => number {
  const clips = photos.filter(({ format }) => kindOf(format) === 'clip').sort((a, b) => a.bytes - b.bytes);
  const pictures = photos.length - clips.length;
  let room = (messageBytes - letterBytes - attachmentBytes * photos.length) * encodedShare;
  if (room < pictures * leastPictureBytes) {
    throw new UsageError({
      cause: `${counted(pictures, 'picture')} are too many for one message`,
      remedy: 'Choose fewer, or send a link to a tintype gallery',
    });
  }
  const allowed = new Map<Photo, number>();
  for (const clip of clips) {
    const bytes = room - clip.bytes >= pictures * goodPictureBytes ? clip.bytes : 0;
    allowed.set(clip, bytes);
    room -= bytes;
  }
  return (photo) => allowed.get(photo) ?? Math.floor(room / Math.max(1, pictures));
}
