import { JobThread, leastBusy } from '../../system/workers.js';
import {
  type ScanStep,
  type StepInput,
  type ScanJob,
  type StepResult,
  type Timed,
  doScanJob,
} from './steps.js';

interface Waiting extends ScanJob {
  /** Roughly how many files the job touches. */
  weight: number;
  resolve: (result: never) => void;
  reject: (error: unknown) => void;
}

/** Shared by all scans, so that the browser's frequent small ones find a thread that is warm. */
const threads: JobThread<ScanJob, Timed>[] = [];

/** Starting a thread costs as much as this much work, so a small scan does without. */
const headStart = 25;
/** A file that takes this many milliseconds is waiting for a disk or a network, and more threads pay. */
const slowFile = 2;
const threadsForSlowMounts = 12;
/** Enough jobs for a thread not to run dry while this one is busy with its own. */
const jobsInHand = 6;

/** Shares the jobs of one scan between this thread and workers. */
export class ScanThreads {
  readonly #queue: Waiting[] = [];
  readonly #options: { jobs: number; background?: boolean; signal?: AbortSignal };
  #milliseconds = 0;
  #weight = 0;
  #scheduled = false;
  #sent = 0;

  /** In the `background`, this thread does none of the jobs. */
  constructor(options: { jobs: number; background?: boolean; signal?: AbortSignal }) {
    this.#options = options;
  }

  run<Name extends ScanStep>(name: Name, input: StepInput<Name>, weight: number): Promise<StepResult<Name>> {
    return new Promise((resolve, reject) => {
      this.#queue.push({ name, input, weight, resolve, reject });
      this.#schedule();
    });
  }

  #schedule(): void {
    if (this.#scheduled || this.#queue.length === 0) return;
    this.#scheduled = true;
    setImmediate(() => {
      this.#scheduled = false;
      this.#share();
    });
  }

  /** In order, so that the total is soon known; but a long queue is worked from its end, which keeps it short. */
  #next(): Waiting | undefined {
    return this.#queue.length > 3000 ? this.#queue.pop() : this.#queue.shift();
  }

  #workers(): JobThread<ScanJob, Timed>[] {
    const { jobs, background } = this.#options;
    const slow = this.#milliseconds > 500 && this.#milliseconds / this.#weight > slowFile;
    const worthIt = this.#milliseconds > headStart || this.#queue.length > 40;
    const wanted =
      slow && jobs > 1 ? Math.max(jobs, threadsForSlowMounts) : worthIt ? Math.min(jobs, 8) - 1 : 0;
    const count = Math.max(wanted, background ? 1 : 0);
    while (threads.length < count) threads.push(new JobThread('scan'));
    return threads.slice(0, count);
  }

  #finish(job: Waiting, { result, milliseconds }: Timed): void {
    this.#milliseconds += milliseconds;
    this.#weight += job.weight;
    job.resolve(result as never);
  }

  #share(): void {
    const { background, signal } = this.#options;
    if (signal?.aborted) for (const job of this.#queue.splice(0)) job.reject(signal.reason);
    const workers = this.#workers();
    const keep = background ? 0 : workers.length > 1 ? 2 : 8;
    while (workers.length > 0 && this.#queue.length > keep && this.#sent < workers.length * jobsInHand) {
      const job = this.#next();
      if (!job) break;
      this.#sent++;
      void leastBusy(workers)
        .run({ name: job.name, input: job.input })
        .then((timed) => this.#finish(job, timed), job.reject)
        .finally(() => {
          this.#sent--;
          this.#schedule();
        });
    }
    const job = background ? undefined : this.#next();
    if (!job) return;
    try {
      this.#finish(job, doScanJob(job));
    } catch (error) {
      job.reject(error);
    }
    this.#schedule();
  }
}
