// Sends a site with rsync, in three steps: see what is there, add the pictures, then switch the pages over and
// delete what tintype put there earlier and no longer uses. Until the last step, the old site is whole.
import { mkdir, readdir, writeFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { Failure, UsageError, explain } from '../../../system/errors.js';
import { withScratch } from '../../../system/files/scratch.js';
import { runProgram } from '../../../system/programs.js';
import type { Task } from '../../../system/task.js';
import { filesUsedBy } from './kept-files.js';
import { isPage, isSiteFile, manifestName, readManifest } from './manifest.js';
import type { PageState } from './page-seal.js';
import { digestOf, stateOf } from './site-writer.js';

/**
 * Web servers run as another user, who must be able to read. Without --perms, the server's umask has the last word.
 * This is 755 and 644 as macOS takes them: its rsync refuses numbers, and lets each `=` undo the clauses before it.
 */
const sending = ['--times', '--chmod=a+r,u+w,go-w,Da+x,Fa-x'];

/** As rsync 3, rsync 2 and openrsync say it. */
const missingFolder = /(change_dir|link_stat|\(l\)stat).*No such file/;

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

/**
 * Patterns for these files and the folders above them. A site's names hold no wildcards. None may start with `+ ` or
 * `- `, which openrsync would take for part of the pattern: it would then exclude nothing, and delete others' files.
 */
function patternsFor(files: readonly string[]): string {
  const folders = files.flatMap((file) =>
    Array.from(file.matchAll(/\//g), ({ index }) => file.slice(0, index + 1)),
  );
  return [...new Set([...folders, ...files])].map((name) => `/${name}\n`).join('');
}

interface Remote {
  /** tintype's own, but out of use. */
  stale: string[];
  /** Pages and styles that have been changed by hand there. */
  changed: Set<string>;
}

/** It refuses to go on if a page there is someone else's. */
function lookAtRemote(site: string, files: readonly string[], remote: string, task: Task): Promise<Remote> {
  return withScratch(async (scratch) => {
    const copy = join(scratch, 'remote');
    await mkdir(copy);
    // Only what differs from the site is fetched. A list that is the same has nothing stale in it.
    const differing = ['--recursive', '--copy-links', '--checksum', '--compress', `--compare-dest=${site}`];
    const rules = [
      `/${manifestName}`,
      '/*.html',
      '/albums/',
      '/albums/**/',
      '/albums/**.html',
      '/assets/',
      '/assets/*',
    ];
    const words = [
      ...differing,
      ...rules.map((rule) => `--include=${rule}`),
      '--exclude=*',
      '--',
      remote,
      copy,
    ];
    let messages = '';
    const onMessage = (text: string): void => void (messages += text);
    await runProgram('rsync', words, { signal: task.signal, onMessage }).catch((error: unknown) => {
      // The folder is not there yet, and the first upload makes it.
      if (!missingFolder.test(messages)) throw error;
    });

    const current = new Set(files);
    const fetched = (await readdir(copy, { recursive: true })).map((name) => name.replaceAll('\\', '/'));
    const thoseThatAre = (state: PageState): string[] =>
      fetched.filter((name) => (isPage(name) || isSiteFile(name)) && stateOf(copy, name) === state);
    const foreign = new Set(thoseThatAre('foreign'));
    const { files: listed, byHand: sent = {} } = readManifest(copy, remote);
    const changed = new Set(thoseThatAre('changed').filter((name) => sent[name] !== digestOf(copy, name)));
    for (const name of changed)
      task.warn({
        path: remote + name,
        cause: 'it was changed by hand, so it is left as it is',
        remedy: 'To bring it up to date, remove it there',
      });
    const inTheWay = [...foreign].find((name) => current.has(name));
    if (inTheWay) {
      throw new Failure({
        path: remote + inTheWay,
        cause: "tintype didn't write this page, so nothing was uploaded",
        remedy: 'Move it away, or upload to a folder of its own',
      });
    }
    const inUse = new Set([...current, ...foreign, ...filesUsedBy(copy, [...changed])]);
    const stale = listed.filter((file) => !inUse.has(file));
    return { stale, changed };
  });
}

async function send(site: string, files: readonly string[], destination: string, task: Task): Promise<void> {
  const { signal } = task;
  const remote = asFolder(destination);
  const ends = ['--', posix.join(site, '/'), remote];
  task.progress('Connecting', 0);
  const { stale, changed } = await lookAtRemote(site, files, remote, task);

  const media = files.filter((file) => !isPage(file) && !changed.has(file));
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
  const switched = [manifestName, ...files.filter(isPage), ...stale].filter((file) => !changed.has(file));
  await withScratch(async (scratch) => {
    // openrsync can't read patterns from standard input.
    const patterns = join(scratch, 'patterns');
    await writeFile(patterns, patternsFor(switched));
    const onlyThose = [`--include-from=${patterns}`, '--exclude=*'];
    await runProgram('rsync', [...sending, ...switching, '--delete-after', ...onlyThose, ...ends], {
      signal,
    });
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
