import { setTimeout as delay } from 'node:timers/promises';

/** Knows whether the browser still has anything to do by itself, for a test or a recording that must wait for it. */
export class Activity {
  readonly #checks: (() => boolean)[] = [];
  #tracked = 0;

  busyWhile(isBusy: () => boolean): void {
    this.#checks.push(isBusy);
  }

  busyUntil<T>(work: Promise<T>): Promise<T> {
    this.#tracked++;
    return work.finally(() => this.#tracked--);
  }

  /** One piece of work may hand over to the next a moment after it ends, so one look is not enough. */
  async idle(): Promise<void> {
    for (let quiet = 0; quiet < 2;) {
      await delay(2);
      quiet = this.#tracked > 0 || this.#checks.some((isBusy) => isBusy()) ? 0 : quiet + 1;
    }
  }
}
