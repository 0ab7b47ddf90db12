import { flatten } from '../../library/album.js';
import { isIndexed, scanLibrary } from '../../library/library.js';
import { sampleLibrary } from '../../library/scan/scan.js';
import { Failure } from '../../system/errors.js';
import { statOf } from '../../system/files/files.js';
import { wholeNumber } from '../../system/settings/values.js';
import { type Call, command, misuse } from '../framework/command.js';
import { bulkFlags, cachedFlags, toggle, valued } from '../framework/flags.js';
import { defaultFolder } from '../framework/operands.js';
import { type TreeView, albumJson, treeFooter, treeLines } from '../output/album-tree.js';

export async function printTree(
  { flags, task, output }: Call,
  root: string,
  view: TreeView & { sample?: boolean; cached?: boolean } = {},
): Promise<void> {
  if (!(view.cached && isIndexed(root)) && statOf(root)?.isDirectory() === false) {
    throw new Failure({
      path: root,
      cause: 'it is a file, not a folder',
      remedy: 'Name an album, or use tintype info',
    });
  }
  const options = {
    ...task,
    cached: view.cached,
    progress: (done: number, total?: number) => task.progress('Reading', done, total),
  };
  const tree = view.sample ? await sampleLibrary(root, options) : (await scanLibrary(root, options)).tree;
  if (flags.json) output.json(albumJson(tree, output, view));
  else output.lines(treeLines(tree, output, view));
  if (tree.photos === 0 && output.failures.length === 0) {
    output.note(
      'No photos here yet. Name a folder that has some, or bring some in with: tintype import SOURCE --into DIR',
    );
  } else if (process.stdout.isTTY && !flags.json) {
    output.note(`\n${output.style.dim(treeFooter(flatten(tree)))}`);
  }
}

export default command({
  usage: '[DIR]',
  operands: [0, 1],
  about:
    'Each album has the date of the latest photo in it or below it, and a count of them all. ~ marks a date that is a guess.',
  flags: {
    depth: valued('N', wholeNumber(0, 1000), 'Show only this many levels of albums'),
    oldestFirst: toggle('Put the oldest albums first'),
    sample: toggle('Date each album from three photos: quick on a slow drive, and often wrong'),
    ...cachedFlags,
    ...bulkFlags,
  },
  examples: [
    ['tree ~/Pictures --depth 1', 'The top albums alone'],
    ["tree --json | jq -r '.albums[0].path'", 'The album with the newest photo'],
  ],
  run(call) {
    if (call.flags.sample && call.flags.cached)
      throw misuse('tree', '--sample does without the index, so it cannot go with --cached');
    return printTree(
      call,
      call.operands[0] === undefined ? defaultFolder(call) : call.output.locate(call.operands[0]),
      call.flags,
    );
  },
});
