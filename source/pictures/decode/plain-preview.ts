// Some RAW files hold their preview as plain pixels, and not as a JPEG.
import type { Bytes } from '../../metadata/containers/bytes.js';
import {
  compressions,
  layoutOf,
  photometrics,
  sampleFormats,
} from '../../metadata/containers/images/tiff-layout.js';
import { isTiff, picturesIn } from '../../metadata/containers/images/tiff.js';
import { openTiff } from '../../metadata/exif/tiff.js';
import type { Size } from '../../system/settings/values.js';
import type { RawPixels } from '../sharp.js';
import { visitRuns } from './tiff/samples.js';

export interface PlainPreview extends Size {
  /** Sixteen bits may be linear, and so look dark. */
  bits: number;
  read: () => RawPixels;
}

/** The largest of eight bits, or else the largest of all. */
export function plainPreviewIn(bytes: Bytes): PlainPreview | undefined {
  const tiff = isTiff(bytes.read(0, 4)) ? openTiff(bytes) : undefined;
  const [best] = (
    tiff ? picturesIn(tiff).map((directory) => ({ directory, ...layoutOf(tiff, directory) })) : []
  )
    .filter(
      ({ photometric, compression, channels, bits, sampleFormat, width, height }) =>
        photometric === photometrics.rgb &&
        compression === compressions.none &&
        sampleFormat === sampleFormats.unsigned &&
        channels >= 3 &&
        (bits === 8 || bits === 16) &&
        width * height > 0 &&
        width * height * 3 <= bytes.size,
    )
    .sort((a, b) => a.bits - b.bits || b.width - a.width);
  if (!tiff || !best) return undefined;
  const { directory, width, height, bits } = best;
  const read = (): RawPixels => {
    const data = Buffer.alloc(width * height * 3);
    visitRuns(tiff, directory, best, { wanted: 3 }, (samples, pixel) =>
      data.set(bits === 8 ? samples : samples.map((sample) => sample >> 8), pixel * 3),
    );
    return { data, width, height, channels: 3 };
  };
  return { width, height, bits, read };
}
