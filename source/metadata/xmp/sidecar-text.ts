// Writes a sidecar. darktable and digiKam take one for the whole truth, and forget what the photo itself says, so
// each time it is first completed with all that the photo holds.
import { uniqueBy } from '../../system/collections.js';
import { hasStrayBytes } from '../../system/files/names.js';
import { decoded, needsCodePage } from '../../system/text/code-page.js';
import { captureDateIn } from '../dates/in-files.js';
import { mayBeByHand } from '../facts/boilerplate.js';
import type { Facts } from '../facts/facts.js';
import {
  type LabelName,
  type Labels,
  labelNames,
  labelsOf,
  pickLabels,
  saysSomething,
} from '../facts/labels.js';
import { type Tags, allTagsOf, tagKey, withoutTags } from '../facts/tags.js';
import { copiedDateSources, copiedFrom } from '../sidecars.js';
import { propertyNamesIn } from './document.js';
import type { Held } from './held.js';
import {
  coloursOfDarktable,
  copyMark,
  copyMarksIn,
  isOurs,
  labelsInSidecar,
  propertiesByLabel,
  propertiesOf,
  writtenIn,
} from './labels.js';
import { type Xmp, readXmp } from './read.js';
import { type Properties, dateProperties, withCopies, withProperties } from './write.js';

export interface SidecarChange {
  /** Tags here join those that the sidecar has, and the rest replace. */
  labels?: Labels;
  untag?: readonly string[];
  properties?: Properties;
}

/** What other programs will no longer show once a sidecar is written. */
export type Loss = 'undecodedText' | 'keywordAfterComma' | 'otherColours';

const labelOf = (property: string): LabelName | undefined =>
  labelNames.find((label) => propertiesByLabel[label].some((name) => name === property));

/** Immich merges a photo with its sidecar, and for these it prefers other properties to the standard one. */
const mergedByImmich: LabelName[] = ['tags', 'caption'];

/** Release 1 knew no trees, so its sidecars lack those of the photo, and the tags that only they have. */
function treesUnknownTo({ tags = [] }: Labels, { reading, packet }: Held): Tags {
  const plain = readXmp(packet).get('dc:subject') ?? [];
  const removed = plain.filter((tag) => !tags.map(tagKey).includes(tagKey(tag)));
  return withoutTags(allTagsOf(reading.tagPaths?.length ? [reading] : []), removed);
}

/** IPTC often repeats XMP's tags, cut to 64 bytes or in another encoding. These are the rest. */
function keywordsBesideXmp(held: Held | undefined): Pick<Tags, 'tags'> {
  const tags = held?.reading.tags ?? [];
  const isRepeat = (keyword: string): boolean =>
    hasStrayBytes(keyword) ||
    tags.some((tag) => tag === keyword || (keyword.length > 30 && tag.startsWith(keyword)));
  return { tags: held?.keywords.filter((keyword) => !isRepeat(keyword)) ?? [] };
}

/** The labels that a sidecar has no answer for: as the photo shows them, or else as its file has them. */
function missingFrom(xmp: Xmp, shown: Labels, held: Held | undefined): Labels {
  const [said, own]: [Labels, Labels] = [labelsInSidecar(xmp), held?.reading ?? {}];
  const open = labelNames.filter((label) =>
    label === 'people' ? !said.people?.length : said[label] === undefined,
  );
  const missing = {
    ...pickLabels(own, open),
    ...pickLabels(
      shown,
      open.filter((label) => saysSomething(shown[label])),
    ),
  };
  // darktable shows UserComment as the caption, even where tintype would not.
  if (held?.comment && mayBeByHand(held.comment) && open.includes('caption'))
    missing.caption ??= held.comment;
  // No program lets a sidecar hide EXIF's location.
  if (held?.hasExifLocation && JSON.stringify(missing.location) === JSON.stringify(own.location))
    delete missing.location;
  if (missing.tags) return { ...missing, ...allTagsOf([shown, own, keywordsBesideXmp(held)]) };
  const isOfRelease1 = said.tags && isOurs(xmp) && !xmp.has('lr:hierarchicalSubject');
  return isOfRelease1 && held
    ? { ...missing, ...allTagsOf([said, treesUnknownTo(said, held), keywordsBesideXmp(held)]) }
    : missing;
}

/** A date is copied only where other programs would not find it. */
function missingDate(xmp: Xmp, photo: Facts): Properties {
  const isCopied = copiedDateSources.includes(photo.dateSource);
  if (captureDateIn(xmp) || !(isCopied || photo.dateSource === 'sidecar')) return {};
  return {
    ...dateProperties(photo),
    ...(isCopied && copiedFrom(photo)),
  };
}

/** Adds what a file holds beside its labels, and the forms that its labels take there. */
function withAllOf(
  held: Held,
  text: string,
  missing: Labels,
): { text: string; added: string[]; leftOut: boolean } {
  const xmp = readXmp(text);
  const known = new Set([...propertyNamesIn(text), ...writtenIn(xmp)]);
  const copies = held.names.filter((name) => {
    const label = labelOf(name);
    if (known.has(name) || (held.hasExifLocation && name.startsWith('exif:GPS'))) return false;
    if (!label || /UserComment|notes/.test(name)) return true;
    // Where the file's label is undefined, the property is a camera's boilerplate.
    return held.reading[label] !== undefined && (label in missing || mergedByImmich.includes(label));
  });
  const older = uniqueBy(held.older, ([name]) => name).filter(
    ([name]) => !known.has(name) && !copies.includes(name),
  );
  const readable = older.filter(([, value]) => ![value].flat().some(needsCodePage));
  const properties = Object.fromEntries(
    readable.map(([name, value]) => [name, typeof value === 'string' ? decoded(value) : value.map(decoded)]),
  );
  const added = [...copies, ...Object.keys(properties)];
  return {
    text: added.length > 0 ? withProperties(withCopies(text, held.packet, copies), properties) : text,
    added,
    leftOut: readable.length < older.length,
  };
}

