// What is known of a photo once all that was said of its identical copies is put together.
import { basename } from 'node:path';
import { differencesAmong } from '../../library/duplicates/differences.js';
import type { Photo } from '../../library/photo.js';
import { isGuess } from '../../metadata/dates/sources.js';
import { type LabelName, labelNames, labelsOf, pickLabels, rejected } from '../../metadata/facts/labels.js';
import { allTagsOf } from '../../metadata/facts/tags.js';
import { readFile } from '../../metadata/read.js';
import { type Sidecar, copiedDateSources, readXmpSidecar } from '../../metadata/sidecars.js';
import type { SidecarChange } from '../../metadata/xmp/sidecar-text.js';
import { dateProperties, xmpDate } from '../../metadata/xmp/write.js';
import { unlessRefused } from '../../system/files/files.js';
import { decoded } from '../../system/text/code-page.js';
import { allXmpSidecarsOf } from '../mechanism/sidecar-actions.js';

/** A corrected date beats the file's own, which beats one from a name, which beats a guess. */
function trustIn(photo: Photo, ownDate: string | undefined): number {
  const { taken, dateSource } = photo;
  if (dateSource === 'sidecar') return taken === ownDate ? 3 : 5;
  if (dateSource === 'takeout') return taken === ownDate ? 3 : 4;
  return dateSource === 'file' ? 0 : isGuess(photo) ? 1 : dateSource === 'name' ? 2 : 3;
}

/**
 * The keeper, which is first, with every tag, person and caption, the best rating, the most trusted date, and the
 * first title, label and location.
 */
export function merged([keeper, ...copies]: readonly [Photo, ...Photo[]]): Photo {
  if (copies.length === 0) return keeper;
  const all = [keeper, ...copies];
  const ownDate = unlessRefused(() => readFile(keeper.path, basename(keeper.path)))?.captured?.taken;
  const captions = [...new Set(all.flatMap(({ caption }) => caption ?? []))];
  // A caption that an earlier merge made holds its parts already.
  const isPart = (caption: string): boolean =>
    captions.some((other) => other !== caption && `\n${other}\n`.includes(`\n${caption}\n`));
  const best = (score: (photo: Photo) => unknown): Photo =>
    all.reduce((winner, photo) => (Number(score(photo)) > Number(score(winner)) ? photo : winner));
  const { taken, offset, precision, dateSource, suggested } = best((photo) => trustIn(photo, ownDate));
  return {
    ...keeper,
    ...{ taken, offset, precision, dateSource, suggested },
    ...allTagsOf(all),
    // The one that stays must not be rejected unless all were.
    rating: best(({ rating }) => rating).rating ?? (all.some(({ rating }) => rating === rejected) ? 0 : null),
    title: best(({ title }) => title !== null).title,
    caption: captions.filter((caption) => !isPart(caption)).join('\n') || null,
    label: best(({ label }) => label !== null).label,
    people: [...new Set(all.flatMap(({ people }) => people))],
    favourite: all.some(({ favourite }) => favourite),
    location: best(({ location }) => location !== null).location,
    undecoded: all.flatMap(({ undecoded = [] }) => undecoded),
  };
}

/** The keeper with just what an export adds to its copy. The rest is in the file, and the user may have changed it. */
export function withWhatIsTold(keeper: Photo, told: Photo, bare: Photo): Photo {
  const { taken, offset, precision, dateSource } = told;
  const added = labelNames.filter((name) => JSON.stringify(told[name]) !== JSON.stringify(bare[name]));
  return {
    ...keeper,
    ...pickLabels(
      told,
      added.filter((name) => name !== 'rating'),
    ),
    ...(taken !== bare.taken && { taken, offset, precision, dateSource }),
    tags: told.tags.filter((tag) => !bare.tags.includes(tag)),
    tagPaths: [],
  };
}

/** In words, what the keeper will have that it has not now. */
export function gainsOf(photos: readonly [Photo, ...Photo[]]): string[] {
  const [[keeper], whole] = [photos, merged(photos)];
  const dateSource = whole.taken === keeper.taken ? keeper.dateSource : 'sidecar';
  return differencesAmong([keeper, { ...whole, dateSource }])[1] ?? [];
}

/** A photo shows one sidecar's labels, and another may have more. This is the photo as each of them has it. */
export const asEachSidecarHas = (photo: Photo): Photo[] =>
  allXmpSidecarsOf(photo)
    .flatMap((path) => unlessRefused(() => readXmpSidecar(path)) ?? [])
    .map(({ rating = photo.rating, tags, tagPaths = [], people = [], title, caption, label }) => ({
      ...photo,
      ...{ rating, tags: tags?.map(decoded) ?? [], tagPaths, people },
      ...{ title: title || null, caption: caption || null, label: label || null },
    }));

/** What must be written for a sidecar to say all of `whole`, if anything. Without one, it is what a new one must say. */
export function changeToSay(
  whole: Photo,
  photos: readonly [Photo, ...Photo[]],
  sidecar?: Sidecar,
): SidecarChange | undefined {
  const wanted = labelsOf(whole);
  // What a sidecar leaves open comes from elsewhere, which after the merge may be any of the photos.
  const shown = sidecar ? photos : [photos[0]];
  const differs = (name: LabelName): boolean =>
    (sidecar?.[name] === undefined ? shown.map(labelsOf) : [sidecar]).some(
      (one) => JSON.stringify(pickLabels(one, [name])) !== JSON.stringify(pickLabels(wanted, [name])),
    );
  const labels = pickLabels(wanted, labelNames.filter(differs));
  // A sidecar that has the date without its zone says nothing else, and may know fractions of a second.
  const said = sidecar?.captured && { ...sidecar.captured, offset: sidecar.captured.offset ?? whole.offset };
  const redates = !isGuess(whole) && (said ? [said] : shown).some((one) => xmpDate(one) !== xmpDate(whole));
  if (whole.dateSource === 'folder' && whole.taken !== photos[0].taken)
    return { labels, properties: { 'tintype:GuessedDate': xmpDate(whole) } };
  if (!redates && Object.keys(labels).length === 0) return undefined;
  // A new sidecar is completed with a date that is only a copy, and marks it so.
  const isCopied = !said && copiedDateSources.includes(whole.dateSource);
  return { labels, properties: redates && !isCopied ? dateProperties(whole) : undefined };
}
