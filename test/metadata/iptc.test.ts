import { expect, test } from 'vitest';
import { be16, bytesOf } from '../../fixtures/exif.js';
import { dataSets, readIptc } from '../../source/metadata/iptc.js';

const keyword = (text, length = text.length) => bytesOf('\x1c\x02\x19', be16(length), text);

test('a text that runs past the end of its block is left out, and takes nothing from beyond it', () => {
  const block = bytesOf(keyword('whole'), keyword('cut', 40));
  expect(readIptc(block).texts(dataSets.keywords)).toEqual(['whole']);
});
