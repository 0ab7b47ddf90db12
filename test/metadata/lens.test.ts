import { expect, test } from 'vitest';
import { folderWith } from '../support/folders.js';
import { jpegWith, segment } from '../support/media/cameras.js';
import { canonExif, olympusExif } from '../support/media/rare.js';
import { picture, xmpPacket } from '../support/pictures.js';
import { json } from '../support/program.js';

const settings = (longest, shortest, units) => ({ 1: [...Array(23).fill(0), longest, shortest, units] });
const named = { ...settings(55, 18, 1), 0x95: 'EF-S18-55mm f/3.5-5.6 IS' };
const zoom = { 0x207: [14], 0x208: [42] };

test("the lens comes from Canon's and Olympus's maker notes, by its name or else its range, and from a sidecar first", async () => {
  const plain = await picture();
  const jpeg = (exif) => jpegWith(plain, segment(0xe1, 'Exif\0\0', exif));
  const cases = {
    'canon.jpg': [jpeg(canonExif(named)), named[0x95]],
    'moved.jpg': [jpeg(canonExif(named, { movedFrom: 700 })), named[0x95]],
    'raw.cr2': [canonExif(named, { extra: 'CR\x02\0\0\0\0\0' }), named[0x95]],
    'compact.jpg': [jpeg(canonExif(settings(22_200, 7400, 1000))), '7.4-22.2mm'],
    'prime.jpg': [jpeg(canonExif(settings(50, 50, 1))), '50mm'],
    'manual.jpg': [jpeg(canonExif(settings(0, 0, 1))), null],
    'old-olympus.jpg': [jpeg(olympusExif('OLYMP\0\x02\0', zoom)), '14-42mm'],
    'olympus.jpg': [jpeg(olympusExif('OLYMPUS\0II\x03\0', { 0x203: 'M.17mm F1.8', ...zoom })), 'M.17mm F1.8'],
    'om.jpg': [jpeg(olympusExif('OM SYSTEM\0\0\0II\x04\0', { 0x203: 'OM 20mm F1.4' })), 'OM 20mm F1.4'],
    'corrected.jpg': [jpeg(canonExif(named)), 'Helios 44'],
  };
  const folder = await folderWith({
    ...Object.fromEntries(Object.entries(cases).map(([name, [file]]) => [name, file])),
    'corrected.jpg.xmp': xmpPacket('xmlns:aux="http://ns.adobe.com/exif/1.0/aux/" aux:Lens="Helios 44"'),
  });
  expect((await json(folder, 'info', ...Object.keys(cases))).map(({ lens }) => lens)).toEqual(
    Object.values(cases).map(([, lens]) => lens),
  );
});
