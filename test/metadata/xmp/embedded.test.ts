import { expect, test } from 'vitest';
import { readEmbeddedXmp } from '../../../source/metadata/xmp/read.js';
import { xmpPacket } from '../../support/pictures.js';

const opening = '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>';
const other = 'xmlns:other="http://ns.adobe.com/xap/1.0/"';

const encodings = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
};

test.each(Object.keys(encodings))('a lone property in %s is found however it is written', (encoding) => {
  const cases = [
    [xmpPacket('xmp:Label="Thé"'), ['Thé']],
    [xmpPacket(`${other} other:Label\n= 'Thé'`), ['Thé']],
    [xmpPacket('', '<xmp:Label>Thé</xmp:Label>'), ['Thé']],
    [xmpPacket('', `<other:Label\t${other}>Thé</other:Label\n>`), ['Thé']],
    [xmpPacket('xmp:La<!-- -->bel="Thé"'), ['Thé']],
    [xmpPacket('', '<xmp:Label/>'), []],
    [xmpPacket('xmp:Label="Thé"').replace(/^.*\n/, ''), ['Thé']],
  ];
  for (const [packet, label] of cases) {
    for (const text of [packet, opening + packet])
      expect(readEmbeddedXmp(encodings[encoding](text))?.get('xmp:Label'), text).toEqual(label);
  }
});

test('a packet that names only its writer is passed over, and one that says more keeps that name', () => {
  const read = (attributes) =>
    readEmbeddedXmp(Buffer.from(opening + xmpPacket(attributes).replace('>', ' x:xmptk="Exiv2">')));
  expect(read('crs:LensProfileEnable="0"')).toBeUndefined();
  expect(Object.fromEntries(read('xmp:Rating="2"'))).toEqual({ 'x:xmptk': ['Exiv2'], 'xmp:Rating': ['2'] });
});
