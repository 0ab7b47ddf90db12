import type { Sharp } from 'sharp';
import { unsupported } from '../../../metadata/containers/bytes.js';
import {
  firstLayoutOf,
  hasCommonCompression,
  isLab,
  isUnusual,
} from '../../../metadata/containers/images/tiff-layout.js';
import { limits } from '../../../system/limits.js';
import { fromPixels, inputFor, open, pixelsOf, refuseIfOver, smallerCopy } from '../../sharp.js';
import { decodeAsTiff } from '../decoders.js';
import type { OpenFile } from '../open-file.js';

/** Besides the common ones: the fax codes, JPEG old and new, NeXT's, ThunderScan, Pixar's and SGI's logs, and WebP. */
const otherCompressions = [2, 3, 4, 32771, 6, 7, 32766, 32809, 32909, 34676, 34677, 50001];

/**
 * Unless sharp is told to fail on errors, a strip that can't be decoded comes out black. But libtiff also counts as
 * errors a speck in a fax, and a tag with a wrong value, which shows at the very first pixel. Those files can be shown.
 */
async function bySharp(path: string, isFax: boolean): Promise<Sharp> {
  const input = await inputFor(path);
  // A scan may be one strip of any size, which libtiff would refuse.
  const opened = (failOn: 'error' | 'truncated'): Sharp => open(input, { unlimited: true, failOn });
  const startsWell = (): Promise<boolean> =>
    pixelsOf(opened('error').extract({ left: 0, top: 0, width: 1, height: 1 })).then(Boolean, () => false);
  const isBlack = async (): Promise<boolean> =>
    (await pixelsOf(opened('truncated').resize(16, 16, { fit: 'fill' }))).data.every((value) => value === 0);
  const isStrict = (!isFax && (await startsWell())) || (await isBlack());
  return opened(isStrict ? 'error' : 'truncated').autoOrient();
}

export async function decodeTiff({ path, parse }: OpenFile, signal?: AbortSignal): Promise<Sharp> {
  const layout = await parse(firstLayoutOf);
  if (layout && !hasCommonCompression(layout) && !otherCompressions.includes(layout.compression))
    throw unsupported(`a TIFF with this kind of compression (number ${layout.compression})`);
  if (!layout || !(isUnusual(layout) || isLab(layout))) return bySharp(path, layout?.bits === 1);
  refuseIfOver(limits.pixelsInMemory, layout, 'for this kind of TIFF', smallerCopy);
  // sharp gets Lab right only where it has nothing else to do.
  if (!isUnusual(layout)) return fromPixels(await pixelsOf(await bySharp(path, false)));
  return (await decodeAsTiff({ path, format: 'tiff' }, signal)).autoOrient();
}
