// All the metadata of a shared copy, some of which depends on the size that it comes out at.
import { basename } from 'node:path';
import type { Size } from '../../system/settings/values.js';
import { withFile } from '../containers/bytes.js';
import { openExif } from '../exif/read.js';
import type { Facts } from '../facts/facts.js';
import type { Format } from '../formats.js';
import { headerOf } from '../read.js';
import { panoramaIn, scaledPanorama, withPanorama } from '../xmp/panorama.js';
import { completeBlocks } from './complete-blocks.js';
import { sharedBlocks } from './shared-blocks.js';
import type { Blocks } from './splice.js';

/** A copy that is `bordered` is no panorama. */
export function blocksForCopy(
  photo: Facts & { path: string },
  format: Format,
  { located, bordered }: { located: boolean; bordered: boolean },
): (size: Size) => Blocks {
  const { shared, panorama, isMeasured } = withFile(photo.path, (bytes) => {
    const header = headerOf(bytes, basename(photo.path));
    return {
      shared: sharedBlocks(photo, header.exif, located),
      panorama: bordered ? undefined : panoramaIn(header.xmp),
      isMeasured: located && openExif(header.exif)?.location()?.latitude === photo.location?.latitude,
    };
  });
  const { width, height } = photo;
  return (size) => {
    const scaled =
      panorama && width && height ? scaledPanorama(panorama, { width, height }, size) : undefined;
    const xmp = scaled ? withPanorama(shared.xmp, scaled) : shared.xmp;
    return completeBlocks({ ...shared, xmp }, format, size, isMeasured);
  };
}
