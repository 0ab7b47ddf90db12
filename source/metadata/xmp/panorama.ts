// Google's Photo Sphere tags, by which a viewer knows a 360° photo, and which part of the sphere it covers.
import { XMLSerializer } from '@xmldom/xmldom';
import { unlessRefused } from '../../system/files/files.js';
import type { Size } from '../../system/settings/values.js';
import { decodeTextFile } from '../../system/text/text.js';
import { parseXmp } from './document.js';
import { namespaces } from './read.js';
import { fieldsIn, textOf } from './structures.js';

const namespace = 'http://ns.google.com/photos/1.0/panorama/';

/** The rest of those in the specification. Nothing else goes into a shared copy. */
const unscaled =
  /^(UsePanoramaViewer|(Capture|Stitching)Software|ProjectionType|(Pose|InitialView)(Heading|Pitch|Roll)Degrees|Initial(Horizontal|Vertical)FOVDegrees|InitialCameraDolly|(First|Last)PhotoDate|SourcePhotosCount|ExposureLockUsed)$/;

export type Panorama = Map<string, string>;

export function panoramaIn(packet: Buffer | undefined): Panorama | undefined {
  const text = packet ? decodeTextFile(packet) : '';
  const root = text.includes(namespace) ? unlessRefused(() => parseXmp(text).root) : undefined;
  const fields = root ? fieldsIn(root).filter(({ namespaceURI }) => namespaceURI === namespace) : [];
  return fields.length > 0
    ? new Map(fields.map((field) => [field.localName ?? '', textOf(field).slice(0, 200)]))
    : undefined;
}

/**
 * For a copy of size `copy` that shows the middle of the picture, or all of it. There are none where the tags no
 * longer have the picture's shape, since a viewer would then distort it.
 */
export function scaledPanorama(panorama: Panorama, picture: Size, copy: Size): Panorama | undefined {
  const stated = (name: string): number => Number(panorama.get(`${name}Pixels`) || NaN);
  const [width, height] = [
    stated('CroppedAreaImageWidth') || picture.width,
    stated('CroppedAreaImageHeight') || picture.height,
  ];
  if (!(Math.abs((width / height) * (picture.height / picture.width) - 1) < 0.02)) return undefined;
  const scales = [copy.width / width, copy.height / height] as const;
  const most = Math.max(...scales);
  // Rounding alone must not open a seam in a whole sphere.
  const isWhole = width * most - copy.width < 2 && height * most - copy.height < 2;
  const [across, down] = isWhole ? scales : [most, most];
  const lengths = {
    CroppedAreaImageWidth: copy.width,
    CroppedAreaImageHeight: copy.height,
    FullPanoWidth: (stated('FullPanoWidth') || width) * across,
    FullPanoHeight: (stated('FullPanoHeight') || height) * down,
    CroppedAreaLeft: ((stated('CroppedAreaLeft') || 0) + width / 2) * across - copy.width / 2,
    CroppedAreaTop: ((stated('CroppedAreaTop') || 0) + height / 2) * down - copy.height / 2,
  };
  return new Map([
    ...[...panorama].filter(([name, value]) => value && unscaled.test(name)),
    ...Object.entries(lengths).map(
      ([name, length]) => [`${name}Pixels`, String(Math.round(length))] as const,
    ),
  ]);
}

export function withPanorama(packet: Buffer | undefined, panorama: Panorama): Buffer {
  const { document, root } = parseXmp(packet?.toString() ?? '');
  const description = document.createElementNS(namespaces.rdf, 'rdf:Description');
  description.setAttributeNS(namespaces.rdf, 'rdf:about', '');
  for (const [name, value] of panorama) description.setAttributeNS(namespace, `GPano:${name}`, value);
  root.appendChild(description);
  return Buffer.from(new XMLSerializer().serializeToString(document).replace(/^<\?xml.*\n/, ''));
}
