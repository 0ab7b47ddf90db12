import { expect, test } from 'vitest';
import { idleReply } from '../../../source/terminal/connection/conversation.js';
import { snapshot } from '../../support/folders.js';
import { smallLibrary } from '../../support/library.js';
import { quartersOf } from '../../support/pictures.js';
import { tintype } from '../../support/program.js';
import { browse, keys } from '../../support/terminal.js';

const { enter, down } = keys;

test('a key that cannot act says why', async () => {
  const library = await smallLibrary();
  const before = snapshot(library);
  const terminal = await browse(library, ['--read-only']);
  await terminal.after('z', '"real-pixels" works in the viewer');
  await terminal.after('w', 'w does nothing here');
  await terminal.after(`J${enter}d`, 'started with --read-only');
  expect(snapshot(library)).toEqual(before);
});

test('keys can be rebound in the settings, and a wrong binding is named', async () => {
  const library = await smallLibrary();
  await tintype(library, 'config', 'keys', JSON.stringify({ search: ['j'], 'flip-ordr': ['F'] }));
  const terminal = await browse(library);
  expect(terminal.status).toContain('The nearest is flip-order');
  expect(terminal.lines.at(-1)).toContain('j search');
  await terminal.after(`${down}jrose`, '“rose” · 1 photo');
});

test('the browser says that it is idle only once what was typed has had its whole effect', async () => {
  const terminal = await browse(await smallLibrary());
  await terminal.idle(`J${enter}${enter}]`);
  expect(terminal.status).toContain('Rotated fjord.jpg');
  expect(await quartersOf((await terminal.pictures())[0].png)).toBe('BRYG');
  const { output } = terminal;
  await terminal.idle();
  expect(terminal.output).toBe(output + idleReply);
});
