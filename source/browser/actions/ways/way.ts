// What the ways of getting photos out have in common. Each has a form, and gives a call to the engine.
import type { Selection } from '../../../library/selection.js';
import type { Report, Task } from '../../../system/task.js';
import type { Browser } from '../../browser.js';
import type { Field } from '../../state/dialog.js';
import { choiceField, pathField, typedPath } from '../questions.js';

export interface Request extends Browser {
  title: string;
  /** The album that the photos are, or are in. */
  album: string;
  /** What the photos are called, together. */
  name: string;
  /** A path to suggest, without an extension. */
  stem: string;
}

export interface Plan {
  did: string;
  to: string;
  run: (selection: Selection, task: Task) => Promise<Report>;
}

export const ending = (path: string, extension: string): string =>
  typedPath(path) + (path.trim().toLowerCase().endsWith(extension) ? '' : extension);

export const folderField = (path: string): Field =>
  pathField('Folder', path, 'It is made if need be. Tab completes the name.');
export const fileField = (path: string): Field => pathField('File', path, 'Tab completes the name.');
export const locationField = () =>
  choiceField('Location', ['remove', 'keep'] as const, 'Where the photos were taken, if they say.');
