import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { folderWith, snapshot } from '../../support/folders.js';
import { numbered, smallLibrary } from '../../support/library.js';
import { difference, quartersOf } from '../../support/pictures.js';
import { cli } from '../../support/program.js';
import { browse, inTerminal, keys, tintypeIn, withoutPictures } from '../../support/terminal.js';
import { sample } from '../../support/thorough.js';

const { enter, escape } = keys;

/** Waits for the screen to hold one picture alone, of this shape. */
const onePicture = (terminal, shape) =>
  terminal.until(async () => {
    const [picture, ...others] = await terminal.pictures();
    const fits =
      picture?.isRectangle &&
      picture.rows > 15 &&
      Math.abs(picture.width / picture.height / shape - 1) < 0.04;
    return others.length === 0 && fits && picture;
  });

function expectRestored(terminal) {
  const { screen, held, placements } = terminal.model;
  expect(screen.buffer.active.type).toBe('normal');
  expect(screen.modes).toMatchObject({
    bracketedPasteMode: false,
    mouseTrackingMode: 'none',
    wraparoundMode: true,
  });
  expect(terminal.output.lastIndexOf('\x1b[?25h')).toBeGreaterThan(terminal.output.lastIndexOf('\x1b[?25l'));
  expect([held, placements.size, terminal.pictureCells().length]).toEqual([0, 0, 0]);
}

const driversByKind = [
  ['kitty', 'kitty,'],
  ['placeholders', 'kitty placeholders'],
  ['iterm2', 'iterm2'],
  ['sixel', 'sixel'],
  ['truecolour', 'blocks'],
];

describe.each(sample(driversByKind, 2, 'terminals'))('in a %s terminal', (kind, driver) => {
  test('pictures are true to the photo, and leave no remains under another picture, a dialog or the shell', async () => {
    const library = await smallLibrary();
    const terminal = await browse(library, [], { kind, cell: { width: 7, height: 18 } });
    terminal.press(`J${enter}l${enter}`);
    expect(
      await difference((await onePicture(terminal, 1.5)).png, join(library, 'Trips/Oslo/opera.jpg')),
    ).toBeLessThan(8);
    terminal.press('l');
    expect(await quartersOf((await onePicture(terminal, 0.5)).png)).toBe('RGBY');

    await terminal.after('?', /esc close/);
    expect(terminal.text).toContain(`Pictures: ${driver}`);
    const [top, bottom] = [terminal.find('╭').top, terminal.find('╰').top];
    expect(terminal.pictureCells().filter((cell) => cell.top >= top && cell.top <= bottom)).toEqual([]);
    terminal.press(escape);
    await onePicture(terminal, 0.5);

    terminal.press('qq');
    await terminal.exited;
    expectRestored(terminal);
  });

  test('a cursor move that changes no picture costs under 1 kB', async () => {
    const terminal = await browse(await smallLibrary(), [], { kind, columns: 160, rows: 48 });
    await terminal.idle(`J${enter}`);
    expect(await terminal.pictures()).toHaveLength(4);
    const before = terminal.output.length;
    await terminal.idle('l');
    expect(terminal.status).toContain('2/3');
    expect(Buffer.byteLength(terminal.output.slice(before))).toBeLessThan(1000);
  });
});

test('kitty is not sent again a picture that it holds', async () => {
  const terminal = await browse(await smallLibrary(), [], { kind: 'kitty' });
  await terminal.idle(`J${enter}l${enter}`);
  await terminal.idle('l');
  const { sent } = terminal.model;
  await terminal.idle('h');
  await onePicture(terminal, 1.5);
  await terminal.idle('l');
  await onePicture(terminal, 0.5);
  expect(terminal.model.sent).toBe(sent);
});

