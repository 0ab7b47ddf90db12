// Files that are named like clips, and are something else.
import { formatOfName, kindOf } from '../../formats.js';
import type { Bytes } from '../bytes.js';
import { clipContainers } from './table.js';

/** These are as often Go modules, tracker music, a DVD's empty menus, or lists of streams. */
const sharedEndings = /\.(mod|vob|asf)$/i;

const isText = (start: Buffer): boolean =>
  start.every((byte) => (byte >= 0x20 && byte < 0xff) || (byte >= 9 && byte <= 13));

/** For a file in which no clip was found: whether it is something else, such as TypeScript or music, and not damaged. */
export function isOnlyNamedLikeClip(bytes: Bytes, name: string): boolean {
  const format = formatOfName(name);
  if (!format || kindOf(format) !== 'clip' || format === 'mp4' || format === 'mov') return false;
  if (sharedEndings.test(name)) return true;
  const start = bytes.read(0, 512);
  return start.length > 0 && (isText(start) || clipContainers.some(({ matches }) => matches(start)));
}
