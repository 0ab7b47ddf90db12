// Has another thread run an errand, so that the keys never wait for the disk.
import { Failure } from '../../../system/errors.js';
import type { Report, Task } from '../../../system/task.js';
import { JobThread } from '../../../system/workers.js';
import type { changes, looks } from './errands.js';
import type { ErrandRequest, News } from './messages.js';

const looking = new JobThread<ErrandRequest, unknown>('errands');
/** It stays, since changes come in runs, with pauses between. */
const changing = new JobThread<ErrandRequest, News>('errands', { stays: true });

const askEveryMilliseconds = 100;

export const lookAside = <Name extends keyof typeof looks>(
  look: Name,
  ...values: Parameters<(typeof looks)[Name]>
): ReturnType<(typeof looks)[Name]> => looking.run({ look, values }) as ReturnType<(typeof looks)[Name]>;

type ValuesFor<Work> = Work extends (task: Task, ...values: infer Values) => unknown ? Values : never;

/** It must be called within a job, so that no other change is under way. */
export async function changeAside<Name extends keyof typeof changes>(
  task: Task,
  change: Name,
  ...values: ValuesFor<(typeof changes)[Name]>
): Promise<Report> {
  const { settings, jobs, dryRun, library, signal } = task;
  const pass = ({ progress, told }: News): void => {
    if (progress) task.progress(...progress);
    for (const { how, problem } of told) task[how](problem);
  };
  // If the thread fails, so does the change itself.
  const ask = (): void => void changing.run({ stop: signal.aborted }).then(pass, () => undefined);
  signal.throwIfAborted();
  signal.addEventListener('abort', ask);
  const asking = setInterval(() => changing.load === 1 && ask(), askEveryMilliseconds);
  try {
    const news = await changing.run({ change, values, task: { settings, jobs, dryRun, library } });
    pass(news);
    if (!news.outcome) throw new DOMException('The change was stopped', 'AbortError');
    if ('problem' in news.outcome) throw new Failure(news.outcome.problem);
    return news.outcome.report;
  } finally {
    clearInterval(asking);
    signal.removeEventListener('abort', ask);
  }
}
