import { grouped } from '../../system/text/text.js';

/** Work that is over sooner than this shows no bar at all. */
const delay = 250;
const interval = 80;

const clock = (seconds: number): string =>
  seconds < 90 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`;

export function progressLine(
  activity: string,
  done: number,
  total: number | undefined,
  elapsed: number,
  columns: number,
): string {
  if (!total) return `${activity} ${done > 0 ? grouped(done) : '…'}`.slice(0, columns - 1);
  const left =
    done > 0 && done < total && elapsed > 1000
      ? `  ${clock(((elapsed / done) * (total - done)) / 1000)} left`
      : '';
  const counts = `${grouped(done)}/${grouped(total)}`;
  const width = Math.max(0, Math.min(30, columns - activity.length - grouped(total).length * 2 - 18));
  const filled = Math.min(width, Math.round((width * done) / total));
  return `${activity} ${'█'.repeat(filled)}${'░'.repeat(width - filled)} ${counts}${left}`.slice(
    0,
    columns - 1,
  );
}

/** One line on standard error, drawn over and over. */
export class ProgressBar {
  #activity = '';
  #started = 0;
  #next = performance.now() + delay;
  #shown = false;

  update(activity: string, done: number, total?: number): void {
    const now = performance.now();
    if (activity !== this.#activity) [this.#activity, this.#started] = [activity, now];
    // A finished activity leaves the line free for a prompt or a result.
    if (done === total) return this.clear();
    if (now < this.#next) return;
    this.#next = now + interval;
    this.#shown = true;
    process.stderr.write(
      `\r${progressLine(activity, done, total, now - this.#started, process.stderr.columns || 80)}\x1b[K`,
    );
  }

  clear(): void {
    if (this.#shown) process.stderr.write('\r\x1b[K');
    this.#shown = false;
  }
}
