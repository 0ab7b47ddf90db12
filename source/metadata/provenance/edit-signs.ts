import type { Bytes } from '../containers/bytes.js';
import type { Header } from '../containers/header.js';
import { markers, segmentsOf } from '../containers/images/jpeg.js';
import { millisecondsOf, readDate } from '../dates/wall-clock.js';
import { openExif } from '../exif/read.js';
import { imageTags, photoTags } from '../exif/tags.js';
import { noteIn } from '../read.js';

/** Cameras name their firmware here, by a version or a build code. Anything else is taken for an editor. */
function isFirmware(software: string, camera: string): boolean {
  const words = software.toLowerCase().match(/[a-z]{4,}/g) ?? [];
  const plain = /^(vers|version|firmware|digital|camera|user|release|keys|mediatek|application)$/;
  const buildCode = /^(?=.*\d)[A-Z\d_.-]+$/.test(software);
  return (
    buildCode || /^HDR\+ /.test(software) || words.every((word) => plain.test(word) || camera.includes(word))
  );
}

const adobeMarker = 0xee;
const editorsMarks = /xmpMM:History|CreatorTool|crs:|photoshop:History|darktable:|digiKam:/;

/** Whether anything suggests that a JPEG was saved again after the camera wrote it, and its thumbnail with it. */
export function showsEdit(bytes: Bytes, header: Header): boolean {
  const exif = openExif(header.exif);
  const make = exif?.image.text(imageTags.make);
  if (!exif || !make || header.interlaced || noteIn(header, exif).original) return true;
  const camera = `${make} ${exif.image.text(imageTags.model) ?? ''}`.toLowerCase();
  const [taken, saved] = [exif.photo.text(photoTags.original), exif.image.text(imageTags.modified)].map(
    readDate,
  );
  const found = segmentsOf(bytes).map(({ marker }) => marker);
  return (
    // libjpeg starts every file with a JFIF segment, where EXIF wants its own. Of cameras, only Apple's do so too.
    (found[0] === markers.app0 && make !== 'Apple') ||
    !taken ||
    (saved !== undefined && Math.abs(millisecondsOf(saved.taken) - millisecondsOf(taken.taken)) > 5000) ||
    exif.photo.number(photoTags.width) !== header.size?.width ||
    exif.photo.number(photoTags.height) !== header.size?.height ||
    !isFirmware(exif.image.text(imageTags.software) ?? '', camera) ||
    editorsMarks.test(header.xmp?.toString('latin1') ?? '') ||
    [markers.app13, markers.comment, adobeMarker].some((marker) => found.includes(marker))
  );
}
