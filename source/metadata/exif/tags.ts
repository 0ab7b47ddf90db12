// Tag numbers, from the TIFF 6.0, EXIF 2.32 and DNG specifications.

/** In the first directory. */
export const imageTags = {
  width: 0x100,
  height: 0x101,
  compression: 0x103,
  photometric: 0x106,
  description: 0x10e,
  make: 0x10f,
  model: 0x110,
  stripOffsets: 0x111,
  orientation: 0x112,
  stripLengths: 0x117,
  software: 0x131,
  modified: 0x132,
  artist: 0x13b,
  subDirectories: 0x14a,
  jpegOffset: 0x201,
  jpegLength: 0x202,
  xmp: 0x2bc,
  rating: 0x4746,
  ratingPercent: 0x4749,
  copyright: 0x8298,
  iptc: 0x83bb,
  photoshop: 0x8649,
  photo: 0x8769,
  gps: 0x8825,
  windowsTitle: 0x9c9b,
  windowsAuthor: 0x9c9d,
  windowsKeywords: 0x9c9e,
  dngVersion: 0xc612,
  /** tintype's own, from the range that TIFF leaves for private use. */
  note: 0xff8c,
};

/** In the directory of any picture: how its pixels are stored. */
export const layoutTags = {
  bits: 0x102,
  fillOrder: 0x10a,
  channels: 0x115,
  rowsPerStrip: 0x116,
  xResolution: 0x11a,
  yResolution: 0x11b,
  planes: 0x11c,
  resolutionUnit: 0x128,
  predictor: 0x13d,
  whitePoint: 0x13e,
  primaries: 0x13f,
  tileWidth: 0x142,
  tileHeight: 0x143,
  tileOffsets: 0x144,
  tileLengths: 0x145,
  extraChannels: 0x152,
  sampleFormat: 0x153,
  chromaPosition: 0x213,
  profile: 0x8773,
};

/** In the EXIF directory. */
export const photoTags = {
  exposure: 0x829a,
  aperture: 0x829d,
  iso: 0x8827,
  version: 0x9000,
  original: 0x9003,
  digitised: 0x9004,
  modifiedOffset: 0x9010,
  originalOffset: 0x9011,
  digitisedOffset: 0x9012,
  components: 0x9101,
  focalLength: 0x920a,
  makerNote: 0x927c,
  comment: 0x9286,
  originalSubsecond: 0x9291,
  flashpixVersion: 0xa000,
  colourSpace: 0xa001,
  width: 0xa002,
  height: 0xa003,
  interoperability: 0xa005,
  fileSource: 0xa300,
  lens: 0xa434,
};

export const gpsTags = { version: 0, north: 1, latitude: 2, east: 3, longitude: 4, method: 0x1b };

/** In the interoperability directory: `R98` for sRGB, `R03` for Adobe RGB. */
export const interoperabilityIndex = 1;
