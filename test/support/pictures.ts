// Pictures for tests, drawn on the spot, and a way to compare them by likeness.
import sharp from 'sharp';

/** Red, green, blue and yellow quarters in reading order, so that any turn or flip shows. `seed` shades them. */
export function quarters({ width = 96, height = 64, seed = 0 } = {}) {
  const colours = [
    [220, 40, 40],
    [40, 180, 60],
    [40, 70, 220],
    [235, 210, 50],
  ];
  const data = Buffer.alloc(width * height * 3);
  const shaded = colours.map(([red, green, blue]) =>
    Buffer.of(red - (seed % 6) * 6, green - (Math.floor(seed / 6) % 6) * 6, blue),
  );
  for (let y = 0; y < height; y++) {
    const [left, right] = y < height / 2 ? shaded : shaded.slice(2);
    const row = data.subarray(y * width * 3, (y + 1) * width * 3);
    row.fill(left).fill(right, Math.ceil(width / 2) * 3);
  }
  return sharp(data, { raw: { width, height, channels: 3 } });
}

/**
 * A picture file's bytes. `taken` is as EXIF writes it: `2019:06:01 12:00:00`. `orientation` sets only the tag.
 * `exif` is as sharp's withExif takes it; `located` adds a place.
 */
export function picture({
  format = 'jpeg',
  taken,
  orientation,
  exif = {},
  xmp,
  located,
  options,
  ...shape
} = {}) {
  let image = quarters(shape);
  const tags = { ...exif };
  if (taken) tags.IFD2 = { DateTimeOriginal: taken, ...tags.IFD2 };
  if (located) {
    tags.IFD3 = {
      GPSLatitudeRef: 'N',
      GPSLatitude: '64/1 6/1 0/1',
      GPSLongitudeRef: 'W',
      GPSLongitude: '21/1 54/1 0/1',
    };
  }
  if (Object.keys(tags).length > 0) image = image.withExif(tags);
  if (orientation) image = image.withMetadata({ orientation });
  if (xmp) image = image.withXmp(xmp);
  return image.toFormat(format, options).toBuffer();
}

/** The colours of a picture's quarters as displayed, by initial: `RGBY` for an upright `quarters()`. */
export async function quartersOf(input) {
  const upright = await sharp(input).autoOrient().removeAlpha().png().toBuffer();
  const data = await sharp(upright).resize(4, 4, { fit: 'fill' }).raw().toBuffer();
  const initial = ([red, green, blue]) => (blue > 130 ? 'B' : red < 130 ? 'G' : green > 130 ? 'Y' : 'R');
  return [0, 3, 12, 15].map((pixel) => initial(data.subarray(pixel * 3))).join('');
}

/** The mean difference between two pictures as displayed, from 0 (the same) to 255. Under 10 looks alike. */
export async function difference(first, second) {
  const shrink = (input) =>
    sharp(input, { failOn: 'none' })
      .autoOrient()
      .flatten({ background: 'white' })
      .resize(32, 32, { fit: 'fill' })
      .toColourspace('srgb')
      .raw()
      .toBuffer();
  const [a, b] = await Promise.all([shrink(first), shrink(second)]);
  return a.reduce((sum, value, at) => sum + Math.abs(value - b[at]), 0) / a.length;
}

export async function sizeOf(input) {
  const { autoOrient } = await sharp(input).metadata();
  return `${autoOrient.width}x${autoOrient.height}`;
}

/** An XMP packet. `attributes` and `elements` go into its one description. */
export const xmpPacket = (attributes = '', elements = '') => `<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmlns:exif="http://ns.adobe.com/exif/1.0/"
 xmlns:tiff="http://ns.adobe.com/tiff/1.0/" xmlns:dc="http://purl.org/dc/elements/1.1/"
 xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/" xmlns:crs="http://ns.adobe.com/camera-raw-settings/1.0/"
 ${attributes}>${elements}</rdf:Description>
</rdf:RDF>
</x:xmpmeta>`;
