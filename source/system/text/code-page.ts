// Older programs wrote text in the code page of their machine, and did not say which. Such text is read with its
// stray bytes kept, as a file's name is, so that the index holds no guess and a change of the setting shows at once.
import { isUtf8 } from 'node:buffer';
import { hasStrayBytes, nameToBytes } from '../files/names.js';
import { loadSettings } from '../settings/settings.js';
import { decodeLoosely } from './text.js';

let setting: string | undefined;
const codePage = (): string => (setting ??= loadSettings().codePage);

export const undecoded = (bytes: Buffer): string =>
  isUtf8(bytes)
    ? bytes.toString()
    : bytes
        .toString('latin1')
        .replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(0xdc00 + byte.charCodeAt(0)));

/** Decoding as a stream avoids a shortcut in some Node versions that yields Latin-1. */
export const decodeAs = (encoding: string, bytes: Buffer): string =>
  new TextDecoder(encoding).decode(bytes, { stream: true });

/** `undecoded` text as people wrote it, by the setting or else by a guess. */
export function decoded(text: string): string {
  if (!hasStrayBytes(text)) return text;
  const bytes = nameToBytes(text);
  if (codePage() === 'auto') return decodeLoosely(bytes);
  // Windows-1250 is often called Latin-2 too, and has letters where the true one has control codes.
  return decodeAs(
    codePage() === 'iso-8859-2' && /[\udc80-\udc9f]/u.test(text) ? 'windows-1250' : codePage(),
    bytes,
  );
}

/** Nearly all code pages have © at A9. Where it is a letter, letters follow it. */
export const needsCodePage = (text: string): boolean =>
  hasStrayBytes(text.replace(/(?<![a-z])\udca9(?![a-z])/giu, '')) && codePage() === 'auto';
