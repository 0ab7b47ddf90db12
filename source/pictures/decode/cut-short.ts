// A JPEG that lacks its end is shown as far as it goes. The decoder fills the rest with grey.
import { readFile } from 'node:fs/promises';
import { damaged } from '../../metadata/containers/bytes.js';
import type { Problem } from '../../system/errors.js';
import { onDisk } from '../../system/files/names.js';
import { open, pixelsOf } from '../sharp.js';

/** Throws where more than this share of the picture is the decoder's filling. */
export async function refuseIfMissing(share: number, path: string, cause: string): Promise<void> {
  const image = open(await readFile(onDisk(path)), { ignoreIcc: true });
  const { data } = await pixelsOf(image.resize(32, 32, { fit: 'fill' }));
  if (data.filter((value) => value === 128).length > data.length * share) throw damaged(cause);
}

export const cutShortWarning = (path: string): Problem => ({
  ...damaged('the JPEG is cut short, so only the part that survives is used').problem,
  path,
});
