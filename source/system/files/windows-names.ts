// Names that Windows reserves. Node makes them all the same, and then other programs can't open or delete them; and
// what is written to `a:b` becomes a hidden stream of the file `a`.
import { basename } from 'node:path';
import { Failure } from '../errors.js';
import { ancestry, exists } from './files.js';

// eslint-disable-next-line no-control-regex -- Windows allows the other control characters
const reservedLetters = /[\0-\x1f"*:<>?\\|]/g;
const device = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³])(?= *(\.|$))/i;
const droppedEnding = /[. ]$/;

/** Why a file or folder can't have this name, if it can't. */
export function objectionToName(name: string, platform: NodeJS.Platform): string | undefined {
  if (platform !== 'win32') return undefined;
  const [letter] = name.match(reservedLetters) ?? [];
  if (letter) return `Windows does not allow "${letter}" in a name such as ${name}`;
  if (device.test(name)) return `Windows keeps the name ${name} for a device`;
  return droppedEnding.test(name)
    ? `Windows does not allow "${name}", which ends in a dot or a space`
    : undefined;
}

/** The nearest name that is allowed, for one that nobody is there to choose again. */
export const allowedName = (name: string, platform: NodeJS.Platform): string =>
  platform === 'win32'
    ? name.replace(reservedLetters, '_').replace(droppedEnding, '_').replace(device, '$&_')
    : name;

/** The reason not to make a path, if there is one. Folders that are there already may be called anything. */
export function refusalOfNewPath(path: string, platform = process.platform): Failure | undefined {
  if (platform !== 'win32') return undefined;
  for (const part of ancestry(path).reverse()) {
    const cause = objectionToName(basename(part), platform);
    if (cause && !exists(part)) return new Failure({ cause, remedy: 'Choose another name' });
  }
  return undefined;
}

export function checkNewPath(path: string): void {
  const refusal = refusalOfNewPath(path);
  if (refusal) throw refusal;
}
