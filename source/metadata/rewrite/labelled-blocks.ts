// A file's own metadata, with what its sidecars and its name tell written in, for a copy that has neither.
import { Failure } from '../../system/errors.js';
import { decodeTextFile } from '../../system/text/text.js';
import type { Header } from '../containers/header.js';
import { isGuess } from '../dates/sources.js';
import type { Facts } from '../facts/facts.js';
import { pickLabels } from '../facts/labels.js';
import { readingOf } from '../read.js';
import { propertiesOf } from '../xmp/labels.js';
import { readXmp } from '../xmp/read.js';
import { withProperties, xmpDate } from '../xmp/write.js';
import { sharedBlocks } from './shared-blocks.js';
import type { Blocks } from './splice.js';

/** What one JPEG segment holds, with some to spare. */
const roomForXmp = 60_000;

function relabelled(packet: Buffer, facts: Facts, date: string | undefined): Buffer | undefined {
  try {
    const before = decodeTextFile(packet);
    const { title, caption, label } = facts;
    const labels = pickLabels(facts, ['rating', 'tags', 'people']);
    const text = withProperties(before, {
      ...propertiesOf(
        { ...labels, title: title ?? '', caption: caption ?? '', label: label ?? '' },
        readXmp(before),
      ),
      ...(facts.rating === null && { 'xmp:Rating': null }),
      'exif:DateTimeOriginal': date,
      'photoshop:DateCreated': date,
    });
    return Buffer.byteLength(text) < roomForXmp ? Buffer.from(text) : undefined;
  } catch (error) {
    if (error instanceof Failure) return undefined; // An ill-formed packet gives way to a new one.
    throw error;
  }
}

/** A block that would contradict the sidecars is cut down to what an export keeps. */
export function labelledBlocks(facts: Facts, header: Header): Blocks {
  const own = readingOf(header);
  const shared = sharedBlocks(facts, header.exif, true);
  const isRedated = !isGuess(facts) && own.captured?.taken !== facts.taken;
  const isMoved = own.location?.latitude !== facts.location?.latitude;
  const isCleared =
    Boolean(own.caption && !facts.caption) ||
    Boolean(own.title && !facts.title) ||
    Boolean(own.tags && facts.tags.length === 0);
  return {
    exif: isRedated || isMoved || isCleared ? shared.exif : header.exif,
    xmp: (header.xmp && relabelled(header.xmp, facts, isRedated ? xmpDate(facts) : undefined)) ?? shared.xmp,
    iptc: isCleared ? undefined : header.iptc,
  };
}
