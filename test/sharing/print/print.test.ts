// PDFs as poppler draws them.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect } from 'vitest';
import { filesIn, folderWith } from '../../support/folders.js';
import { captioned, locatedPicture, run } from '../../support/media/sharing.js';
import { picture } from '../../support/pictures.js';
import { testWith, tintype } from '../../support/program.js';
import { startCupsd } from '../../support/system/cupsd.js';

const shot = (minute, more = {}) =>
  picture({ taken: `2020:03:01 10:${10 + minute}:00`, width: 900, height: 600, ...more });
const shots = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`in/${at}.jpg`, shot(at)]));
const withPoppler = testWith('pdftoppm', 'pdftotext', 'pdfinfo', 'qpdf');
const dpi = 40;

/** The runs of `true` in a list, as start and length in inches. */
const runsIn = (list) =>
  Array.from(list.map(Number).join('').matchAll(/1+/g), ({ 0: run, index }) => [
    index / dpi,
    run.length / dpi,
  ]);

/** Where a page has colour, which only photos have: the columns across it, and the rows down it. */
async function measured(folder, pdf, page = 1) {
  run(folder, 'pdftoppm', '-png', '-singlefile', '-r', `${dpi}`, '-f', `${page}`, pdf, 'page');
  const { data, info } = await sharp(readFileSync(join(folder, 'page.png')))
    .raw()
    .toBuffer({ resolveWithObject: true });
  const [columns, rows] = [Array(info.width).fill(false), Array(info.height).fill(false)];
  for (let at = 0; at < data.length / 3; at++) {
    const pixel = data.subarray(at * 3, at * 3 + 3);
    if (Math.max(...pixel) - Math.min(...pixel) > 40)
      columns[at % info.width] = rows[Math.floor(at / info.width)] = true;
  }
  return { columns: runsIn(columns), rows: runsIn(rows) };
}

const about = (inches) => expect.toSatisfy((value) => Math.abs(value - inches) < 0.06, `about ${inches}`);
const gapIn = ([[start, length], [next]]) => next - start - length;

withPoppler('pretty prints are the size asked for, centred, apart, and captioned', async () => {
  const folder = await folderWith({ ...shots(2), 'in/0.jpg.xmp': captioned('Ελλάδα, Москва (2020)') });
  const { stdout, stderr } = await tintype(folder, 'print', 'in', '--paper=letter', '--out=a.pdf');
  expect([stdout, stderr]).toEqual(['Saved 2 photos on 1 page to a.pdf.\n', '']);
  run(folder, 'qpdf', '--check', 'a.pdf');
  const { columns, rows } = await measured(folder, 'a.pdf');
  expect(columns).toEqual([[about(1.25), about(6)]]);
  expect(rows.map(([, height]) => height)).toEqual([about(4), about(4)]);
  expect(gapIn(rows)).toBeGreaterThan(0.5);
  expect(run(folder, 'pdftotext', 'a.pdf', '-')).toMatch(/Ελλάδα, Москва \(2020\)\s+1 March 2020\s+1\.jpg/);
});

withPoppler('max turns photos to fit more on a sheet, each covering its size uncropped', async () => {
  const folder = await folderWith(shots(4));
  await tintype(folder, 'print', 'in', '--paper=a4', '--size=3x5', '--layout=max', '--out=a.pdf');
  const { columns, rows } = await measured(folder, 'a.pdf');
  expect(columns.map(([, width]) => width)).toEqual([about(3.33), about(3.33)]);
  expect(rows.map(([, height]) => height)).toEqual([about(5), about(5)]);
  expect([gapIn(columns), gapIn(rows)]).toEqual([about(0.25), about(0.25)]);
});

withPoppler('the page wins over the size, and too few pixels are warned of', async () => {
  const folder = await folderWith({ 'a.jpg': shot(0, { orientation: 6 }) });
  const { stderr } = await tintype(folder, 'print', 'a.jpg', '--paper=a4', '--size=8x10', '--out=a.pdf');
  expect(stderr).toMatch(/would overflow the page[^]*too few pixels/);
  const { columns, rows } = await measured(folder, 'a.pdf');
  expect([columns[0][1], rows[0][1]]).toEqual([about(7.04), about(10.55)]);
});

withPoppler('a contact sheet names each photo, and holds no place', async () => {
  const folder = await folderWith({ ...shots(20), 'in/placed.jpg': locatedPicture() });
  await tintype(folder, 'print', 'in', '--layout=contact', '--out=a.pdf');
  expect(run(folder, 'pdfinfo', 'a.pdf')).toMatch(/Pages: +2/);
  expect(
    run(folder, 'pdftotext', 'a.pdf', '-')
      .match(/\w+\.jpg/g)
      .sort(),
  ).toEqual(filesIn(join(folder, 'in')));
  expect(readFileSync(join(folder, 'a.pdf'), 'latin1')).not.toMatch(/Exif|GPS/);
});

testWith(
  'cupsd',
  'lp',
  'pdftoppm',
)('a job goes through CUPS at its true size, on a turned page too', async () => {
  const { env, printed } = await startCupsd();
  const folder = await folderWith({ 'a.jpg': shot(0, { width: 1800, height: 900 }) });
  const wrong = await tintype(folder, 'print', 'a.jpg', '--printer=Dask', { env });
  expect(wrong).toMatchObject({ status: 2, stderr: expect.stringContaining('The nearest is Desk') });
  const { stdout } = await tintype(folder, 'print', 'a.jpg', '--size=5x7', '--paper=a4', '--printer=desk', {
    env,
  });
  expect(stdout).toBe('Sent 1 photo on 1 page to desk, as job desk-1.\n');
  const job = readFileSync(await printed());
  writeFileSync(join(folder, 'job.pdf'), job.subarray(job.indexOf('%PDF'), job.lastIndexOf('%%EOF') + 6));
  const { columns, rows } = await measured(folder, 'job.pdf');
  expect([columns[0][1], rows[0][1]]).toEqual([about(5), about(10)]);
});
