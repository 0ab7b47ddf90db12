// Labels as XMP holds them. Most have a standard property, and copies that one program or another reads first.
import { digest } from '../../system/files/files.js';
import { decoded, needsCodePage } from '../../system/text/code-page.js';
import { capitalised } from '../../system/text/text.js';
import { isMachineText } from '../facts/boilerplate.js';
import {
  type LabelName,
  type Labels,
  allColours,
  asRating,
  labelNames,
  pickLabels,
  labelColours,
  rejected,
  windowsPercents,
} from '../facts/labels.js';
import { locationFromXmp, xmpCoordinates } from '../facts/location.js';
import type { Property, Xmp } from './read.js';
import { propertiesOfTags, tagProperties, tagsInXmp } from './tag-trees.js';
import type { Properties } from './write.js';

/** The standard one is first. */
export const propertiesByLabel = {
  rating: ['xmp:Rating', 'acdsee:rating', 'MicrosoftPhoto:Rating', 'digiKam:PickLabel', 'xmpDM:pick'],
  tags: tagProperties,
  title: ['dc:title', 'acdsee:caption'],
  caption: ['dc:description', 'tiff:ImageDescription', 'exif:UserComment', 'acdsee:notes'],
  label: ['xmp:Label', 'digiKam:ColorLabel', 'darktable:colorlabels'],
  people: ['Iptc4xmpExt:PersonInImage'],
  favourite: ['tintype:Favourite'],
  location: ['exif:GPSLatitude', 'exif:GPSLongitude', 'exif:GPSLatitudeRef', 'exif:GPSLongitudeRef'],
} as const satisfies Record<LabelName, readonly Property[]>;

/**
 * The properties that tintype has put in a sidecar in place of the photo's own. One that has gone since was removed
 * on purpose, and so neither shows from the photo again nor is put back.
 */
export const writtenIn = (xmp: Xmp): string[] => xmp.get('tintype:Written')?.[0]?.split(/\s+/) ?? [];

/** Other programs put their own name there when they save it. */
export const isOurs = (xmp: Xmp): boolean => xmp.get('x:xmptk')?.[0] === 'tintype';

const digiKamColours = ['', ...allColours];
const digiKamRejected = '1';
const lightroomRejected = '-1';

/** digiKam rejects by a property of its own. Where tintype set both, whichever has been taken back counts. */
function ratingIn(xmp: Xmp): number | undefined {
  const rating = asRating(parseFloat(xmp.get('xmp:Rating')?.[0] ?? ''));
  if (xmp.get('xmpDM:pick')?.[0] === lightroomRejected) return rejected;
  const pick = xmp.get('digiKam:PickLabel')?.[0];
  if (!writtenIn(xmp).includes('digiKam:PickLabel')) return pick === digiKamRejected ? rejected : rating;
  return rating === rejected && pick !== digiKamRejected ? 0 : rating;
}

/** darktable lets a photo have several. */
export const coloursOfDarktable = (xmp: Xmp): string[] =>
  xmp.get('darktable:colorlabels')?.flatMap((number) => labelColours[Number(number)] ?? []) ?? [];

function labelIn(xmp: Xmp): string | undefined {
  if (!propertiesByLabel.label.some((name) => xmp.has(name))) return undefined;
  const text = xmp.get('xmp:Label')?.[0];
  const colour = digiKamColours.find((one) => one === text?.toLowerCase());
  const own = colour ?? text ?? (xmp.has('xmp:Label') ? '' : undefined);
  const ofDigiKam = digiKamColours[Number(xmp.get('digiKam:ColorLabel')?.[0])];
  const [ofDarktable] = coloursOfDarktable(xmp);
  // darktable and digiKam, which write through Exiv2, may leave xmp:Label as it was. No other program changes theirs.
  if (!xmp.get('x:xmptk')?.[0]?.includes('Exiv2')) return own ?? (ofDigiKam || ofDarktable);
  const isOneOfFive = labelColours.some((one) => one === colour);
  const isCleared = isOneOfFive && (ofDigiKam === '' || xmp.has('darktable:xmp_version'));
  return ofDigiKam || (ofDarktable ?? (isCleared ? '' : own));
}

/** What is in tintype's own sidecar, a person has typed. */
const textIn = (xmp: Xmp, texts: string[] | undefined): string | undefined =>
  texts && (isOurs(xmp) || !isMachineText(texts[0] ?? '')) ? (texts[0] ?? '') : undefined;

const listsOfPeople = ['Iptc4xmpExt:PersonInImage', 'mwg-rs:Regions', 'MP:RegionInfo'] as const;

export function labelsInXmp(xmp: Xmp): Labels {
  const written = writtenIn(xmp);
  const first = (name: Parameters<Xmp['get']>[0]): string | undefined => xmp.get(name)?.[0];
  const isRemoved = (label: LabelName): boolean =>
    written.length > 0 &&
    written.includes(propertiesByLabel[label][0]) &&
    !xmp.has(propertiesByLabel[label][0]);
  const lists = listsOfPeople.filter((name) => xmp.has(name) || written.includes(name));
  const { tags, tagPaths } = tagsInXmp(xmp);
  const favourite = first('tintype:Favourite');
  return {
    rating: ratingIn(xmp) ?? (isRemoved('rating') ? 0 : undefined),
    tags: tags ?? (isRemoved('tags') ? [] : undefined),
    tagPaths,
    title: isRemoved('title') ? '' : textIn(xmp, xmp.get('dc:title') ?? xmp.get('photoshop:Headline')),
    caption: isRemoved('caption')
      ? ''
      : textIn(xmp, xmp.get('dc:description') ?? xmp.get('tiff:ImageDescription')),
    label: labelIn(xmp) ?? (isRemoved('label') ? '' : undefined),
    people: lists.length > 0 ? [...new Set(lists.flatMap((name) => xmp.get(name) ?? []))] : undefined,
    favourite: favourite === undefined ? undefined : /^true$/i.test(favourite),
    location: locationFromXmp(
      [first('exif:GPSLatitude'), first('exif:GPSLatitudeRef')],
      [first('exif:GPSLongitude'), first('exif:GPSLongitudeRef')],
    ),
  };
}

