// Work off the main thread. A file named `NAME.worker.ts` is built on its own, and calls `serveJobs`.
import { createRequire } from 'node:module';
import type { Transferable } from 'node:worker_threads';
import { Failure, type Problem, explain } from './errors.js';
import { type WorkerHost, listenToParent, startWorker } from './worker-hosts.js';

type Reply<Result> = { id: number; result: Result } | { id: number; problem: Problem };

/** `handOver` names the buffers of a result that can be moved to the other thread instead of copied. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- Job types the caller's function
export function serveJobs<Job, Result>(
  work: (job: Job) => Result | Promise<Result>,
  handOver: (result: Result) => Transferable[] = () => [],
): void {
  const answer = async ({ id, job }: { id: number; job: Job }): Promise<void> => {
    try {
      const result = await work(job);
      send({ id, result }, handOver(result));
    } catch (error) {
      send({ id, problem: explain(error) }, []);
    }
  };
  const send = listenToParent((message) => void answer(message as { id: number; job: Job }));
}

const idleMilliseconds = 5000;

/** One thread, started at the first job. It never keeps the process alive, and gives its memory back when idle. */
export class JobThread<Job, Result> {
  readonly #name: string;
  readonly #stays: boolean;
  readonly #waiting = new Map<
    number,
    { resolve: (result: Result) => void; reject: (error: Error) => void }
  >();
  #worker: WorkerHost | undefined;
  #idle: NodeJS.Timeout | undefined;
  #nextId = 0;

  /** One that `stays` is not ended for being idle. */
  constructor(name: string, { stays = false } = {}) {
    this.#name = name;
    this.#stays = stays;
  }

  /** Jobs sent and not yet answered. */
  get load(): number {
    return this.#waiting.size;
  }

  run(job: Job, handOver: Transferable[] = []): Promise<Result> {
    const worker = (this.#worker ??= this.#start());
    const id = this.#nextId++;
    clearTimeout(this.#idle);
    worker.hold(true);
    worker.send({ id, job }, handOver);
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }

  /** Ends the thread, and fails its unanswered jobs. A later job starts a new one. */
  stop(reason: Error = new DOMException('The work was cancelled', 'AbortError')): void {
    clearTimeout(this.#idle);
    this.#worker?.end();
    this.#worker = undefined;
    for (const { reject } of this.#waiting.values()) reject(reason);
    this.#waiting.clear();
  }

  #start(): WorkerHost {
    const worker = startWorker(createRequire(import.meta.url).resolve(`#workers/${this.#name}`), {
      fail: (error) => {
        if (worker === this.#worker) this.stop(error);
      },
      receive: (message) => {
        const reply = message as Reply<Result>;
        const waiter = this.#waiting.get(reply.id);
        this.#waiting.delete(reply.id);
        if ('problem' in reply) waiter?.reject(new Failure(reply.problem));
        else waiter?.resolve(reply.result);
        if (this.load > 0) return;
        worker.hold(false);
        if (!this.#stays) this.#idle = setTimeout(() => this.stop(), idleMilliseconds).unref();
      },
    });
    return worker;
  }
}

/** The thread with the least to do. */
export const leastBusy = <Thread extends { load: number }>(threads: readonly Thread[]): Thread =>
  threads.reduce((best, thread) => (thread.load < best.load ? thread : best));
