import type { Origin, ImportSource } from '../../changes/import/fetch.js';
import type { Photo } from '../../library/photo.js';
import { isUrl } from '../../system/download.js';
import { UsageError, explain, isAbort } from '../../system/errors.js';
import { oneOf, someText, wholeNumber } from '../../system/settings/values.js';
import { counted } from '../../system/text/text.js';
import { type Call, command, misuse, required } from '../framework/command.js';
import { changingFlags, choice, intoFlag, pathFlag, toggle, valued } from '../framework/flags.js';
import { wordsNamed } from '../framework/operands.js';
import { into, printReport } from '../output/report.js';

const flags = {
  ...intoFlag,
  byDate: toggle('File them into YYYY/YYYY-MM-DD below it, or as deep as a rough date is known'),
  move: toggle('Remove each source once the library has a verified copy'),
  from: choice(oneOf('camera', 'scanner'), 'Read a device, through gphoto2 or scanimage'),
  device: valued('NAME', someText, "Which one: a camera's port or model, or a scanner's name"),
  dpi: valued('N', wholeNumber(25, 9600), "The scanner's resolution (300)"),
  identity: pathFlag('FILE', 'The private key for an archive that was encrypted to a recipient'),
  ...changingFlags,
};

async function originsOf(call: Call<typeof flags>): Promise<Origin[]> {
  const { from, device, dpi, move } = call.flags;
  const words = await wordsNamed(call);
  if (from && words) throw misuse('import', 'import reads either sources or a device, not both');
  if (from && move) throw misuse('import', `--move cannot remove anything from a ${from}`);
  if (from) return [{ from, device, dpi }];
  if (device ?? dpi) throw misuse('import', '--device and --dpi need --from camera or --from scanner');
  return required(call, 'a folder, a file or a URL, or --from', words).map((word) =>
    isUrl(word) ? word : call.output.locate(word),
  );
}

/** A source that can't be fetched is a failure, and the rest go on. */
async function fetchAll(
  { flags: { identity }, task }: Call<typeof flags>,
  origins: Origin[],
  scratch: string,
): Promise<ImportSource[]> {
  const { fetchSource } = await import('../../changes/import/fetch.js');
  let asked: Promise<string> | undefined;
  const passphrase = (): Promise<string> =>
    (asked ??= import('../framework/prompts.js').then(({ askPassphrase }) =>
      askPassphrase({ signal: task.signal }),
    ));
  const sources: ImportSource[] = [];
  for (const origin of origins) {
    try {
      sources.push(await fetchSource(origin, scratch, task, { identity, passphrase }));
    } catch (error) {
      if (isAbort(error) || error instanceof UsageError) throw error;
      task.fail(explain(error));
    }
  }
  return sources;
}

export default command({
  usage: 'SOURCE... --into DIR',
  operands: [0, Infinity],
  about:
    'Each copy is verified and keeps its time. What the library already holds is skipped, so running it again finishes an import that was cut off. Folders are merged into one album; an archive keeps its albums. An export from Google Photos or Apple Photos brings its dates, captions, people and favourites, and its albums as tags.',
  flags,
  examples: [
    ['import /media/card --into ~/Pictures --by-date', 'A card, into an album for each day'],
    ['import Downloads/*.jpg --into Inbox --move', 'Some files, leaving none behind'],
    ['import takeout-*.zip --into ~/Pictures --by-date', 'All of Google Photos'],
    ['import --from scanner --into Scans', 'One page from the scanner'],
  ],
  async run(call) {
    const { task, output } = call;
    const folder = required(call, '--into DIR', call.flags.into);
    const origins = await originsOf(call);
    const [
      { findCandidates },
      { nameIn },
      { importPhotos },
      { refuseIfNoFolder },
      { readQuery },
      { withScratch },
    ] = await Promise.all([
      import('../../changes/import/candidates.js'),
      import('../../changes/import/look-through.js'),
      import('../../changes/import/import.js'),
      import('../../changes/operations/move.js'),
      import('../../library/selection.js'),
      import('../../system/files/scratch.js'),
    ]);
    const query = call.flags.where === undefined ? undefined : await readQuery(call.flags.where);
    refuseIfNoFolder(folder);
    await withScratch(async (scratch) => {
      const found = await findCandidates(await fetchAll(call, origins, scratch), task);
      const { pathsMatching } = await import('../../library/query/search.js');
      const offered = found.candidates.map(({ photo, source }) => ({ photo, library: source.path }));
      const matching = query && pathsMatching(offered, query, task);
      const chosen = ({ path }: Photo): boolean => matching?.has(path) ?? true;
      const report = await importPhotos(found, { ...call.flags, into: folder, chosen }, task);
      const leads = new Set(found.candidates.map(({ photo, source }) => nameIn(source, photo.path)));
      if (report.files.length + output.failures.length === 0) output.note('No photos found.');
      printReport(call, report, {
        did: 'Imported',
        would: 'import',
        where: into(call, folder),
        skippedLabel: call.flags.move ? 'Left behind' : undefined,
        what(files) {
          const photos = files.filter(({ path }) => leads.has(path)).length;
          const parts = [
            photos > 0 && counted(photos, 'photo'),
            files.length > photos &&
              counted(
                files.length - photos,
                found.others.length + found.originals.length > 0 ? 'other file' : 'companion',
              ),
          ];
          return parts.filter(Boolean).join(' and ');
        },
      });
    });
  },
});
