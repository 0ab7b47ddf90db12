// Sends a site with rsync, in three steps: see what is there, add the pictures, then switch the pages over and
// delete what tintype put there earlier and no longer uses. Until the last step, the old site is whole.
import { mkdir, readdir } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { Failure, UsageError, explain } from '../../system/errors.js';
import { runProgram } from '../../system/programs.js';
import { withScratch } from '../../system/scratch.js';
import type { Task } from '../../system/task.js';
import { isForeignPage, isPage, manifestName, readManifest } from './manifest.js';

/** Web servers run as another user, who must be able to read. Without --perms, the server's umask has the last word. */
const sending = ['--times', '--chmod=D755,F644'];

export function checkDestination(destination: string): void {
  if (!destination.startsWith('-') && !/^(?!rsync:)\w+:\/\//.test(destination)) return;
  throw new UsageError({
    cause: `rsync can't upload to "${destination}"`,
    remedy: 'Give a place such as me@host:public_html/photos, or a folder',
  });
}

/** A bare `host:` means the home folder there, which a slash would turn into the root. */
const asFolder = (destination: string): string =>
  /[:/]$/.test(destination) ? destination : `${destination}/`;

/** Rules that let through only these files. A site's names hold no wildcards. */
function onlyThese(files: readonly string[]): string {
  const folders = files.flatMap((file) =>
    Array.from(file.matchAll(/\//g), ({ index }) => file.slice(0, index + 1)),
  );
  return [...[...new Set([...folders, ...files])].map((name) => `+ /${name}`), '- *', ''].join('\n');
}

/** Which files there are tintype's own but out of use. It refuses to go on if a page there is someone else's. */
function staleFiles(site: string, files: readonly string[], remote: string, task: Task): Promise<string[]> {
  return withScratch(async (scratch) => {
    const copy = join(scratch, 'remote');
    await mkdir(copy);
    // Only what differs from the site is fetched. A list that is the same has nothing stale in it.
    const differing = ['--recursive', '--copy-links', '--checksum', '--compress', `--compare-dest=${site}`];
    const rules = [`/${manifestName}`, '/*.html', '/albums/', '/albums/**/', '/albums/**.html'];
    const words = [
      ...differing,
      ...rules.map((rule) => `--include=${rule}`),
      '--exclude=*',
      '--',
      remote,
      copy,
    ];
    await runProgram('rsync', words, { signal: task.signal }).catch((error: unknown) => {
      // The folder is not there yet, and the first upload makes it.
      if (!/(change_dir|link_stat).*No such file/.test(String(error))) throw error;
    });

    const current = new Set(files);
    const fetched = (await readdir(copy, { recursive: true })).map((name) => name.replaceAll('\\', '/'));
    const foreign = new Set(fetched.filter((name) => isForeignPage(join(copy, name))));
    const inTheWay = [...foreign].find((name) => current.has(name));
    if (inTheWay) {
      throw new Failure({
        path: remote + inTheWay,
        cause: "tintype didn't write this page, so nothing was uploaded",
        remedy: 'Move it away, or upload to a folder of its own',
      });
    }
    return readManifest(copy, remote).filter((file) => !current.has(file) && !foreign.has(file));
  });
}

async function send(site: string, files: readonly string[], destination: string, task: Task): Promise<void> {
  const { signal } = task;
  const remote = asFolder(destination);
  const ends = ['--', posix.join(site, '/'), remote];
  task.progress('Connecting', 0);
  const stale = await staleFiles(site, files, remote, task);

  const media = files.filter((file) => !isPage(file));
  let seen = 0;
  task.progress('Uploading', seen, media.length);
  // Given twice, the option prints a line for each file, sent or not.
  const listed = [
    '--files-from=-',
    '--no-implied-dirs',
    '--size-only',
    '--itemize-changes',
    '--itemize-changes',
  ];
  await runProgram('rsync', [...sending, ...listed, ...ends], {
    input: `${media.join('\n')}\n`,
    signal,
    onOutput: (text) =>
      task.progress('Uploading', Math.min(media.length, (seen += text.split('\n').length - 1)), media.length),
  });

  // A page can change and keep both its size and its second, so pages are compared by content.
  const switching = ['--recursive', '--keep-dirlinks', '--checksum', '--compress', '--delay-updates'];
  const input = onlyThese([manifestName, ...files.filter(isPage), ...stale]);
  await runProgram('rsync', [...sending, ...switching, '--delete-after', '--include-from=-', ...ends], {
    input,
    signal,
  });
}

/** Whether it got there. The site itself is built by now, so a failure is reported and not thrown. */
export async function uploadSite(
  site: string,
  files: readonly string[],
  destination: string,
  task: Task,
): Promise<boolean> {
  try {
    await send(site, files, destination, task);
    return true;
  } catch (error) {
    const remedy = 'Check that you can log in there and that the folder above it exists, then try again';
    if (!task.signal.aborted) task.fail({ remedy, ...explain(error, destination) });
    return false;
  }
}
