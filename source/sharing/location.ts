import type { Photo } from '../library/photo.js';
import type { Task } from '../system/task.js';
import { counted } from '../system/text/text.js';

/** Originals go out untouched, and whoever sends them should know what that gives away. */
export function warnOfLocations(originals: readonly Photo[], remedy: string, task: Task): void {
  const located = originals.filter(({ location }) => location).length;
  if (located === 0) return;
  const cause = counted(located, 'original keeps its location', 'originals keep their location');
  task.warn({ cause, remedy });
}
