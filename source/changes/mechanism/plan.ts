// A plan says what a change will do. Making one writes nothing, and it is all that `--dry-run` prints.
import type { FileResult } from '../../system/task.js';

/** Writes a file's new content at a path in the trash, from which it is later moved into place. */
export type Content = (temporary: string) => Promise<void>;

export type FileAction =
  | { kind: 'folder'; path: string }
  /** One that `arrives` from outside the library follows its new folder's permissions, as a new file does. */
  | { kind: 'move'; path: string; to: string; arrives?: boolean }
  /**
   * `twin` is an identical file without which it must stay. It goes to the trash that is `beside` that or another
   * file, and else to its own. `thumbnail` keeps it out of the trash's list.
   */
  | { kind: 'trash'; path: string; twin?: string; beside?: string; thumbnail?: boolean }
  /** It follows its folder's permissions, unless it is `madeFrom` a file that only its owner may read. */
  | { kind: 'create'; path: string; content: Content; madeFrom?: string; isOutput?: true }
  /** The new file gets the old one's permissions and attributes. Unless `keepsTime`, it gets a time that no backup can miss. */
  | { kind: 'replace'; path: string; content: Content; keepsTime?: boolean };

/** Actions that are made all together or not at all, and what to report if they are. */
export interface Job {
  files: FileResult[];
  actions: FileAction[];
  /** Done first, and never undone: it only puts a spare copy of an original where `revert` will find it. */
  prepare?: () => Promise<void>;
  /** It works on what earlier jobs have made, so it is prepared only after all those that don't wait. */
  waits?: boolean;
}

/** A result with no actions is something skipped, or that is known to fail. */
export type Plan = (Job | FileResult)[];

export const isJob = (item: Job | FileResult): item is Job => 'actions' in item;
