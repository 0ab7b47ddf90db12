// The keys for the program itself: help, the list of commands, the list of problems, and quitting.
import { type Feature, everywhere, group } from '../../core/feature.js';
import { amongPhotos, inLibrary } from '../../photos/keys.js';
import { quit, runByName, showHelp, showProblems } from './actions.js';

export const program: Feature = {
  actions: group(
    'Program',
    [everywhere],
    [
      {
        name: 'quit',
        keys: ['q'],
        help: 'Quit; in the viewer, go back',
        modes: [amongPhotos],
        hint: ({ picking }) => {
          const word = picking ? 'print selection' : 'quit';
          return { tree: word, grid: word };
        },
        run: quit,
      },
      {
        name: 'redraw',
        keys: ['ctrl-l'],
        help: 'Draw the screen afresh',
        run: ({ terminal }) => terminal.redraw(),
      },
      { name: 'problems', keys: ['!'], help: 'List what has gone wrong', run: showProblems },
      {
        name: 'commands',
        keys: [':'],
        help: 'Find any action by name',
        hint: { [inLibrary]: 'commands' },
        run: runByName,
      },
      {
        name: 'help',
        keys: ['?', 'f1'],
        help: 'The keys, and how pictures are drawn',
        hint: { [everywhere]: 'help' },
        run: showHelp,
      },
    ],
  ),
};
