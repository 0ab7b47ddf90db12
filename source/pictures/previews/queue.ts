/** `quick` work has a lane to itself; `ahead` work is what may be wanted soon, and gives way to what is wanted now. */
export type Urgency = 'quick' | 'now' | 'ahead';

export interface PreviewRequest {
  key: string;
  urgency: Urgency;
  /** Deals with its own failures. */
  run: (signal: AbortSignal) => Promise<void>;
}

/** A queue in which the newest list of requests replaces the last, so that nothing is done for what has scrolled away. */
export class PreviewQueue {
  readonly #lanes: number;
  readonly #running = new Map<string, { request: PreviewRequest; controller: AbortController }>();
  #waiting: PreviewRequest[] = [];

  constructor(lanes: number) {
    this.#lanes = lanes;
  }

  get busy(): boolean {
    return this.#running.size > 0;
  }

  /** The most wanted comes first. Work under way that is not listed is told to stop. */
  want(requests: readonly PreviewRequest[]): void {
    const wanted = new Map(requests.toReversed().map((request) => [request.key, request]));
    for (const [key, running] of this.#running) {
      const request = wanted.get(key);
      if (request) running.request = request;
      else running.controller.abort();
    }
    this.#waiting = requests.filter(
      (request) =>
        wanted.get(request.key) === request &&
        this.#running.get(request.key)?.controller.signal.aborted !== false,
    );
    this.#start();
  }

  #hasRoom({ key, urgency }: PreviewRequest): boolean {
    if (this.#running.has(key)) return false;
    const running = [...this.#running.values()].map(({ request }) => request.urgency);
    const count = (kind: Urgency): number => running.filter((other) => other === kind).length;
    if (urgency === 'quick') return count('quick') === 0;
    if (urgency === 'now') return count('now') + count('ahead') < this.#lanes;
    // A decode can't be stopped half way, so one lane is kept clear for the next key.
    return count('now') + count('quick') === 0 && count('ahead') < Math.max(1, this.#lanes - 1);
  }

  #start(): void {
    for (const request of [...this.#waiting]) {
      if (!this.#hasRoom(request)) continue;
      const controller = new AbortController();
      this.#waiting = this.#waiting.filter((other) => other !== request);
      this.#running.set(request.key, { request, controller });
      void Promise.resolve(controller.signal)
        .then(request.run)
        .finally(() => {
          this.#running.delete(request.key);
          this.#start();
        });
    }
  }
}
