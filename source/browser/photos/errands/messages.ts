// What passes between the browser and the thread that runs its errands.
import type { Problem } from '../../../system/errors.js';
import type { Report, Task } from '../../../system/task.js';
import type { changes, looks } from './errands.js';

export type ErrandRequest =
  | { look: keyof typeof looks; values: unknown[] }
  | {
      change: keyof typeof changes;
      values: unknown[];
      task: Pick<Task, 'settings' | 'jobs' | 'dryRun' | 'library'>;
    }
  /** Asks how the change under way is going. */
  | { stop: boolean };

/** What a change has told its task since this was last asked for. */
export interface News {
  progress?: Parameters<Task['progress']>;
  told: { how: 'warn' | 'fail'; problem: Problem }[];
  /** Once it has ended, unless it was stopped. */
  outcome?: { report: Report } | { problem: Problem };
}
