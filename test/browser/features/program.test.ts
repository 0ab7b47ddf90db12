import { expect, test } from 'vitest';
import { smallLibrary } from '../../support/library.js';
import { browse, keys, withoutPictures } from '../../support/terminal.js';

const { enter, escape } = keys;

test('help tells how pictures are drawn, and : finds an action by its description', async () => {
  const terminal = await browse(await smallLibrary(), [], { kind: 'plain', columns: 80, rows: 24 });
  await terminal.after('?', 'Pictures: 256-colour blocks, as the terminal offers no picture protocol');
  expect(terminal.text).toContain('For sharp pictures, use kitty');
  await terminal.after('G', 'ctrl-z');
  await terminal.after(`q:order of the albums${enter}`, 'Oldest albums first');
});

test('help starts with the keys of the screen that it is asked from, and ends with those of the others', async () => {
  const terminal = await browse(await smallLibrary(), withoutPictures, { rows: 150 });
  const helpAfter = async (pressed) => {
    await terminal.after(`${pressed}?`, 'esc close');
    const { text } = terminal;
    await terminal.after(escape, '? help');
    return text.slice(text.indexOf('Pictures:'));
  };
  const firstSection = (help) => help.split(/│ +│ *\n/)[1];
  const [tree, viewer, editor] = [
    await helpAfter(''),
    await helpAfter(`J${enter}${enter}`),
    await helpAfter('E'),
  ];
  expect(firstSection(tree)).toMatch(/In the tree[^]*← {2}h +Fold/);
  expect(firstSection(viewer)).toMatch(
    /In the viewer[^]*← {2}h +The previous photo[^]*z +Zoom to the real pixels/,
  );
  expect(firstSection(editor)).toMatch(/In the editor[^]*b +Before and after/);
  expect(tree).toMatch(/Rotate clockwise[^]*Elsewhere[^]*Zoom to the real pixels[^]*Before and after/);
  expect(editor).toMatch(/Before and after[^]*Elsewhere[^]*Rotate clockwise/);
});
