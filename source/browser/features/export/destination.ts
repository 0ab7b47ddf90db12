// What the destinations of an export have in common. Each has a form, and gives a call to the engine.
import type { Selection } from '../../../library/selection.js';
import type { Report, Task } from '../../../system/task.js';
import type { Field } from '../../core/dialogs/dialog.js';
import { choiceField, pathField, typedPath } from '../../core/dialogs/fields.js';
import type { Browser } from '../../core/feature.js';

export interface ExportRequest extends Browser {
  title: string;
  /** The album that the photos are, or are in. */
  album: string;
  /** What the photos are called, together. */
  name: string;
  /** A path to suggest, without an extension. */
  stem: string;
}

export interface ExportJob {
  did: string;
  to: string;
  run: (photos: Selection, task: Task) => Promise<Report>;
}

export const ending = (path: string, extension: string): string =>
  typedPath(path) + (path.trim().toLowerCase().endsWith(extension) ? '' : extension);

export const folderField = (path: string): Field =>
  pathField('Folder', path, 'It is made if need be. Tab completes the name.');
export const fileField = (path: string): Field => pathField('File', path, 'Tab completes the name.');
export const locationField = () =>
  choiceField('Location', ['remove', 'keep'] as const, 'Where the photos were taken, if they say.');
