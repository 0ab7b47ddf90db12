// For tests that make too many changes to start the program for each.
import { loadSettings } from '../../../source/system/settings/settings.js';

/** A task that collects its warnings and failures in `problems`. */
export function quietTask(more = {}) {
  const problems = [];
  const collect = (problem) => problems.push(problem);
  const { signal } = new AbortController();
  return {
    settings: loadSettings(),
    jobs: 2,
    dryRun: false,
    signal,
    progress() {},
    warn: collect,
    fail: collect,
    problems,
    ...more,
  };
}
