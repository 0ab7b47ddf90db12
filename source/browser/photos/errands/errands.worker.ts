import { explain, isAbort } from '../../../system/errors.js';
import type { Report, Task } from '../../../system/task.js';
import { serveJobs } from '../../../system/workers.js';
import { changes, looks } from './errands.js';
import type { ErrandRequest, News } from './messages.js';

// The browser makes one change at a time.
let news: News = { told: [] };
let controller = new AbortController();

function takeNews(): News {
  const taken = news;
  news = { told: [] };
  return taken;
}

async function makeChange({
  change,
  values,
  task,
}: Extract<ErrandRequest, { change: string }>): Promise<News> {
  controller = new AbortController();
  const work = changes[change] as (task: Task, ...values: unknown[]) => Promise<Report>;
  const whole: Task = {
    ...task,
    signal: controller.signal,
    progress: (...progress) => (news.progress = progress),
    warn: (problem) => news.told.push({ how: 'warn', problem }),
    fail: (problem) => news.told.push({ how: 'fail', problem }),
  };
  const outcome = await work(whole, ...values).then(
    (report) => ({ report }),
    (error: unknown) => (isAbort(error) ? undefined : { problem: explain(error) }),
  );
  return { ...takeNews(), outcome };
}

serveJobs((request: ErrandRequest) => {
  if ('change' in request) return makeChange(request);
  if ('look' in request) return (looks[request.look] as (...values: unknown[]) => unknown)(...request.values);
  if (request.stop) controller.abort();
  return takeNews();
});
