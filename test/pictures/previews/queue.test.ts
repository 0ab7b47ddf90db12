import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { PreviewQueue } from '../../../source/pictures/previews/queue.js';

function harness(lanes) {
  const queue = new PreviewQueue(lanes);
  const started = [];
  const runs = new Map();
  const request = (text) => {
    const [key, urgency = 'now'] = text.split(':');
    const run = (signal) =>
      new Promise((finish) => {
        started.push(key);
        runs.set(key, { signal, finish });
      });
    return { key, urgency, run };
  };
  return {
    started,
    runs,
    want: (...texts) => nextTurn(queue.want(texts.map(request))),
    finish: (key) => nextTurn(runs.get(key).finish()),
  };
}

test('the newest wishes replace those that wait, and stop those under way', async () => {
  const { started, runs, want, finish } = harness(2);
  await want('a', 'b', 'c', 'd');
  await want('b', 'e');
  expect([runs.get('a').signal.aborted, runs.get('b').signal.aborted]).toEqual([true, false]);
  await finish('a');
  await finish('b');
  expect(started).toEqual(['a', 'b', 'e']);
});

test('work ahead waits for what is wanted now, and leaves a lane clear', async () => {
  const { started, want, finish } = harness(2);
  await want('a', 'b:ahead', 'c:ahead');
  expect(started).toEqual(['a']);
  await finish('a');
  expect(started).toEqual(['a', 'b']);
  await want('z', 'b:ahead');
  expect(started).toEqual(['a', 'b', 'z']);
});

test('a rough picture never waits behind slow ones', async () => {
  const { started, want } = harness(2);
  await want('a', 'b');
  await want('rough:quick', 'c');
  expect(started).toEqual(['a', 'b', 'rough']);
});

test('work that was stopped and is wanted again starts afresh', async () => {
  const { started, want, finish } = harness(2);
  await want('a');
  await want();
  await want('a');
  await finish('a');
  expect(started).toEqual(['a', 'a']);
});
