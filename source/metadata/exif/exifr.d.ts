// exifr's own entry point is asynchronous and looks for the block itself. These are the parsers behind it.
declare module 'exifr/src/segment-parsers/tiff-exif.mjs' {
  export class TiffCore {
    constructor(block: Uint8Array);
    parseHeader(): void;
    /** The unrevived value of the entry at an offset. */
    parseTag(offset: number, tag: number, blockName: string): string | number | ArrayLike<number> | undefined;
  }
}

declare module 'exifr/src/segment-parsers/iptc.mjs' {
  export default class Iptc {
    constructor(block: Uint8Array, options: object);
    /** Data sets of the application record by number, as Latin-1 text. */
    raw: Map<number, string | string[]>;
    parse(): unknown;
  }
}