test('in tmux, sixel tiles are no more than it remembers, however small they are asked to be', async () => {
  const library = await folderWith(numbered('.', 14));
  const terminal = await browse(library, ['--graphics', 'sixel'], { kind: 'tmux', columns: 150, rows: 44 });
  await terminal.idle(`${enter}-`);
  expect(terminal.text).toContain('as small as they go');
  expect(await terminal.pictures()).toHaveLength(9);
});

test('in screen, the mouse is off', async () => {
  const terminal = await browse(await smallLibrary(), withoutPictures, { env: { STY: '1.pts-0' } });
  await terminal.idle();
  expect(terminal.model.screen.modes.mouseTrackingMode).toBe('none');
});

test('replies and pastes run no action, and write nothing', async () => {
  const library = await smallLibrary();
  const before = snapshot(library);
  const terminal = await browse(library, withoutPictures);
  await terminal.idle(`J${enter}`);
  const length = terminal.output.length;
  await terminal.idle(`\x1b]11;rgb:2424/2828/3b3b\x1b\\${keys.paste('dddd')}l`);
  expect(terminal.status).toContain('2/3');
  expect(terminal.output.length - length).toBeLessThan(500);
  terminal.press('q');
  await terminal.exited;
  expect(snapshot(library)).toEqual(before);
});

test.each(['terse', 'silent'])('a %s terminal that claims to be kitty gets blocks', async (kind) => {
  const terminal = await browse(await smallLibrary(), [], { kind, env: { TERM: 'xterm-kitty', CI: 'true' } });
  terminal.press(`J${enter}${enter}`);
  await terminal.until(async () => (await terminal.pictures())[0]?.rows > 15);
  expect(terminal.output).toContain('48;5;');
  expect(terminal.output).not.toMatch(/a=[tT]/);
});

test('a new font size and a tiny window are drawn to fit', async () => {
  const terminal = await browse(await smallLibrary(), [], { kind: 'kitty' });
  terminal.press(`J${enter}${enter}`);
  await onePicture(terminal, 1.5);
  terminal.model.cell = { width: 12, height: 20 };
  terminal.resize(66, 24);
  await terminal.until(async () => (await terminal.pictures())[0]?.height === 21 * 20);
  terminal.resize(20, 5);
  await terminal.until(async () => (await terminal.pictures())[0]?.height === 2 * 20);
  await terminal.after(`i?${escape}E${escape}q:${escape}e${escape}${escape}j`, /Rome/);
  terminal.resize(100, 30);
  await terminal.until('forum');
  expect(terminal.lines.at(-1)).toContain('? help');
});

