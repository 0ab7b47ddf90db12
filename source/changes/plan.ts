// A plan says what a change will do. Making one writes nothing, and it is all that `--dry-run` prints.
import type { FileResult } from '../system/task.js';

/** Writes a file's new content at a path in the trash, from which it is later moved into place. */
export type Content = (staged: string) => Promise<void>;

export type Action =
  | { kind: 'folder'; path: string }
  | { kind: 'move'; path: string; to: string }
  /** `twin` is an identical file without which it must stay. `thumbnail` keeps it out of the trash's list. */
  | { kind: 'trash'; path: string; twin?: string; thumbnail?: boolean }
  | { kind: 'create'; path: string; content: Content }
  /** The new file gets the old one's permissions. Unless `keepsTime`, it gets a time that no backup can miss. */
  | { kind: 'replace'; path: string; content: Content; keepsTime?: boolean };

/** Actions that are made all together or not at all, and what to report if they are. */
export interface Job {
  files: FileResult[];
  actions: Action[];
  /** Done first, and never undone: it only puts a spare copy of an original where `revert` will find it. */
  prepare?: () => Promise<void>;
}

/** A result with no actions is something skipped, or that is known to fail. */
export type Plan = (Job | FileResult)[];

export const isJob = (item: Job | FileResult): item is Job => 'actions' in item;
