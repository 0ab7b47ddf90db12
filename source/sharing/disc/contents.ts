// What an archive disc holds besides the originals: a gallery, checksums, and a note for whoever finds it.
import { basename, join } from 'node:path';
import { storeName } from '../../changes/trash/store.js';
import { writeAtomically } from '../../system/files/atomic-write.js';
import { realPath } from '../../system/files/files.js';
import { nameAsText } from '../../system/files/names.js';
import { counted, withoutAccents } from '../../system/text/text.js';
import { loadAssets } from '../gallery/site/assets.js';
import { pagesOf } from '../gallery/site/pages.js';
import { siteOf } from '../gallery/site/site.js';
import { filesMadeFor, filesOn, originalsFolder, type DiscFile, type DiscPhoto } from './photos.js';
import { spaceForAll } from './volumes.js';
import type { Volume } from './xorriso.js';

export interface DiscInSet {
  base: string;
  /** Counts from 1. */
  number: number;
  total: number;
}

/** ISO 9660 allows capitals, digits and underscores, and Joliet sixteen of them. */
function labelOf({ base, number, total }: DiscInSet): string {
  const name =
    withoutAccents(nameAsText(basename(base)))
      .toUpperCase()
      .match(/[A-Z0-9]+/g)
      ?.join('_') ?? 'PHOTOS';
  const ending = total > 1 ? `_${number}` : '';
  return name.slice(0, 16 - ending.length).replace(/_$/, '') + ending;
}

/** As sha256sum writes it: a line that starts with a backslash has escapes in its name. */
function checksumLine({ name, checksum = '' }: DiscFile): string {
  const escaped = name.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('\r', '\\r');
  return `${escaped === name ? '' : '\\'}${checksum}  ${escaped}\n`;
}

const note = (title: string, photos: number, span: string): string => `${title}
${[counted(photos, 'photo'), span].filter(Boolean).join(', ')}

index.html   Open this in a web browser to see the photos.
${originalsFolder}    The photos themselves, with all else that their albums held.
             An edited photo's untouched original is in ${originalsFolder}/${storeName}.
SHA256SUMS   To check the originals, run here: sha256sum -c SHA256SUMS

Made with tintype; archive layout 1.
`;

/** xorriso would record a link as a link. */
const originalsOf = (items: readonly DiscPhoto[]): Volume['entries'] =>
  filesOn(items).map(({ source, name }): [string, string] => [realPath(source), name]);

export const copyVolume = (items: readonly DiscPhoto[], disc: DiscInSet): Volume => ({
  label: labelOf(disc),
  bytes: spaceForAll(items),
  entries: originalsOf(items),
});

/** `scratch` holds the gallery's pictures already. */
export async function archiveVolume(
  items: readonly DiscPhoto[],
  disc: DiscInSet,
  { scratch, imagesFolder }: { scratch: string; imagesFolder: string },
): Promise<Volume> {
  const { base, number, total } = disc;
  const title = nameAsText(basename(base)) + (total > 1 ? `, disc ${number} of ${total}` : '');
  const media = items.flatMap((item) => item.media ?? []);
  const assets = loadAssets();
  const site = siteOf(media, { base, title, imagesFolder });
  const texts = new Map<string, () => string | Buffer>(pagesOf(site, { assets, keepLocation: false }));
  for (const { file, content } of Object.values(assets)) texts.set(file, () => content);
  texts.set('SHA256SUMS', () => filesOn(items).map(checksumLine).join(''));
  texts.set('README.txt', () => note(title, items.filter((item) => item.isPhoto).length, site.span));
  for (const [file, write] of texts) await writeAtomically(join(scratch, file), write());

  const made = [...texts.keys(), ...media.flatMap(filesMadeFor)];
  const entries = made.map((file): [string, string] => [join(scratch, file), file]);
  return { ...copyVolume(items, disc), entries: [...entries, ...originalsOf(items)] };
}
