import { Failure } from '../../system/errors.js';
import { decodeTextFile } from '../../system/text/text.js';
import type { Taken } from '../dates/sources.js';
import { withProperties, xmpDate } from '../xmp/write.js';

/** An XMP packet with the date that a folder suggested, for a copy that may lie elsewhere. */
export function withGuess(packet: Buffer | undefined, { dateSource, suggested }: Taken): Buffer | undefined {
  if (dateSource !== 'folder' || !suggested) return packet;
  try {
    const text = packet ? decodeTextFile(packet) : '';
    return Buffer.from(withProperties(text, { 'tintype:GuessedDate': xmpDate(suggested) }));
  } catch (error) {
    if (error instanceof Failure) return packet; // An ill-formed packet is worth more than a guess.
    throw error;
  }
}
