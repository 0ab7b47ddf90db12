// Replaces and removes a site's files, by the rule for all outputs.
import { readFileSync } from 'node:fs';
import { rm, rmdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { sealAt } from '../../../changes/outputs/list.js';
import type { Outputs } from '../../../changes/outputs/outputs.js';
import { remembering } from '../../../system/collections.js';
import { digest, statOf, unlessRefused } from '../../../system/files/files.js';
import { onDisk } from '../../../system/files/names.js';
import type { Task } from '../../../system/task.js';
import { foldersAbove } from '../../output-names.js';
import { isClipFile, isPage, writeIfChanged, type Manifest } from './manifest.js';
import { isWritten } from './media-files.js';
import { pageStateAt, withoutSeal, type PageState } from './page-seal.js';

interface Options {
  out: string;
  force?: boolean;
  /** What is there is another gallery. */
  isOther: boolean;
  outputs: Outputs;
  clipBytes: Manifest['clipBytes'];
}

export interface SiteWriter {
  /** Whether it has been changed by hand, and stays so. */
  isLeftAlone: (file: string) => boolean;
  /** A page, a style or a script. */
  write: (file: string, content: () => string | Buffer) => Promise<void>;
  remove: (files: readonly string[]) => Promise<void>;
}

export const digestOf = (site: string, file: string): string =>
  digest(readFileSync(onDisk(join(site, file))));

/** A style's name holds its digest, a picture has a seal, and a clip's size is on record. */
export function stateOf(site: string, file: string, clipBytes: Manifest['clipBytes'] = {}): PageState {
  const path = join(site, file);
  if (isPage(file)) return pageStateAt(path);
  if (!isWritten(site, file)) return 'missing';
  if (file.endsWith('.jpg')) return sealAt(path) ? 'own' : 'changed';
  const isOwn = isClipFile(file)
    ? [undefined, statOf(path)?.size].includes(clipBytes[file] as number | undefined)
    : file.includes(digestOf(site, file).slice(0, 12));
  return isOwn ? 'own' : 'changed';
}

export function siteWriter({ out, force, isOther, outputs, clipBytes }: Options, task: Task): SiteWriter {
  const state = remembering((file: string) => stateOf(out, file, clipBytes));
  const isLeftAlone = (file: string): boolean =>
    !force && !file.startsWith('media/') && state(file) === 'changed';
  const whyTrashed = (file: string): string | undefined =>
    ({
      missing: undefined,
      own: isOther ? 'part of another gallery' : undefined,
      changed: 'changed by hand',
      unsealed: 'from an earlier release, and perhaps changed by hand',
      foreign: 'not written by tintype',
    })[state(file)];
  const warnOf = (file: string): void =>
    task.warn({
      path: join(out, file),
      cause: 'it was changed by hand, so it is left as it is',
      remedy: 'To bring it up to date, add --force, which moves it to the trash',
    });

  return {
    isLeftAlone,
    async write(file, make) {
      if (isLeftAlone(file)) return warnOf(file);
      const [path, content] = [join(out, file), make()];
      const old =
        state(file) === 'missing' ? undefined : unlessRefused(() => readFileSync(onDisk(path), 'utf8'));
      const reason = [String(content), withoutSeal(String(content))].includes(old ?? '')
        ? undefined
        : whyTrashed(file);
      if (reason) await outputs.discard(path, reason, (temporary) => writeFile(onDisk(temporary), content));
      else if (!task.dryRun) await writeIfChanged(path, content);
    },
    async remove(files) {
      for (const file of new Set(files)) {
        const reason = whyTrashed(file);
        if (isLeftAlone(file)) warnOf(file);
        else if (state(file) === 'foreign') continue;
        else if (reason) await outputs.discard(join(out, file), reason);
        else if (!task.dryRun) await rm(onDisk(join(out, file)), { force: true });
      }
      for (const folder of task.dryRun ? [] : [...new Set(files.flatMap(foldersAbove))].sort().reverse()) {
        await rmdir(onDisk(join(out, folder))).catch(() => undefined); // It still holds something, and so stays.
      }
    },
  };
}
