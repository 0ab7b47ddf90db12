// What the tests bundle with Ink, and what scripts/measure-speedups.js times.
import chalk from 'chalk';
import { Box, Text, renderToString } from 'ink';
import { createElement } from 'react';

chalk.level = 3;

export const columns = 24;

const text = (props, ...children) => createElement(Text, props, ...children);
const box = (props, ...children) => createElement(Box, props, ...children);
const wide = '東京 cafe\u0301 😀 한글 ★ 夜の写真をたくさん';
const long = ['A ', text({ color: 'red', bold: true }, 'long red name'), ' that will not fit'];

const samples = {
  colours: text(
    { color: 'green' },
    'a',
    text({ color: 'ansi256(215)', backgroundColor: 'ansi256(16)' }, 'b'),
    text({ color: '#102030', backgroundColor: '#000102' }, 'c'),
    text({ color: 'redBright', backgroundColor: 'blueBright' }, 'd'),
    'e',
  ),
  faces: text(
    {},
    ...['bold', 'dimColor', 'italic', 'underline', 'strikethrough', 'inverse'].map((face) =>
      text({ [face]: true }, 'a', text({ color: 'red' }, 'b'), ' '),
    ),
    text({ bold: true }, 'c', text({ underline: true }, 'd'), 'e'),
  ),
  'styled spaces': box(
    {},
    text({ inverse: true }, '  '),
    text({}, ' '),
    text({ backgroundColor: 'red' }, '  '),
  ),
  'wide letters beside others': box({}, text({ backgroundColor: 'blue' }, '東京e\u0301'), text({}, '😀|')),
  'wide letters in a border': box({ borderStyle: 'round', width: 15 }, text({ color: 'cyan' }, wide)),
  'a coloured border': box(
    { borderStyle: 'bold', borderColor: 'ansi256(172)', borderDimColor: true, borderTop: false, paddingX: 1 },
    text({ bold: true }, 'Été ‹1› ✓'),
  ),
  'a filled box': box(
    { backgroundColor: 'blue', width: 10, height: 3, justifyContent: 'center' },
    text({}, '東'),
  ),
  wrapped: text({}, ...long),
  'cut at the end': text({ wrap: 'truncate' }, ...long),
  'cut in the middle': text({ wrap: 'truncate-middle' }, ...long),
  'wide letters cut': text({ wrap: 'truncate', underline: true }, wide),
  clipped: box(
    { width: 7, overflow: 'hidden' },
    box({ flexShrink: 0 }, text({ color: 'red' }, '東京の夜景')),
  ),
  overlaid: box(
    {},
    text({ color: 'red' }, 'underneath'),
    box({ position: 'absolute', marginLeft: 2 }, text({ inverse: true }, '上')),
  ),
};

export const renderSamples = () =>
  Object.fromEntries(
    Object.entries(samples).map(([name, element]) => [name, renderToString(element, { columns })]),
  );

/** Rows such as the browser draws: styled, all in narrow letters, and never the same twice. */
export function renderRows(count) {
  for (let row = 0; row < count; row++) {
    const name = text({ color: 'ansi256(215)', bold: true }, `DSC_${row}.JPG`.padEnd(70));
    const line = text(
      { wrap: 'truncate' },
      '│ ',
      name,
      text({ dimColor: true }, '2019-06-01 ★★★'.padStart(26)),
      ' │',
    );
    renderToString(line, { columns: 100 });
  }
}
