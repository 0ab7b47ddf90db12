import { expect, test } from 'vitest';
import { sendingRuleFor } from '../../../source/terminal/connection/pace.js';

const fast = { busy: false, bytesPerSecond: 50_000_000, roundTrip: 0, sinceKey: 0, betweenKeys: 0.03 };
const slow = { ...fast, bytesPerSecond: 125_000 };

test('a fast link takes pictures even under a held key, but not before the last has arrived', () => {
  expect(sendingRuleFor(fast)(1_000_000)).toBe(true);
  expect(sendingRuleFor({ ...fast, busy: true })(10)).toBe(false);
});

test('a slow link takes no picture while a key is held, and does once it is let go', () => {
  expect(sendingRuleFor(slow)(5000)).toBe(false);
  expect(sendingRuleFor({ ...slow, sinceKey: 0.15 })(5000)).toBe(true);
});

test('on a slow link a large picture waits to see whether the key will repeat', () => {
  expect(sendingRuleFor({ ...slow, betweenKeys: 5, sinceKey: 0.3 })(250_000)).toBe(false);
  expect(sendingRuleFor({ ...slow, betweenKeys: 5, sinceKey: 0.7 })(250_000)).toBe(true);
});

test('tiles go in batches, so that text never queues behind a screenful', () => {
  const gate = sendingRuleFor({ ...slow, sinceKey: 1 });
  expect([5000, 5000, 5000, 5000, 5000].map(gate)).toEqual([true, true, true, false, false]);
});
