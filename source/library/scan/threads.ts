import { JobThread, leastBusy } from '../../system/workers.js';
import {
  type ScanStep,
  type StepInput,
  type ScanJob,
  type StepResult,
  type Timed,
  doScanJob,
  slowFile,
} from './steps.js';

interface Waiting extends ScanJob {
  /** Roughly how many files the job touches. */
  weight: number;
  resolve: (result: never) => void;
  reject: (error: unknown) => void;
}

interface Sharing {
  jobs: number;
  /** This thread does none of the jobs. */
  background?: boolean;
  /** It has a thread that other scans leave alone. */
  urgent?: boolean;
  signal?: AbortSignal;
}

/** Shared by all scans, so that the browser's frequent small ones find a thread that is warm. */
const threads: JobThread<ScanJob, Timed>[] = [];
const urgentThread = new JobThread<ScanJob, Timed>('scan');

/** A thread takes so long to start and warm up that it pays only with this many milliseconds of work ahead. */
const worthAThread = 200;
/** The first jobs tell little of how long the rest will take. */
const headStart = 10;
/** A thread waits for one answer at a time, so this is how many requests a network drive is kept busy with. */
const threadsForSlowMounts = 16;
/** Enough jobs for a thread not to run dry while this one is busy with its own. */
const jobsInHand = 6;

/** Shares the jobs of one scan between this thread and workers. */
export class ScanThreads {
  readonly #queue: Waiting[] = [];
  readonly #options: Sharing;
  #milliseconds = 0;
  #weight = 0;
  #waitingWeight = 0;
  #isLarge = false;
  #seenSlow = false;
  #scheduled = false;
  #sent = 0;

  constructor(options: Sharing) {
    this.#options = options;
  }

  /** Whether the files are waiting for a disk or a network, so that more threads pay. */
  get isSlow(): boolean {
    return this.#seenSlow || (this.#milliseconds > 500 && this.#milliseconds / this.#weight > 2 * slowFile);
  }

  /** For a job that has seen as much for itself. */
  expectSlow(): void {
    this.#seenSlow = true;
  }

  run<Name extends ScanStep>(name: Name, input: StepInput<Name>, weight: number): Promise<StepResult<Name>> {
    return new Promise((resolve, reject) => {
      this.#waitingWeight += weight;
      // A folder that has been begun is finished first, so that few are held at once.
      this.#queue[name === 'look' || name === 'sample' ? 'push' : 'unshift']({
        name,
        input,
        weight,
        resolve,
        reject,
      });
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

  #workers(): JobThread<ScanJob, Timed>[] {
    const { jobs, background, urgent } = this.#options;
    const ahead = (this.#waitingWeight * this.#milliseconds) / this.#weight;
    const worthIt = (this.#isLarge ||=
      this.#milliseconds > headStart && this.#milliseconds + ahead > worthAThread);
    const wanted =
      this.isSlow && jobs > 1 ? Math.max(jobs, threadsForSlowMounts) : worthIt ? Math.min(jobs, 8) - 1 : 0;
    const count = Math.max(wanted, background ? 1 : 0);
    while (threads.length < count) threads.push(new JobThread('scan'));
    const shared = threads.slice(0, count);
    // Behind another scan's jobs, it would wait for them all.
    const isTaken = urgent && this.#sent === 0 && shared.some(({ load }) => load > 0);
    return isTaken ? [urgentThread] : shared;
  }

  #finish(job: Waiting, { result, milliseconds }: Timed): void {
    this.#milliseconds += milliseconds;
    this.#weight += job.weight;
    this.#waitingWeight -= job.weight;
    job.resolve(result as never);
  }

  #share(): void {
    const { background, signal } = this.#options;
    if (signal?.aborted) for (const job of this.#queue.splice(0)) job.reject(signal.reason);
    const workers = this.#workers();
    const worksToo = !background && !(this.isSlow && workers.length > 0);
    const keep = !worksToo ? 0 : workers.length > 1 ? 2 : 8;
    const most = workers.length * (this.isSlow ? 2 : jobsInHand);
    while (this.#queue.length > keep && this.#sent < most) {
      const job = this.#queue.shift();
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
    const job = worksToo ? this.#queue.shift() : undefined;
    if (!job) return;
    try {
      this.#finish(job, doScanJob(job));
    } catch (error) {
      job.reject(error);
    }
    this.#schedule();
  }
}
