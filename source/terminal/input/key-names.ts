// Keys go by names such as `j`, `G`, `enter`, `ctrl-d` and `shift-left`.

const characters: Record<string, string> = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  '\b': 'backspace',
  '\x7f': 'backspace',
  '\x1b': 'esc',
  ' ': 'space',
};

/** By the last letter of `ESC [ A` or `ESC O A`. */
const lettered: Record<string, string> = {
  A: 'up',
  B: 'down',
  C: 'right',
  D: 'left',
  F: 'end',
  H: 'home',
  P: 'f1',
  Q: 'f2',
  R: 'f3',
  S: 'f4',
  Z: 'shift-tab',
};

const functionKeyNumbers = [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24];

/** By the number in `ESC [ 5 ~`. */
const numbered: Record<string, string> = {
  1: 'home',
  2: 'insert',
  3: 'delete',
  4: 'end',
  5: 'pageup',
  6: 'pagedown',
  7: 'home',
  8: 'end',
  ...Object.fromEntries(functionKeyNumbers.map((number, index) => [number, `f${index + 1}`])),
};

export function nameOfCharacter(character: string): string {
  const code = character.charCodeAt(0);
  return (
    characters[character] ?? (code < 32 ? `ctrl-${String.fromCharCode(code + 64).toLowerCase()}` : character)
  );
}

export function nameOfSequence(parameters: string, final: string): string | undefined {
  if (!/^[\d;]*$/.test(parameters)) return undefined;
  const [number = '', modifiers = '1'] = parameters.split(';');
  const key = final === '~' ? numbered[number] : ['', '1'].includes(number) ? lettered[final] : undefined;
  const held = Math.max(0, Number(modifiers) - 1);
  return key && `${held & 4 ? 'ctrl-' : ''}${held & 2 ? 'alt-' : ''}${held & 1 ? 'shift-' : ''}${key}`;
}

/** The text that a key types, if any. */
export const textOfKey = (name: string): string | undefined =>
  name === 'space' ? ' ' : /^\P{Cc}$/u.test(name) ? name : undefined;

const namedKeys = new Set([characters, lettered, numbered].flatMap((table) => Object.values(table)));

export function isKeyName(name: string): boolean {
  const key = name.replace(/^(ctrl-)?(alt-)?(shift-)?(?=.)/, '');
  return namedKeys.has(key) || key === textOfKey(key);
}
