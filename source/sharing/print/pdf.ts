import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import PDFDocument from 'pdfkit';
import { onDisk } from '../../system/files/names.js';

type Image = PDFKit.Mixins.ImageSrc;

/** What pdfkit's types leave out. */
interface ImageOpener {
  openImage: (jpeg: Buffer) => Image & { embed: (document: PDFKit.PDFDocument) => void };
}

export interface Pdf {
  document: PDFKit.PDFDocument;
  /** Writes a JPEG into the file now, to be placed on a page later, so that none is held in memory. */
  embed: (jpeg: Buffer) => Image;
  /** Aborted once the file can't be written. */
  broken: AbortSignal;
}

export async function writePdf<Result>(
  path: string,
  title: string,
  compose: (pdf: Pdf) => Promise<Result>,
): Promise<Result> {
  const document = new PDFDocument({
    autoFirstPage: false,
    pdfVersion: '1.6',
    info: { Title: title, Creator: 'tintype' },
  });
  // Viewers shrink pages to fit by default, and then a 4×6 is no longer one.
  const { _root } = document as unknown as { _root: { data: Record<string, unknown> } };
  _root.data['ViewerPreferences'] = document.ref({ PrintScaling: 'None' });

  const file = createWriteStream(onDisk(path));
  await once(file, 'open');
  const failure = new AbortController();
  const written = pipeline(document, file);
  written.catch((error: unknown) => failure.abort(error));
  const embed = (jpeg: Buffer): Image => {
    const image = (document as unknown as ImageOpener).openImage(jpeg);
    image.embed(document);
    return image;
  };
  try {
    const result = await compose({ document, embed, broken: failure.signal });
    document.end();
    await written;
    return result;
  } catch (error) {
    failure.signal.throwIfAborted();
    file.destroy();
    throw error;
  }
}
