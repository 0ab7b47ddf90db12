import { type Mode, browsing, everywhere, group } from '../action.js';
import { showDuplicates } from '../duplicates.js';
import { goToAlbum, search } from '../find.js';
import { pick, quit, rescan, runByName, showHelp, showProblems } from '../program.js';

const inEvery = (modes: readonly Mode[], word: string): Partial<Record<Mode, string>> =>
  Object.fromEntries(modes.map((mode) => [mode, word]));

export const findKeys = group('Find', browsing, [
  {
    name: 'search',
    keys: ['/'],
    help: 'Search as you type',
    hint: inEvery(['tree', 'grid'], 'search'),
    does: search,
  },
  { name: 'go-to-album', keys: ['g t'], help: 'Go to an album by name', does: goToAlbum },
  {
    name: 'duplicates',
    keys: [],
    help: 'Find identical photos in this album and below',
    does: showDuplicates,
  },
]);

export const programKeys = group('Program', everywhere, [
  {
    name: 'pick',
    keys: ['enter'],
    help: 'With --print-selection, print this photo and quit',
    modes: ['viewer'],
    hint: { viewer: 'pick' },
    does: pick,
  },
  {
    name: 'quit',
    keys: ['q'],
    help: 'Quit; in the viewer, go back',
    modes: [...browsing, 'import'],
    hint: { tree: 'quit', grid: 'quit' },
    does: quit,
  },
  {
    name: 'rescan',
    keys: ['R', 'f5'],
    help: 'Check the library for changes now',
    modes: browsing,
    does: rescan,
  },
  {
    name: 'redraw',
    keys: ['ctrl-l'],
    help: 'Draw the screen afresh',
    does: ({ terminal }) => terminal.redraw(),
  },
  { name: 'problems', keys: ['!'], help: 'List what has gone wrong', does: showProblems },
  {
    name: 'commands',
    keys: [':'],
    help: 'Find any action by name',
    hint: inEvery(browsing, 'commands'),
    does: runByName,
  },
  {
    name: 'help',
    keys: ['?', 'f1'],
    help: 'The keys, and how pictures are drawn',
    hint: inEvery(everywhere, 'help'),
    does: showHelp,
  },
]);
