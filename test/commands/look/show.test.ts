import { once } from 'node:events';
import { createServer } from 'node:http';
import { stripVTControlCharacters } from 'node:util';
import sharp from 'sharp';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../../support/folders.js';
import { picture, quarters, quartersOf } from '../../support/pictures.js';
import { cli, json, tintype } from '../../support/program.js';
import { inTerminal } from '../../support/terminal.js';
import { sample } from '../../support/thorough.js';

/** Runs a line of shell in which `show` is ours. The shell stays, since a closed pty loses what was left to read. */
async function shown(folder, line, options) {
  const script = `show() { "$0" '${cli}' show "$@"; }; ${line}; printf "status $?"; read _`;
  const terminal = inTerminal(folder, ['sh', '-c', script, process.execPath], options);
  await terminal.until('status 0');
  return { terminal, pictures: await terminal.pictures() };
}

test.each(sample(['kitty', 'placeholders', 'iterm2', 'sixel', 'truecolour', 'plain'], 3, 'show'))(
  'in a %s terminal, photos are printed upright under their names, as wide as was asked',
  async (kind) => {
    const folder = await folderWith({
      'a.jpg': picture({ orientation: 6 }),
      'b.png': picture({ format: 'png' }),
    });
    const { terminal, pictures } = await shown(folder, 'show b.png a.jpg --width 24', { kind, rows: 40 });
    expect(pictures.map(({ top, columns, rows }) => [terminal.lines[top - 1], columns, rows])).toEqual([
      ['b.png', 24, 8],
      ['a.jpg', 24, 18],
    ]);
    expect(await Promise.all(pictures.map(({ png }) => quartersOf(png)))).toEqual(['RGBY', 'BRYG']);
    expect(terminal.find('status')).toEqual({ left: 0, top: 28 });
  },
);

test('a picture from a pipe fits the window, and the terminal is still asked', async () => {
  const folder = await folderWith({ a: picture({ width: 900, height: 900 }) });
  const { terminal, pictures } = await shown(folder, 'cat a | show -', { kind: 'sixel' });
  expect(pictures).toMatchObject([{ top: 0, rows: 28, columns: 56 }]);
  expect(terminal.model.drawn).toHaveLength(1);
});

test.each(['kitty', 'truecolour'])('in a %s terminal, an animation plays in place', async (kind) => {
  const frames = await Promise.all(
    [quarters(), quarters().flop(), quarters().flip()].map((frame) => frame.png().toBuffer()),
  );
  const gif = sharp(frames, { join: { animated: true } }).gif({ delay: [20, 20, 20], loop: 1 });
  const { terminal, pictures } = await shown(await folderWith({ 'a.gif': gif.toBuffer() }), 'show a.gif', {
    kind,
  });
  expect(pictures).toMatchObject([{ top: 0 }]);
  expect(await quartersOf(pictures[0].png)).toBe('BYRG');
  expect(terminal.model.held).toBeLessThan(2);
});

test('keys do not move a looping animation, and Ctrl-C ends it with the echo back on', async () => {
  const frames = await Promise.all([quarters(), quarters().flop()].map((frame) => frame.png().toBuffer()));
  const gif = sharp(frames, { join: { animated: true } }).gif({ delay: [20, 20] });
  const script = `"$0" '${cli}' show a.gif --loop; echo "status $?"; read _`;
  const terminal = inTerminal(
    await folderWith({ 'a.gif': gif.toBuffer() }),
    ['sh', '-c', script, process.execPath],
    { kind: 'kitty' },
  );
  await terminal.until(() => terminal.model.sent > 1);
  const { sent } = terminal.model;
  await terminal.after('hello\r\r', () => terminal.model.sent > sent + 3);
  await terminal.after('\x03', 'status 130');
  expect(await terminal.pictures()).toMatchObject([{ top: 0 }]);
  expect(terminal.text).not.toContain('hello');
  await terminal.after('typed', 'typed');
});

test('a URL is fetched; one that fails, or a broken file, is named and the rest are shown', async () => {
  const photo = await picture({ taken: '2020:01:01 10:00:00' });
  const server = createServer(({ url }, response) =>
    url === '/gone' ? response.writeHead(404).end() : response.end(url === '/page' ? '<html>' : photo),
  ).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const site = `http://127.0.0.1:${server.address().port}`;
  const folder = await folderWith({ 'hollow.jpg': '' });
  const urls = ['gone', 'page', 'photo?id=1'].map((name) => `${site}/${name}`);
  const { status, stdout, stderr } = await tintype(
    folder,
    'show',
    'hollow.jpg',
    ...urls,
    '--width=12',
    '--graphics=blocks',
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(/hollow\.jpg: .*empty.*\n.*\/gone: .*404.*\n.*\/page: it is not a picture/);
  expect(stripVTControlCharacters(stdout)).toMatch(/^([ ▀-▟]{12}\n){4}$/);
  expect(await json(folder, 'show', urls[2])).toMatchObject([
    { path: urls[2], taken: '2020-01-01T10:00:00' },
  ]);
});

test('with nothing to show, it says what it needs', async () => {
  const folder = await folderWith();
  expect(await tintype(folder, 'show')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('a file, a URL or -'),
  });
  expect(await tintype(folder, 'show', '-', { input: 'text' })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('standard input: it is not a picture'),
  });
});