test('with NO_COLOR nothing is coloured, and the cursor and pictures still show', async () => {
  const terminal = await browse(await smallLibrary(), [], { env: { NO_COLOR: '1' } });
  await terminal.after('Gk', /[░▒▓]{4}[^]*tulip/);
  const drawing = terminal.output.slice(terminal.output.indexOf('\x1b[2J'));
  expect(drawing).not.toMatch(/[[;][34]8;[25];/);
  expect(terminal.cell(5, 5).isInverse()).toBeTruthy();
});

test('accents suit the background', async () => {
  const library = await smallLibrary();
  for (const [background, accent] of [
    ['0000/0000/0000', 215],
    ['ffff/ffff/ffff', 130],
  ]) {
    const terminal = await browse(library, withoutPictures, { background });
    // Text is drawn before the terminal has said what its background is.
    await terminal.idle();
    expect(terminal.cell(1, 29).getFgColor()).toBe(accent);
  }
});

test('under a held key on a slow link, the pictures passed over are never sent', async () => {
  const library = await folderWith(numbered('.', 30, { width: 300, height: 200 }));
  const terminal = tintypeIn(library, ['n1.jpg'], {
    bytesPerSecond: 125_000,
    columns: 160,
    rows: 48,
    env: { SSH_CONNECTION: 'x' },
  });
  await onePicture(terminal, 1.5);
  const length = terminal.output.length;
  const repeat = setInterval(() => terminal.press('l'), 30);
  await terminal.until('n30.jpg').finally(() => clearInterval(repeat));
  await onePicture(terminal, 1.5);
  const rowsSent = terminal.output.slice(length).split('\x1b8').length - 1;
  const [{ rows }] = await terminal.pictures();
  expect(rowsSent).toBeGreaterThanOrEqual(rows);
  expect(rowsSent).toBeLessThan(12 * rows);
});

describe('the terminal is as it was', () => {
  /** Under a shell that reports how the program ended, and whether the line discipline changed. */
  async function underShell(node = []) {
    const script =
      'before=$(stty -g); sh -c \'echo $$ > "$TINTYPE_HOME/pid"; exec "$@"\' - "$@"; echo "status $?"; [ "$(stty -g)" = "$before" ] && echo same';
    const terminal = inTerminal(
      await smallLibrary(),
      ['sh', '-c', script, '-', process.execPath, ...node, cli],
      { kind: 'kitty', replyMilliseconds: 120 },
    );
    await terminal.until(() => terminal.model.placements.size > 0);
    return { terminal, pid: Number(readFileSync(join(process.env.TINTYPE_HOME, 'pid'), 'utf8')) };
  }

  test.each([
    ['q', 0],
    [keys.control('c'), 130],
    ['SIGTERM', 143],
    ['SIGHUP', 129],
  ])('after %j', async (ending, status) => {
    const { terminal, pid } = await underShell();
    if (ending.startsWith('SIG')) process.kill(pid, ending);
    else terminal.press(ending);
    await terminal.exited;
    expect(terminal.text).toContain(`status ${status}\nsame`);
    // A reply that came after it had left would be echoed.
    expect(terminal.text).not.toContain('^[');
    expectRestored(terminal);
  });

  test('after a crash, whose message stays to be read', async () => {
    const fault = join(await folderWith(), 'fault.mjs');
    writeFileSync(fault, "process.on('SIGUSR2', () => { throw new Error('planted fault'); });");
    const { terminal, pid } = await underShell(['--import', pathToFileURL(fault).href]);
    // A crash can't wait for the terminal's replies.
    await terminal.idle();
    process.kill(pid, 'SIGUSR2');
    await terminal.exited;
    expect(terminal.text).toMatch(/planted fault[^]*status 1\nsame/);
    expect(terminal.text).not.toContain('throw new');
    expectRestored(terminal);
  });

  test('after Ctrl-Z, and fg brings the browser back', async () => {
    const terminal = inTerminal(await smallLibrary(), ['bash', '--norc', '--noediting', '-i'], {
      kind: 'kitty',
      env: { HISTFILE: '' },
    });
    await terminal.after(`'${process.execPath}' '${cli}'${enter}`, () => terminal.model.placements.size > 0);
    await terminal.after(keys.control('z'), 'Stopped');
    expectRestored(terminal);
    await terminal.after(`fg${enter}`, () => terminal.model.placements.size > 0);
    await terminal.after('Gk', 'tulip');
    await terminal.after('q', () => terminal.model.screen.buffer.active.type === 'normal');
  });
});

test('when the connection drops, the browser ends by itself and remembers its place', async () => {
  const library = await smallLibrary();
  const terminal = await browse(library);
  await terminal.after('Gk', 'tulip');
  terminal.pty.destroy();
  expect(await terminal.exited).toMatchObject({ signal: 1 });
  expect((await browse(library)).status).toMatch(/^Garden/);
});

test('where nothing can be kept at home, pictures are still shown', async () => {
  const home = await folderWith({ cache: 'a file where the folder should be' });
  const terminal = await browse(await smallLibrary(), [], { env: { TINTYPE_HOME: home } });
  terminal.press(`J${enter}${enter}`);
  await onePicture(terminal, 1.5);
  terminal.press('qq');
  expect((await terminal.exited).exitCode).toBe(0);
  expect(terminal.text.trim()).toBe('');
});
