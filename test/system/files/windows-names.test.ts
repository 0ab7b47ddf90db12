import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allowedName, objectionToName } from '../../../source/system/files/windows-names.js';

test('Windows reserves devices under any extension, some letters, and a last dot or space', () => {
  const reserved = ['CON', 'nul.tar.gz', 'Com1.jpg', 'LPT²', 'aux .jpg', 'CONIN$', 'a:b', 'a\tb', 'a.', 'a '];
  const plain = ['Concert', 'com10', 'a.con', '.hidden', ' a', 'con-2.jpg', '12∶30'];
  const refusedOn = (platform) => [...reserved, ...plain].filter((name) => objectionToName(name, platform));
  expect(refusedOn('win32')).toEqual(reserved);
  expect(refusedOn('darwin')).toEqual([]);
});

test('a mended name is always allowed, and only one that needs it is changed', () => {
  const unit = fc.constantFrom('con', 'COM1', '.', ' ', ':', '?', 'a', '_', '\n');
  fc.assert(
    fc.property(fc.string({ unit, minLength: 1, maxLength: 4 }), (name) => {
      expect(objectionToName(allowedName(name, 'win32'), 'win32')).toBeUndefined();
      expect(allowedName(name, 'win32') === name).toBe(!objectionToName(name, 'win32'));
      expect(allowedName(name, 'linux')).toBe(name);
    }),
    { numRuns: 500 },
  );
});
