import { basename, dirname, join } from 'node:path';
import { renderedFrom } from '../../changes/outputs/inputs.js';
import type { InputFile } from '../../changes/outputs/list.js';
import { withOutputs, type Outputs } from '../../changes/outputs/outputs.js';
import type { Selection } from '../../library/selection.js';
import { UsageError } from '../../system/errors.js';
import { withScratch } from '../../system/files/scratch.js';
import { type FileResult, type Report, type Task, done } from '../../system/task.js';
import { spanInWords } from '../dates-in-words.js';
import { NothingToWrite, eachShared, parted } from '../left-out.js';
import { type Picture, drawSheets, paragraphsOf } from './drawing.js';
import { type Fonts, fontsFor, lettersOf } from './fonts.js';
import { layOut } from './layouts/layout.js';
import { writePdf } from './pdf.js';
import { type WantedSetup, labelOf, measure, prepare } from './prepare.js';
import { checkPrinter, sendToPrinter } from './printer.js';
import { type Print, usualPaper } from './sizes.js';
import { plainLine } from './typeset.js';

export interface PrintOptions extends Partial<WantedSetup> {
  /** A PDF file. */
  out?: string;
  printer?: string;
  force?: boolean;
}

interface Printed {
  files: FileResult[];
  pages: number;
  /** The id that the printer's queue gave it. */
  job?: string;
}

const printed = (
  prints: readonly { path: string }[],
  others: readonly FileResult[],
  pages: number,
): Printed => ({
  files: [...prints.map(({ path }) => done(path, [])), ...others],
  pages,
});

function setupFrom({ out, printer, size, layout = 'pretty', paper, dpi }: PrintOptions): WantedSetup {
  const refuse = (cause: string, remedy: string): never => {
    throw new UsageError({ cause, remedy });
  };
  if ((out === undefined) === (printer === undefined))
    refuse('prints need one place to go', 'Give either --out FILE.pdf or --printer NAME');
  if (out !== undefined && !/\.pdf$/i.test(out)) refuse('prints are saved as a PDF', 'End the name in .pdf');
  if (size && layout === 'contact') refuse('a contact sheet has a size of its own', 'Leave out --size');
  const locale = ['LC_ALL', 'LC_PAPER', 'LANG'].map((name) => process.env[name]).find(Boolean);
  return { size: size ?? '4x6', layout, paper: paper ?? usualPaper(locale ?? ''), dpi };
}

/** Finds fonts for all the text, and warns of each whose letters no font has. */
function fontsWithWarnings(texts: readonly { path: string; text: string }[], task: Task): Fonts {
  const fonts = fontsFor(texts.map(({ text }) => text));
  for (const { path, text } of texts) {
    const missing = [...new Set(lettersOf(text))].filter((letter) => !fonts.of(letter));
    if (missing.length === 0) continue;
    const cause = `no font on this computer can print ${missing.slice(0, 8).join(' ')}`;
    task.warn({ path, cause, remedy: 'Install a Noto font for that script' });
  }
  return fonts;
}

async function compose(
  path: string,
  { photos, base }: Selection,
  setup: WantedSetup,
  task: Task,
): Promise<Printed> {
  const { layout } = setup;
  const title = plainLine([basename(base), spanInWords(photos)].filter(Boolean).join(' · '));
  return writePdf(path, title, async ({ document, embed, broken }) => {
    const signal = AbortSignal.any([task.signal, broken]);
    const outcomes = await eachShared({ ...task, signal }, 'Rendering', photos, async (photo) => {
      const { jpeg, ...print } = await prepare(photo, setup, task);
      return { ...print, path: photo.path, image: embed(jpeg), label: labelOf(photo) };
    });
    signal.throwIfAborted();
    const [pictures, others] = parted<Picture & { path: string }>(outcomes);
    if (pictures.length === 0) throw new NothingToWrite(others);

    const texts = pictures.map(({ path, label }) => ({
      path,
      text: paragraphsOf(label, layout)
        .map(({ text }) => text)
        .join(' '),
    }));
    const fonts = fontsWithWarnings(
      layout === 'contact' ? [...texts, { path: base, text: title }] : texts,
      task,
    );
    const sheets = layOut(pictures, setup);
    drawSheets(document, sheets, { layout, title, fonts });
    return printed(pictures, others, sheets.length);
  });
}

async function measureAll({ photos }: Selection, setup: WantedSetup, task: Task): Promise<Printed> {
  const outcomes = await eachShared(task, 'Measuring', photos, (photo) => ({
    ...measure(photo, setup, task),
    path: photo.path,
  }));
  const [prints, others] = parted<Print & { path: string }>(outcomes);
  return printed(prints, others, layOut(prints, setup).length);
}

async function toPrinter(
  printer: string,
  selection: Selection,
  setup: WantedSetup,
  task: Task,
): Promise<Printed> {
  await checkPrinter(printer);
  if (task.dryRun) return measureAll(selection, setup, task);
  return withScratch(async (folder) => {
    const pdf = join(folder, 'photos.pdf');
    const result = await compose(pdf, selection, setup, task);
    const title = plainLine(basename(selection.base)) || 'Photos';
    return {
      ...result,
      job: await sendToPrinter(pdf, { printer, title, paper: setup.paper, signal: task.signal }),
    };
  });
}

async function toFile(
  out: string,
  selection: Selection,
  setup: WantedSetup,
  outputs: Outputs,
  task: Task,
): Promise<Printed> {
  outputs.check(out);
  let result = task.dryRun ? await measureAll(selection, setup, task) : printed([], [], 0);
  if (task.dryRun && !result.files.some(({ status }) => status === 'done')) return result;
  const inputs = (): InputFile[] =>
    result.files.flatMap(({ path, status }) => (status === 'done' ? renderedFrom(path) : []));
  await outputs.writeBundle(out, { inputs }, async (temporary) => {
    result = await compose(temporary, selection, setup, task);
  });
  const files = result.files.map((file) => (file.status === 'done' ? done(file.path, [out]) : file));
  return { ...result, files };
}

export async function printPhotos(
  selection: Selection,
  options: PrintOptions,
  task: Task,
): Promise<Report & Printed> {
  const setup = setupFrom(options);
  const { out = '', printer, force } = options;
  return withOutputs(task, { folder: dirname(out), force, selection }, (outputs) =>
    (printer === undefined
      ? toFile(out, selection, setup, outputs, task)
      : toPrinter(printer, selection, setup, task)
    ).catch((error: unknown) => printed([], NothingToWrite.resultsOf(error), 0)),
  );
}
