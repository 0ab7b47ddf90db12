// The only operations ever done to originals. Each has an inverse, none destroys anything, and after a crash the
// disk shows whether one happened. They are stored in the journal, so their shape is a promise.
import { basename, dirname, join } from 'node:path';
import { digest } from '../../system/files/files.js';
import { nameKey } from '../../system/files/names.js';
import type { Access } from '../../system/permissions/access.js';
import type { Mark, Signature } from './marks.js';

export interface Move {
  kind: 'move';
  from: string;
  to: string;
  /** For a file that the change created. */
  made?: Signature;
  expect?: Signature;
  /** What is moved, in either direction. */
  mark?: Mark;
  /** For an album that the change created: how many files it held, and the latest time of any. */
  files?: number;
  latest?: number;
  /** A later run of the same export may have replaced it, and undo then takes that one away. */
  isOutput?: true;
  /** It may go only if this identical file is still there afterwards. */
  twin?: string;
  access?: { before: Access; after: Access };
}

export type Step =
  | Move
  /** What is at `path` goes to `outgoing`, and `incoming` takes its place. At no moment is `path` missing. */
  | { kind: 'swap'; path: string; incoming: string; outgoing: string; expect: Signature; made: Signature }
  /** Only a `strict` one minds that a folder is already there, or is not empty. */
  | { kind: 'mkdir' | 'rmdir'; path: string; strict?: boolean };

export function inverse(step: Step): Step {
  if (step.kind === 'move') {
    const access = step.access && { before: step.access.after, after: step.access.before };
    const { from, to, made, mark, files, latest, isOutput } = step;
    return { kind: 'move', from: to, to: from, expect: made, mark, files, latest, isOutput, access };
  }
  if (step.kind !== 'swap') return { ...step, kind: step.kind === 'mkdir' ? 'rmdir' : 'mkdir' };
  return { ...step, incoming: step.outgoing, outgoing: step.incoming, expect: step.made, made: step.expect };
}

/** What a file is called between two names that differ only in case. */
export const renamingPath = (path: string): string =>
  join(dirname(path), `.tintype-${digest(nameKey(basename(path)))}.renaming`);
