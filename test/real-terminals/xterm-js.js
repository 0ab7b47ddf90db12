// node xterm-js.js CHROMIUM COMMAND: a terminal window made of xterm.js and its image add-on, as VS Code's is.
/* global document, window, Terminal, ImageAddon */
import { createRequire } from 'node:module';
import { spawn } from '@lydell/node-pty';
import { chromium } from 'playwright-core';

const [executablePath, command] = process.argv.slice(2);
const { resolve } = createRequire(import.meta.url);

const browser = await chromium.launchPersistentContext('', {
  executablePath,
  headless: false,
  viewport: null,
  args: ['--app=data:text/html,', '--disable-gpu', '--disable-lcd-text', '--test-type'],
});
const [page] = browser.pages();
const pty = spawn(command, [], { name: 'xterm-256color', cols: 80, rows: 24 });
pty.onExit(() => browser.close());
// Playwright answers a signal by closing the browser, and the pty would keep this process alive.
browser.on('close', () => process.exit());
await page.exposeFunction('typed', (text) => pty.write(text));
await page.exposeFunction('resized', (columns, rows) => pty.resize(columns, rows));
await page.addStyleTag({ path: resolve('@xterm/xterm/css/xterm.css') });
await page.addStyleTag({ content: 'body { margin: 0; overflow: hidden; background: black }' });
for (const name of ['@xterm/xterm', '@xterm/addon-image']) await page.addScriptTag({ path: resolve(name) });

await page.evaluate(() => {
  // A size that makes a cell 8 pixels wide. In VS Code too, cells are whole pixels.
  const terminal = new Terminal({ fontFamily: 'DejaVu Sans Mono', fontSize: 13.29, allowProposedApi: true });
  const fit = () => {
    const { width, height } = terminal.dimensions.css.cell;
    terminal.resize(Math.floor(window.innerWidth / width), Math.floor(window.innerHeight / height));
  };
  terminal.loadAddon(new ImageAddon.ImageAddon());
  terminal.open(document.body);
  terminal.onData(window.typed);
  terminal.onResize(({ cols, rows }) => window.resized(cols, rows));
  terminal.focus();
  Object.assign(window, { terminal, onresize: fit });
  fit();
});

// One message at a time, with all that has come meanwhile.
let unsent = '';
let sending = Promise.resolve();
pty.onData((text) => {
  unsent += text;
  sending = sending.then(() => {
    const all = unsent;
    unsent = '';
    return all && page.evaluate((text) => window.terminal.write(text), all);
  });
});
