// What goes on a page: photos, cut marks, captions and headings.
import type { Fonts } from './fonts.js';
import { contactHeading } from './layouts/contact.js';
import type { PageBox, Placed, Sheet } from './layouts/sheet.js';
import { type Print, type Setup, slimCaptionHeight, sidesSwapped } from './sizes.js';
import { type TextRun, typeset, lineWidthOf } from './typeset.js';

type Document = PDFKit.PDFDocument;

/** Each is a `plainLine`, and may be empty. */
export interface Label {
  name: string;
  caption: string;
  date: string;
}

export interface Picture extends Print {
  image: PDFKit.Mixins.ImageSrc;
  label: Label;
}

interface Paragraph {
  text: string;
  size: number;
  lines: number;
  colour: string;
}

const ink = '#222222';
const grey = '#6b6b6b';

/** The text that a layout prints for a photo. */
export function paragraphsOf({ name, caption, date }: Label, layout: Setup['layout']): Paragraph[] {
  if (layout === 'max') return [];
  if (layout === 'contact') {
    return [
      { text: name, size: 6.5, lines: 1, colour: ink },
      { text: caption, size: 6.5, lines: 1, colour: ink },
      { text: date, size: 6, lines: 1, colour: grey },
    ];
  }
  return [
    { text: caption || name, size: 9, lines: 2, colour: ink },
    { text: date, size: 7.5, lines: 1, colour: grey },
  ];
}

function drawLine(document: Document, line: TextRun[], size: number, left: number, baseline: number): void {
  let x = left;
  for (const { text, font, width } of line) {
    // pdfkit takes an open font, though its types don't say so.
    document
      .font(font as unknown as Buffer, size)
      .text(text, x, baseline, { lineBreak: false, baseline: 'alphabetic' });
    x += width * size;
  }
}

function drawCaption(document: Document, box: PageBox, paragraphs: Paragraph[], fonts: Fonts): void {
  const upward = box.height > box.width;
  const { width, height } = upward ? sidesSwapped(box) : box;
  const slim = height <= slimCaptionHeight;
  const joined = paragraphs.flatMap(({ text }) => text || []).join(' · ');
  document
    .save()
    .translate(box.x, upward ? box.y + box.height : box.y)
    .rotate(upward ? -90 : 0);
  let baseline = slim ? 1 : (paragraphs[0]?.size ?? 0) * 0.7;
  for (const { text, size, lines, colour } of slim
    ? [{ text: joined, size: 8, lines: 1, colour: ink }]
    : paragraphs) {
    document.fillColor(colour);
    for (const line of typeset(text, { width: (slim ? 0.8 * width : width) / size, lines }, fonts)) {
      baseline += size * 1.35;
      drawLine(document, line, size, (width - lineWidthOf(line) * size) / 2, baseline);
    }
  }
  document.restore();
}

/** Short lines outside the photo, in line with the edges of the standard size. */
function drawCutMarks(document: Document, { width, height, trim }: Print): void {
  if (!trim) return;
  const [near, far] = [2, 8];
  for (const across of [-1, 1]) {
    for (const down of [-1, 1]) {
      const [x, y] = [(across * trim.width) / 2, (down * trim.height) / 2];
      document.moveTo(x, down * (height / 2 + near)).lineTo(x, down * (height / 2 + far));
      document.moveTo(across * (width / 2 + near), y).lineTo(across * (width / 2 + far), y);
    }
  }
  document.lineWidth(0.4).stroke(ink);
}

function drawPicture(document: Document, placement: Placed<Picture>): void {
  const { image, width, height } = placement.item;
  document
    .save()
    .translate(placement.x + placement.width / 2, placement.y + placement.height / 2)
    .rotate(placement.turned ? 90 : 0);
  document.image(image, -width / 2, -height / 2, { width, height });
  drawCutMarks(document, placement.item);
  document.restore();
}

function drawHeading(document: Document, box: PageBox, title: string, number: string, fonts: Fonts): void {
  const [heading = []] = typeset(title, { width: (box.width - 60) / 12, lines: 1 }, fonts);
  const [count = []] = typeset(number, { width: Infinity, lines: 1 }, fonts);
  drawLine(document.fillColor(ink), heading, 12, box.x, box.y + 10);
  drawLine(document.fillColor(grey), count, 8, box.x + box.width - lineWidthOf(count) * 8, box.y + 10);
  document
    .moveTo(box.x, box.y + 18)
    .lineTo(box.x + box.width, box.y + 18)
    .lineWidth(0.4)
    .stroke('#bbbbbb');
}

export function drawSheets(
  document: Document,
  sheets: readonly Sheet<Picture>[],
  { layout, title, fonts }: { layout: Setup['layout']; title: string; fonts: Fonts },
): void {
  sheets.forEach(({ page, placed }, index) => {
    document.addPage({ size: [page.width, page.height], margin: 0 });
    if (layout === 'contact') {
      drawHeading(document, contactHeading(page), title, `${index + 1} / ${sheets.length}`, fonts);
    }
    for (const placement of placed) {
      drawPicture(document, placement);
      if (placement.caption)
        drawCaption(document, placement.caption, paragraphsOf(placement.item.label, layout), fonts);
    }
  });
}
