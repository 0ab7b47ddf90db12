import { expect, test } from 'vitest';
import { queries, withReply } from '../../../source/terminal/connection/probe.js';
import { cellSize, chooseDriver } from '../../../source/terminal/drivers/choice.js';

const named = (name) => `\x1bP>|${name}\x1b\\`;
const kittyOk = '\x1b_Gi=31;OK\x1b\\';
const [plain, sixel] = ['\x1b[?62;22c', '\x1b[?62;4;22c'];
const heard = (...replies) => replies.reduce(withReply, {});

test.each([
  ['kitty 0.35', [named('kitty(0.35.2)'), kittyOk, plain], 'kitty placeholders'],
  ['kitty 0.26', [named('kitty(0.26.5)'), kittyOk, plain], 'kitty'],
  ['Ghostty', [named('ghostty 1.1.0'), kittyOk, plain], 'kitty placeholders'],
  ['Konsole', [named('Konsole 23.08'), kittyOk, sixel], 'kitty'],
  ['WezTerm', [named('WezTerm 20240203'), kittyOk, sixel], 'iterm2'],
  ['foot', [named('foot(1.16)'), sixel], 'sixel'],
  ['a VT132, whose model number is 4,', ['\x1b[?4;6c'], '256-colour blocks'],
  ['one that reads a true colour back', ['\x1bP1$r0;38:2::1:2:3m\x1b\\', plain], 'blocks'],
  ['one that rounds a true colour', ['\x1bP1$r0;38;5;16m\x1b\\', plain], '256-colour blocks'],
  ['one that refuses the kitty query', ['\x1b_Gi=31;ENOTSUP\x1b\\', plain], '256-colour blocks'],
  ['tmux without passthrough', [named('tmux 3.3a'), plain], 'blocks'],
  ['tmux in kitty 0.35', [named('tmux 3.3a'), plain, kittyOk, named('kitty(0.35.2)')], 'kitty placeholders'],
  ['tmux in kitty 0.26', [named('tmux 3.3a'), plain, kittyOk, named('kitty(0.26.5)')], 'blocks'],
  ['tmux 3.4 in foot', [named('tmux 3.4'), sixel, named('foot(1.16)'), sixel], 'sixel'],
  ['tmux 3.4 in a terminal without sixel', [named('tmux 3.4'), sixel, plain], 'blocks'],
])('%s gets its best driver', (_, replies, driver) => {
  expect(chooseDriver('auto', heard(...replies), {}).driver).toBe(driver);
});

test('the environment alone never chooses a picture protocol', () => {
  const environment = { TERM: 'xterm-kitty', KITTY_WINDOW_ID: '1', TERM_PROGRAM: 'iTerm.app' };
  expect(chooseDriver('auto', heard(plain), environment).driver).toBe('256-colour blocks');
});

test('in tmux the advice names the option that lets pictures through', () => {
  expect(chooseDriver('auto', heard(named('tmux 3.3a'), plain), {}).advice).toContain('allow-passthrough');
});

test('NO_COLOR turns blocks into shades, unless blocks are asked for', () => {
  expect(chooseDriver('auto', heard(plain), { NO_COLOR: '1' }).driver).toBe('shades');
  expect(chooseDriver('blocks', heard(sixel), { NO_COLOR: '1', COLORTERM: 'truecolor' }).driver).toBe(
    'blocks',
  );
});

test('a multiplexer is not sent the query that it would take for a title', () => {
  expect(queries({ TERM: 'xterm' })).toContain('\x1b_G');
  expect(queries({ TERM: 'screen-256color' })).not.toContain('\x1b_G');
});

test('the cell size comes from the cell, else the window, else a guess', () => {
  const span = { columns: 100, rows: 50 };
  expect(cellSize(heard('\x1b[6;17;7t', '\x1b[4;900;900t'), span)).toEqual({ width: 7, height: 17 });
  expect(cellSize(heard('\x1b[6;0;0t', '\x1b[4;905;905t'), span)).toEqual({ width: 9, height: 18 });
  expect(cellSize(heard('\x1b[4;1;1t'), span)).toEqual({ width: 10, height: 20 });
});

test('the background is told from its brightness, in any number of digits', () => {
  expect(heard('\x1b]11;rgb:2424/2828/3b3b\x1b\\').background).toBe('dark');
  expect(heard('\x1b]11;rgb:fd/f6/e3\x07').background).toBe('light');
});

test('drawing is not held back in the kitty that would lose pictures meanwhile', () => {
  const holds = (name) => heard(named(name), '\x1b[?2026;2$y').synchronises;
  expect(['kitty(0.26.5)', 'kitty(0.35.2)', 'kitty(1.0.0)', 'foot(1.16)'].map(holds)).toEqual([
    false,
    true,
    true,
    true,
  ]);
});
