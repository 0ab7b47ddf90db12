// For the commands that take less time to run than to load. The build gives this a bundle of its own, in a dozen files:
// with the rest of the program, the same code lies in fifty, and Node spends most of a millisecond on each.
import type { Command } from './framework/command.js';
import { run } from './framework/run.js';

const loaders = {
  tree: () => import('./look/tree.js'),
  list: () => import('./look/list.js'),
  search: () => import('./look/search.js'),
} satisfies Record<string, () => Promise<{ default: Command }>>;

export const startQuickly = async (name: keyof typeof loaders, words: string[]): Promise<number> =>
  run(name, (await loaders[name]()).default, words);
