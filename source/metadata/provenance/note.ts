// When tintype rewrites a photo, the little that it must remember goes into the file, and so follows it anywhere.

export interface Note {
  /** For a photo with no date of its own: the file's time before it was rewritten, in milliseconds since 1970. */
  fileTime?: number;
  /** For an edited photo: the checksum of the kept original. */
  original?: string;
  /** The checksum of the kept file that `edits` start from, where that is not the original. */
  base?: string;
  /** The edits that lead to this picture, in order. */
  edits?: unknown[];
  /** A digest of the pixels that they gave, which shows whether another program has been at them since. */
  pixels?: string;
}

const start = 'tintype 1 ';

/** ASCII throughout, as EXIF asks. */
export const noteText = (note: Note): string =>
  start +
  JSON.stringify(note).replace(
    /[^ -~]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

const isChecksum = (value: unknown): value is string =>
  typeof value === 'string' && /^[\da-f]{64}$/.test(value);

export const isNote = (text: string): boolean => text.startsWith(start);

export function readNote(text: string | undefined): Note {
  if (!text || !isNote(text)) return {};
  try {
    const { fileTime, original, base, edits, pixels } = JSON.parse(text.slice(start.length)) as Record<
      string,
      unknown
    >;
    return {
      ...(typeof fileTime === 'number' && { fileTime }),
      ...(isChecksum(original) && { original }),
      ...(isChecksum(base) && { base }),
      ...(typeof pixels === 'string' && { pixels }),
      ...(Array.isArray(edits) && { edits }),
    };
  } catch {
    return {}; // Another program has cut it short. The photo is good without it.
  }
}
