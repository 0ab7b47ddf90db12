import { expect, test } from 'vitest';
import { queries, withReply } from '../../../source/terminal/connection/probe.js';
import { chooseDriver } from '../../../source/terminal/drivers/choice.js';
import { surfaceOf } from '../../../source/terminal/drivers/surface.js';
import { identitiesOf } from '../../../source/terminal/known/identity.js';

const named = (name) => `\x1bP>|${name}\x1b\\`;
const kittyOk = '\x1b_Gi=31;OK\x1b\\';
const [plain, sixel] = ['\x1b[?62;22c', '\x1b[?62;4;22c'];
const model = (numbers) => `\x1b[>${numbers}c`;
const cell = '\x1b[6;17;8t';
const surface = (replies, environment = {}, blocks = 'auto') =>
  surfaceOf(blocks, heard(...replies), { columns: 100, rows: 50 }, environment);
const heard = (...replies) => replies.reduce(withReply, {});

test.each([
  ['kitty 0.35', [named('kitty(0.35.2)'), kittyOk, plain], 'kitty placeholders'],
  ['kitty 0.26', [named('kitty(0.26.5)'), kittyOk, plain], 'kitty'],
  ['Ghostty', [named('ghostty 1.1.0'), kittyOk, plain], 'kitty placeholders'],
  ['Konsole', [named('Konsole 23.08'), kittyOk, sixel], 'kitty'],
  ['WezTerm', [named('WezTerm 20240203'), kittyOk, sixel], 'iterm2'],
  ['foot', [named('foot(1.16)'), cell, sixel], 'sixel'],
  ['xterm.js with images', [named('xterm.js(6.1.0)'), kittyOk, cell, sixel], 'iterm2'],
  ['an older xterm.js with images', [model('0;276;0'), cell, sixel], 'iterm2'],
  ['xterm.js without images', [named('xterm.js(6.1.0)'), plain], 'blocks'],
  ['zellij 0.43', [named('Zellij(4301)'), cell, sixel], '256-colour blocks'],
  ['zellij 0.45', [named('Zellij(4500)'), cell, sixel], 'sixel'],
  ['VTE 0.70', [model('65;7006;1'), plain], 'blocks'],
  ['an xterm that tells no sizes', [named('XTerm(379)'), '\x1b[?2;0;1000;860S', sixel], '256-colour blocks'],
  ['an xterm that tells only a small window', [named('XTerm(379)'), '\x1b[?2;0;800;850S', sixel], 'sixel'],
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

test('a multiplexer is not sent the queries that it would print or take for a title', () => {
  expect(queries({ TERM: 'xterm' })).toContain('\x1b_G');
  for (const environment of [{ TERM: 'screen-256color' }, { TERM: 'xterm', STY: '1.pts-0' }])
    for (const start of ['\x1b_', '\x1b]', '\x1bP']) expect(queries(environment)).not.toContain(start);
});

test('the cell size comes from the cell, else the window, else a guess', () => {
  expect(surface(['\x1b[6;17;7t', '\x1b[4;900;900t']).cell).toEqual({ width: 7, height: 17 });
  expect(surface(['\x1b[6;0;0t', '\x1b[4;905;905t']).cell).toEqual({ width: 9, height: 18 });
  expect(surface(['\x1b[4;1;1t']).cell).toEqual({ width: 10, height: 20 });
});

test('only in iTerm2 does the cell size come from its own question, and then in pixels', () => {
  const sizes = ['\x1b[4;900;1440t', '\x1b]1337;ReportCellSize=17.0;7.5;2.0\x07'];
  expect(surface([named('iTerm2 3.5.0'), ...sizes]).cell).toEqual({ width: 15, height: 34 });
  expect(surface([named('Konsole 22.12.3'), cell, ...sizes]).cell).toEqual({ width: 8, height: 17 });
});

test.each([
  ['by its model', [model('83;40900;0'), plain], {}],
  [
    'though the terminal around it gives a name',
    [named('kitty(0.35.2)'), model('83;40900;0'), kittyOk, plain],
    {},
  ],
  ['by its variable', [], { STY: '1.pts-0' }],
])('screen is known %s, and gets 256 colours whatever COLORTERM says', (_, replies, environment) => {
  const choice = chooseDriver('auto', heard(...replies), { ...environment, COLORTERM: 'truecolor' });
  expect(choice).toMatchObject({
    driver: '256-colour blocks',
    advice: expect.stringContaining('leave screen'),
  });
});

test('tmux has the last word on whether the terminal around it gets sixel', () => {
  const answers = { ...heard(named('tmux 3.6a'), sixel, sixel), tmuxClient: { sixel: false } };
  expect(chooseDriver('auto', answers, {}).driver).toBe('blocks');
});

test('in a tmux that would round true colour, blocks are dithered, and the advice is to turn it on', () => {
  const answers = { ...heard(named('tmux 3.3a'), plain), tmuxClient: { trueColour: false } };
  expect(chooseDriver('auto', answers, { COLORTERM: 'truecolor' })).toMatchObject({
    driver: '256-colour blocks',
    advice: expect.stringContaining('terminal-features ,*:RGB'),
  });
});

test('a version that is told as one number is given as people know it', () => {
  const version = (reply) => identitiesOf(heard(reply), {})[0].version;
  expect(
    [
      model('65;7006;1'),
      named('VTE(7800)'),
      model('83;40900;0'),
      named('Zellij(4301)'),
      named('XTerm(379)'),
    ].map(version),
  ).toEqual(['0.70.6', '0.78.0', '4.9.0', '0.43.1', '379']);
});

test('tmux 3.7 remembers more pictures than the one before', () => {
  const most = (version) => surface([named(`tmux ${version}`)]).needs.mostPictures;
  expect(['3.4', '3.6a', '3.7', '3.10', 'next-3.8'].map(most)).toEqual([9, 9, 19, 19, 19]);
});

test.each([
  ['an unknown terminal', 'eighths', [plain]],
  ['Konsole', 'eighths', [named('Konsole 22.12.3')]],
  ['VTE', 'sextants', [model('65;7006;1')]],
  ['Alacritty 0.11', 'eighths', [model('0;1700;1')]],
  ['Alacritty 0.14', 'sextants', [model('0;2401;1')]],
  ['tmux in kitty', 'eighths', [named('tmux 3.3a'), plain, named('kitty(0.26.5)')]],
  ['the Linux console', 'half', [], { TERM: 'linux' }],
  ['any terminal, by the setting,', 'half', [model('65;7006;1')], {}, 'half'],
])('blocks in %s are %s', (_, blocks, replies, environment = undefined, setting = undefined) => {
  expect(surface(replies, environment, setting).needs.blocks).toBe(blocks);
});

test('the background is told from its brightness, in any number of digits', () => {
  expect(heard('\x1b]11;rgb:2424/2828/3b3b\x1b\\').background).toBe('dark');
  expect(heard('\x1b]11;rgb:fd/f6/e3\x07').background).toBe('light');
});

test('drawing is not held back in the kitty that would lose pictures meanwhile', () => {
  const holds = (name) => surface([named(name)]).needs.safeToSynchronise;
  expect(['kitty(0.26.5)', 'kitty(0.35.2)', 'kitty(1.0.0)', 'foot(1.16)'].map(holds)).toEqual([
    false,
    true,
    true,
    true,
  ]);
});
