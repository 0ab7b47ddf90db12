// When tintype rewrites a photo, the little that it must remember goes into the file, and so follows it anywhere.

export interface Note {
  /** For a photo with no date of its own: the file's time before it was rewritten, in milliseconds since 1970. */
  fileTime?: number;
  /** For an edited photo: the checksum of the kept original. */
  original?: string;
  /** The edits that lead from that original to this picture, in order. */
  edits?: unknown[];
}

const start = 'tintype 1 ';

/** ASCII throughout, as EXIF asks. */
export const noteText = (note: Note): string =>
  start +
  JSON.stringify(note).replace(
    /[^ -~]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

export function readNote(text: string | undefined): Note {
  if (!text?.startsWith(start)) return {};
  try {
    const { fileTime, original, edits } = JSON.parse(text.slice(start.length)) as Record<string, unknown>;
    return {
      ...(typeof fileTime === 'number' && { fileTime }),
      ...(typeof original === 'string' && /^[\da-f]{64}$/.test(original) && { original }),
      ...(Array.isArray(edits) && { edits }),
    };
  } catch {
    return {}; // Another program has cut it short. The photo is good without it.
  }
}
