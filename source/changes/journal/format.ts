// The journal's format, version 1: a file a change, a line of JSON an event. docs/safety.md describes it.
import { join } from 'node:path';
import { listNames, unlessMissing } from '../../system/files/files.js';
import type { Step } from '../steps/steps.js';
import type { Slot } from '../trash/slots.js';
import { journalFolder } from './folder.js';

export const journalVersion = 1;

export interface Heading {
  version: number;
  title: string;
  /** UTC, in ISO 8601. */
  time: string;
  /** The one that was named with `--library`. */
  library?: string;
}

/** Steps that are made all together or not at all, such as those for a photo and its companions. */
export interface Unit {
  path: string;
  outputs: string[];
  steps: Step[];
  slots: Slot[];
  /** For a move between drives, or a new album: the mount points, other than the root. */
  drives?: string[];
}

/** The last line of a journal that is at rest. */
export interface ChangeStatus {
  /** How many units are in effect, and how many have been undone. */
  applied: number;
  undone: number;

  /** When it was last made, undone or redone: the newest id at the time, and a count within that. */
  order: [id: number, turn: number];
}

export type JournalLine =
  | Heading
  /** A folder in a trash, where files are about to be written. */
  | { trash: string }
  /** Units are numbered in the order in which they are planned. */
  | { plan: Unit[] }
  /** These units are about to be made, or undone, in this order. */
  | { run: number[]; forward: boolean }
  /** This many of the unit's steps are now in effect. */
  | { unit: number; at: number }
  /** The unit failed, and is being put back as it was before the run. */
  | { back: number }
  | ChangeStatus;

export const journalPath = (id: number): string => join(journalFolder(), `${id}.jsonl`);

/** An empty file, which takes no room, stands for a change that could not be journalled. */
export const unrecordedPath = (id: number): string => join(journalFolder(), `${id}.unrecorded`);

/** Newest first. */
export const changeIds = (): number[] =>
  (unlessMissing(() => listNames(journalFolder())) ?? [])
    .flatMap((name) => (/^\d+\.(jsonl|unrecorded)$/.test(name) ? parseInt(name) : []))
    .sort((a, b) => b - a);
