import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { decodeInput, inputDecoder } from '../../../source/terminal/input/decode.js';

afterEach(() => vi.useRealTimers());

const keysOf = (inputs) => inputs.filter(({ type }) => type === 'key').map(({ name }) => name);

function fed(chunks) {
  const inputs = [];
  const feed = inputDecoder((input) => inputs.push(input));
  for (const chunk of chunks) feed(chunk);
  return { inputs, feed };
}

test.each([
  ['jjj', ['j', 'j', 'j']],
  ['\x7f\b\x1b[3~', ['backspace', 'backspace', 'delete']],
  ['\x1b[A\x1bOB\x1b[1;2D', ['up', 'down', 'shift-left']],
  ['\x1b[1;5P\x1b[[A\x1b[15~', ['ctrl-f1', 'f1', 'f5']],
  ['\x1b[H\x1b[4~\x1b[6~\x1b[Z', ['home', 'end', 'pagedown', 'shift-tab']],
  ['\x04\r\t é😀', ['ctrl-d', 'enter', 'tab', 'space', 'é', '😀']],
  ['\x1bd\x1b\x1b[A\x1b\r', ['alt-d', 'esc', 'up', 'esc', 'enter']],
])('%j is read as the keys %j', (text, names) => {
  expect(keysOf(decodeInput(text).inputs)).toEqual(names);
});

const notKeys = [
  '\x1b]11;rgb:2424/2828/3b3b\x1b\\',
  '\x1b]11;rgb:dddd/dddd/dddd\x07',
  '\x1bP>|kitty(0.35.2)\x1b\\',
  '\x1b_Gi=31;ENOTSUPPORTED:bad\x1b\\',
  '\x1b[?62;4;22c',
  '\x1b[?2026;2$y',
  '\x1b[?1;0;256S',
  '\x1b[12;40R',
  '\x1b[I',
  '\x1b[200~dddd\x1b[Ad\x1b[201~',
  '\x1b[<0;10;5M',
  '\x1b[M dd',
];

test('replies, pastes and the mouse are never taken for keys, wherever the stream is cut', () => {
  const pieces = fc.array(fc.constantFrom(...notKeys, 'j', '\x1b[B'));
  fc.assert(
    fc.property(pieces, fc.array(fc.nat(200)), (sent, cuts) => {
      const text = sent.join('');
      const edges = [0, ...cuts.toSorted((a, b) => a - b), Infinity];
      const { inputs } = fed(edges.slice(1).map((end, index) => text.slice(edges[index], end)));
      expect(keysOf(inputs)).toEqual(sent.flatMap((each) => ({ j: ['j'], '\x1b[B': ['down'] })[each] ?? []));
    }),
  );
});

test('clicks and the wheel come with their cell, and releases are dropped', () => {
  expect(decodeInput('\x1b[<0;10;5M\x1b[<0;10;5m\x1b[<64;1;2M\x1b[M !"').inputs).toEqual([
    { type: 'click', left: 9, top: 4 },
    { type: 'wheel', by: -1, left: 0, top: 1 },
    { type: 'click', left: 0, top: 1 },
  ]);
});

test('a lone escape becomes the Esc key, and the late rest of an arrow key is still an arrow', () => {
  vi.useFakeTimers();
  const { inputs, feed } = fed(['\x1b']);
  expect(inputs).toEqual([]);
  vi.runAllTimers();
  feed('[A');
  feed('[');
  expect(keysOf(inputs)).toEqual(['esc', 'up', '[']);
});

test('a reply that never ends is dropped, and does not swallow Ctrl-C or later keys', () => {
  vi.useFakeTimers();
  const { inputs, feed } = fed(['\x1b]11;rgb:dd', '\x03', '\x1bP1$rdd']);
  vi.runAllTimers();
  feed('j');
  expect(keysOf(inputs)).toEqual(['ctrl-c', 'j']);
});

test('any bytes at all are read to an end', () => {
  const letters = fc.constantFrom(...'\x1b\x1b[[]OP_GM;<1 \\\x07\n\x03~A');
  fc.assert(
    fc.property(fc.string({ unit: letters, maxLength: 40 }), (text) => {
      expect(text.endsWith(decodeInput(text).rest)).toBe(true);
    }),
    { numRuns: 2000 },
  );
});
