/** Every limit on input, each well above what real libraries hold. docs/safety.md lists them. */
export const limits = {
  /** Pixels in one picture. */
  pixels: 1_000_000_000,
  /** Pixels in a picture whose decoder needs all of it in memory: HEIC, AVIF, BMP, GIF, WebP, and interlaced files. */
  pixelsInMemory: 210_000_000,
  /** Bytes in one block of metadata, or in one sidecar. */
  metadataBytes: 16_000_000,
  /** Bytes in the header of a clip whose location is to be removed. An hour of video has about 5 MB. */
  movieHeaderBytes: 200_000_000,
  /** Segments, chunks or boxes looked at in one file. */
  parts: 200_000,
  folderDepth: 100,
  downloadBytes: 2_000_000_000,
  downloadSeconds: 600,
  archiveBytes: 1_000_000_000_000,
  archiveEntries: 1_000_000,
  /** Instructions in a compiled regular expression. Matching takes time in proportion to this and to the text. */
  regexSize: 2000,
};
