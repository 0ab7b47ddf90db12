import { basename } from 'node:path';
import { unlessRefused } from '../system/files/files.js';
import { type Bytes, inMemory, unlessDamaged, withFile } from './containers/bytes.js';
import type { Header } from './containers/header.js';
import { isTiff } from './containers/images/tiff.js';
import { lensInMakerNote } from './exif/lens.js';
import { openExif } from './exif/read.js';
import { photoTags } from './exif/tags.js';
import type { Details } from './facts/facts.js';
import { headerOf } from './read.js';
import { firstOf, readXmpSidecar } from './sidecars.js';
import { readEmbeddedXmp } from './xmp/read.js';

/** A sidecar that can't be read has been named by the scan. */
const lensInSidecars = (companions: readonly string[]): string | undefined =>
  firstOf(
    companions.flatMap((path) => (/\.xmp$/i.test(path) && unlessRefused(() => readXmpSidecar(path))) || []),
    'lens',
  );

function lensBeyondExif(bytes: Bytes, { exif, xmp: packet }: Header): string | undefined {
  const xmp = packet && readEmbeddedXmp(packet);
  // The block that is made for a TIFF leaves the maker note in the file.
  const block = isTiff(bytes.read(0, 4)) ? bytes : exif && inMemory(exif);
  return (
    xmp?.get('aux:Lens')?.[0] ??
    xmp?.get('exifEX:LensModel')?.[0] ??
    (block && unlessDamaged(() => lensInMakerNote(block)))
  );
}

export function readDetails({ path, companions }: { path: string; companions: readonly string[] }): Details {
  const corrected = lensInSidecars(companions);
  return withFile(path, (bytes) => {
    const header = headerOf(bytes, basename(path));
    const photo = openExif(header.exif)?.photo;
    return {
      lens: corrected ?? photo?.text(photoTags.lens) ?? lensBeyondExif(bytes, header) ?? null,
      exposure: photo?.number(photoTags.exposure) || null,
      aperture: photo?.number(photoTags.aperture) || null,
      iso: photo?.number(photoTags.iso) || null,
      focalLength: photo?.number(photoTags.focalLength) || null,
      duration: header.movie?.seconds ?? null,
    };
  });
}
