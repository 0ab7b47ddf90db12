// exifr's own entry point is asynchronous and looks for the block itself. These are the parsers behind it.
declare module 'exifr/src/segment-parsers/tiff-exif.mjs' {
  export class TiffCore {
    constructor(block: Uint8Array);
    /** `le` says whether it is little-endian. */
    chunk: { le: boolean };
    /** One number of a TIFF type, at an offset in the block. */
    parseTagValue(type: number, offset: number): number;
  }
}

declare module 'exifr/src/segment-parsers/iptc.mjs' {
  export default class Iptc {
    constructor(block: Uint8Array, options: object);
    /** Data sets of the application record by number, as Latin-1 text. */
    raw: Map<number, string | string[]>;
    get output(): unknown;
    parse(): unknown;
  }
}
