import type { Header } from '../../metadata/containers/header.js';
import { headerOf } from '../../metadata/read.js';
import { JobThread } from '../../system/workers.js';
import type { OpenFile } from './open-file.js';

/** What decoding needs of a header. */
export type PictureHeader = Pick<
  Header,
  'format' | 'size' | 'turn' | 'exif' | 'movie' | 'interlaced' | 'animated'
>;

/** The header of a PNG or a clip may be scattered all through it, and parsing here would load all that lies between. */
const mostBytesHere = 32_000_000;

const thread = new JobThread<string, PictureHeader>('header');

export async function headerIn({ path, size, parse }: OpenFile): Promise<PictureHeader> {
  if (size <= mostBytesHere) return parse((bytes) => headerOf(bytes, path));
  const header = await thread.run(path);
  // A Buffer arrives as a plain array of bytes.
  return { ...header, exif: header.exif && Buffer.from(header.exif) };
}
