import type { Sharp } from 'sharp';
import { withFile } from '../../metadata/containers/bytes.js';
import { embeddedIn } from '../../metadata/containers/embedded.js';
import { headerOf } from '../../metadata/read.js';
import { roughPicture } from '../decode/decode.js';
import { asShown } from '../decode/embedded.js';
import type { PictureSource } from '../decode/source.js';

/**
 * The small picture inside a file. For the moment that it is on the screen, a JPEG's will do even if the file has
 * been through an editor, so long as it has the right shape.
 */
export async function roughPreviewOf(source: PictureSource): Promise<Sharp | undefined> {
  if (source.format !== 'jpeg') return roughPicture(source);
  return withFile(source.path, (bytes) => {
    const { size } = headerOf(bytes, source.path);
    const [smallest] = embeddedIn(bytes, 'jpeg');
    return (
      size &&
      smallest &&
      asShown(Buffer.from(bytes.read(smallest.offset, smallest.length)), smallest, size, source)
    );
  });
}