function changed(
  labels: Labels,
  said: Labels,
  photo: Facts,
  { labels: given = {}, untag = [] }: SidecarChange,
): Labels {
  const result = { ...labels, ...pickLabels(given, labelNames) };
  if (!given.tags && untag.length === 0) return result;
  if (!given.tags?.length && !labels.tags && !said.tags) return { ...result, tags: undefined };
  const going = labelsOf({ ...photo, tags: untag }).tags ?? [];
  return { ...result, ...withoutTags(allTagsOf([given, labels.tags ? labels : said]), going) };
}

/** For the labels that are being written as the file has them, unasked, and for those that stay as they were marked. */
function copyMarksFor(
  old: Xmp,
  labels: Labels,
  files: readonly (Held | undefined)[],
  change: SidecarChange,
): string[] {
  const inFiles = files.map((held): Labels => ({
    ...held?.reading,
    caption: held?.reading.caption ?? held?.comment,
  }));
  const said = labelsInSidecar(old);
  return labelNames.flatMap((label) => {
    if (labels[label] === undefined) return copyMarksIn(old).filter((mark) => mark.startsWith(`${label}:`));
    const mark = copyMark(label, labels[label]);
    const isAsked =
      change.labels?.[label] !== undefined || (label === 'tags' && Boolean(change.untag?.length));
    return !isAsked &&
      said[label] === undefined &&
      inFiles.some((own) => mark === copyMark(label, own[label]))
      ? [mark]
      : [];
  });
}

/** `files` has the one that the sidecar is for, and then the photo's own, if that is another. */
export function sidecarWith(
  before: string,
  photo: Facts,
  files: readonly (Held | undefined)[],
  change: SidecarChange,
): { text: string; losses: Loss[] } {
  const [held] = files;
  const old = readXmp(before);
  const said = labelsInSidecar(old);
  const missing = missingFrom(old, labelsOf(photo), held);
  const { text, added, leftOut } = held
    ? withAllOf(held, before, missing)
    : { text: before, added: [], leftOut: false };
  const stale = mergedByImmich.filter(
    (label) => isOurs(old) || old.has('tintype:Written') || added.some((name) => labelOf(name) === label),
  );
  const labels = changed({ ...pickLabels(said, stale), ...missing }, said, photo, change);

  const xmp = readXmp(text);
  // Immich shows EXIF's description, and IPTC's keywords if there are no others, unless the sidecar has the like.
  if (held?.hasExifDescription && !xmp.has('tiff:ImageDescription')) xmp.set('tiff:ImageDescription', []);
  const properties: Properties = {
    ...propertiesOf(labels, xmp),
    ...(Boolean(held?.keywords.length) && labels.tags?.length === 0 && { 'pdf:Keywords': '' }),
    ...(change.properties?.['exif:DateTimeOriginal']
      ? { 'tintype:DateSource': null }
      : missingDate(old, photo)),
    ...change.properties,
  };
  const replaced = labelNames
    .filter((label) => label in missing || held?.reading[label] !== undefined)
    .map((label) => propertiesByLabel[label][0])
    .filter((name) => properties[name] !== undefined);
  const written = new Set([...writtenIn(old), ...added, ...replaced]);
  if (labels.rating !== undefined) written.delete('digiKam:PickLabel');
  if (properties['digiKam:PickLabel'] === '1') written.add('digiKam:PickLabel');
  const isNewTag = (tag: string): boolean =>
    Boolean(labels.tags?.includes(tag)) && !old.get('dc:subject')?.includes(tag);
  const losses: (Loss | false | undefined)[] = [
    (leftOut ||
      [labels.title, labels.caption, labels.tags].flat().some((one) => one && needsCodePage(one))) &&
      'undecodedText',
    held?.keywords.some((keyword) => keyword.includes(',') && isNewTag(keyword)) && 'keywordAfterComma',
    properties['darktable:colorlabels'] === null && coloursOfDarktable(xmp).length > 1 && 'otherColours',
  ];
  return {
    text: withProperties(text, {
      ...properties,
      'tintype:Written': [...written].join(' ') || null,
      'tintype:Copied': copyMarksFor(old, labels, files, change).join(' ') || null,
    }),
    losses: losses.flatMap((loss) => loss || []),
  };
}

/** Whether a sidecar has anything that neither its labels nor its photo has, such as another program's settings. */
export function holdsMoreThanLabels(text: string): boolean {
  const xmp = readXmp(text);
  // What was copied from the photo may have been corrected by another program since.
  const written = isOurs(xmp) ? writtenIn(xmp) : [];
  const isDate = (name: string): boolean => ['exif:DateTimeOriginal', 'photoshop:DateCreated'].includes(name);
  return propertyNamesIn(text).some(
    (name) =>
      !labelOf(name) &&
      !isDate(name) &&
      (!name.startsWith('tintype:') || name === 'tintype:RegionsBeforeEdit') &&
      !written.includes(name),
  );
}
