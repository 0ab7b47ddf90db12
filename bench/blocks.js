// How true to their photos our blocks are, against chafa's in the same number of cells.
import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { blockError } from '../test/support/block-error.js';
import { cli } from './timing.js';

const printed = (program, ...words) =>
  execFileSync(program, words, {
    env: { ...process.env, COLORTERM: 'truecolor' },
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The mean error over a folder's photos, and the ratio to chafa's in the photo where ours does worst. */
export async function measureBlocks(folder, columns, blocks) {
  const listed = JSON.parse(printed(process.execPath, cli, 'list', '--json', folder));
  const [ours, theirs] = [[], []];
  for (const photo of new Map(listed.map(({ bytes, path }) => [bytes, resolve(path)])).values()) {
    const show = ['show', photo, '--graphics', 'blocks', '--blocks', blocks, '--width', columns];
    const { rows, error } = await blockError(printed(process.execPath, cli, ...show), photo, columns);
    const chafa = [
      '--format=symbols',
      '--symbols=block+space',
      '--colors=full',
      '--stretch',
      `--size=${columns}x${rows}`,
    ];
    ours.push(error);
    theirs.push((await blockError(printed('chafa', ...chafa, photo), photo, columns)).error);
  }
  return {
    tintype: mean(ours),
    chafa: mean(theirs),
    worst: Math.max(...ours.map((error, at) => error / theirs[at])),
  };
}