/** By which a sidecar knows that a label is still only the copy of its photo's: `rating:1f3a9c0e`. */
export const copyMark = (label: LabelName, value: Labels[LabelName]): string =>
  `${label}:${digest(JSON.stringify(typeof value === 'string' ? decoded(value) : (value ?? null))).slice(0, 8)}`;

export const copyMarksIn = (xmp: Xmp): string[] => xmp.get('tintype:Copied')?.[0]?.split(/\s+/) ?? [];

/** Without the mere copies, so that the photo still speaks for itself when a program such as Lightroom saves into it. */
export function labelsInSidecar(xmp: Xmp): Labels {
  const [labels, marks] = [labelsInXmp(xmp), copyMarksIn(xmp)];
  if (marks.length === 0) return labels;
  return pickLabels(
    labels,
    labelNames.filter((label) => !marks.includes(copyMark(label, labels[label]))),
  );
}

function propertiesOfRating(rating: number, xmp: Xmp): Properties {
  const stars = Math.max(rating, 0);
  const wasRejected = xmp.get('digiKam:PickLabel')?.[0] === digiKamRejected;
  return {
    'xmp:Rating': String(rating),
    'acdsee:rating': xmp.has('acdsee:rating') ? String(stars) : undefined,
    'MicrosoftPhoto:Rating': xmp.has('MicrosoftPhoto:Rating') ? String(windowsPercents[stars]) : undefined,
    'xmpDM:pick': rating !== rejected && xmp.get('xmpDM:pick')?.[0] === lightroomRejected ? '0' : undefined,
    'digiKam:PickLabel': rating === rejected ? digiKamRejected : wasRejected ? '0' : undefined,
  };
}

/** One of darktable's colours replaces only the one that shows. Any other label would be hidden by those left. */
function darktableColoursFor(label: string, xmp: Xmp): string[] | null | undefined {
  const shown = labelIn(xmp);
  if (!labelColours.some((colour) => colour === label)) return label && label === shown ? undefined : null;
  if (!xmp.has('darktable:colorlabels') && !xmp.has('darktable:xmp_version')) return undefined;
  const kept = [label, ...coloursOfDarktable(xmp).filter((colour) => colour !== shown)];
  return [...new Set(kept)].map((colour) => String(labelColours.findIndex((one) => one === colour)));
}

function propertiesOfLabel(label: string, xmp: Xmp): Properties {
  const ofDigiKam = digiKamColours.indexOf(label);
  const ofDarktable = darktableColoursFor(label, xmp);
  const standard = ofDigiKam < 0 ? label : capitalised(label);
  return {
    // darktable reads its own list only where there is no xmp:Label.
    'xmp:Label': ofDarktable && ofDarktable.length > 1 ? null : standard,
    'digiKam:ColorLabel': xmp.has('digiKam:ColorLabel') ? String(Math.max(ofDigiKam, 0)) : undefined,
    'darktable:colorlabels': ofDarktable,
  };
}

/** A copy that says something else is a text in its own right, and stays. Immich shows ImageDescription whatever it says. */
function propertiesOfText(label: 'title' | 'caption', text: string, xmp: Xmp): Properties {
  const [standard, ...copies] = propertiesByLabel[label];
  const isCopy = (name: (typeof copies)[number]): boolean =>
    xmp.has(name) && (name === 'tiff:ImageDescription' || xmp.get(name)?.[0] === xmp.get(standard)?.[0]);
  return Object.fromEntries([standard, ...copies.filter(isCopy)].map((name) => [name, decoded(text)]));
}

/** What makes a packet that now holds `xmp` say these labels. Text that could only be guessed at is left out. */
export function propertiesOf(labels: Labels, xmp: Xmp = new Map()): Properties {
  const { rating, tags, tagPaths = [], title, caption, label, people, favourite, location } = labels;
  const inRegions = [...(xmp.get('mwg-rs:Regions') ?? []), ...(xmp.get('MP:RegionInfo') ?? [])];
  const others = people?.filter(
    (name) => !inRegions.includes(name) || xmp.get('Iptc4xmpExt:PersonInImage')?.includes(name),
  );
  const [latitude, longitude] = location ? xmpCoordinates(location) : [];
  return {
    ...(rating !== undefined && propertiesOfRating(rating, xmp)),
    ...(tags && propertiesOfTags({ tags, tagPaths }, xmp)),
    ...(title !== undefined && !needsCodePage(title) && propertiesOfText('title', title, xmp)),
    ...(caption !== undefined && !needsCodePage(caption) && propertiesOfText('caption', caption, xmp)),
    ...(label !== undefined && propertiesOfLabel(label, xmp)),
    ...(others?.length && { 'Iptc4xmpExt:PersonInImage': others }),
    ...(favourite !== undefined && { 'tintype:Favourite': favourite ? 'True' : 'False' }),
    ...(location && {
      'exif:GPSLatitude': latitude,
      'exif:GPSLongitude': longitude,
      'exif:GPSLatitudeRef': null,
      'exif:GPSLongitudeRef': null,
    }),
  };
}
