import { type Bytes, holdsText, inMemory } from '../../metadata/containers/bytes.js';
import type { Header } from '../../metadata/containers/header.js';
import { markers, segmentRoom, segmentsOf, signatures } from '../../metadata/containers/images/jpeg.js';
import { imageTags, interoperabilityIndex, photoTags } from '../../metadata/exif/tags.js';
import { buildExif, numberField } from '../../metadata/exif/tiff-writer.js';
import { directoryAt, openTiff, valueOf, integerOf } from '../../metadata/exif/tiff.js';
import { jpegWith } from '../../metadata/rewrite/jpeg.js';
import { profileOf } from './profiles.js';

/** A camera set to Adobe RGB embeds no profile: it says "uncalibrated", and gives `R03` as its interoperability index. */
function namesAdobeRgb(exif: Buffer | undefined): boolean {
  const tiff = exif && openTiff(inMemory(exif));
  if (!tiff) return false;
  const photo = directoryAt(tiff, integerOf(tiff, directoryAt(tiff, tiff.first).get(imageTags.photo)));
  const space = integerOf(tiff, photo.get(photoTags.colourSpace));
  const index = valueOf(
    tiff,
    directoryAt(tiff, integerOf(tiff, photo.get(photoTags.interoperability))).get(interoperabilityIndex),
  );
  return space === 2 || (space !== 1 && index !== undefined && holdsText(index, 'R03'));
}

function profilePieces(bytes: Bytes): Buffer[] {
  return segmentsOf(bytes)
    .filter(
      ({ marker, offset }) =>
        marker === markers.app2 && holdsText(bytes.read(offset, 12), signatures.profile),
    )
    .map(({ offset, length }) => bytes.read(offset + 14, length - 14));
}

/** The profile that a JPEG names and doesn't carry. */
export const impliedProfile = (bytes: Bytes, header: Pick<Header, 'exif'>): Buffer | undefined =>
  namesAdobeRgb(header.exif) && profilePieces(bytes).length === 0 ? profileOf('adobeRgb') : undefined;

/** The profile of a JPEG's colours, which are those of its thumbnail too. sRGB needs none, and converting takes time. */
export function profileFor(bytes: Bytes, header: Pick<Header, 'exif'>): Buffer | undefined {
  const own = Buffer.concat(profilePieces(bytes));
  if (own.length === 0) return impliedProfile(bytes, header);
  return own.length < segmentRoom - 14 && !isSrgb(own) ? own : undefined;
}

/** By its red and green primaries, since makers name their profiles as they please. */
function isSrgb(profile: Buffer): boolean {
  const primaries = Object.entries({ rXYZ: [0.436, 0.2225], gXYZ: [0.385, 0.717] });
  return (
    profile.includes('sRGB') &&
    primaries.every(([tag, values]) => {
      const entry = profile.indexOf(tag, 128);
      const at = entry > 0 && entry + 8 <= profile.length ? profile.readUInt32BE(entry + 4) + 8 : Infinity;
      return (
        at + 8 <= profile.length &&
        values.every((value, index) => Math.abs(profile.readInt32BE(at + index * 4) / 65_536 - value) < 0.002)
      );
    })
  );
}

export const carriesSrgb = (bytes: Bytes): boolean => isSrgb(Buffer.concat(profilePieces(bytes)));

/** An embedded JPEG, with the orientation and profile of the file that it came from, for sharp to apply. */
export const withOrientationAndProfile = (
  jpeg: Buffer,
  orientation: number | null,
  profile?: Buffer,
): Buffer =>
  jpegWith(jpeg, {
    exif: buildExif({ image: [numberField(imageTags.orientation, 'short', orientation ?? 1, true)] }, true),
    profile,
  });
