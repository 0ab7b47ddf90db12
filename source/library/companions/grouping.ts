// Decides which files of a folder are one photo. docs/formats.md gives the rules in words.
import { zoneBetween } from '../../metadata/dates/in-names.js';
import { type Taken, isGuess } from '../../metadata/dates/sources.js';
import { takenOf } from '../../metadata/dates/taken.js';
import { millisecondsOf } from '../../metadata/dates/wall-clock.js';
import { type Format, formatNames, formatOfName, kindOf } from '../../metadata/formats.js';
import type { Reading } from '../../metadata/read.js';
import { compareText, nameKey, splitExtension } from '../../system/files/names.js';
import { type FileRecord, isSidecarName } from '../scan/records.js';

export type Readable = FileRecord & { reading: Reading };

export interface FileGroup {
  /** The file that shows the photo: its ordinary picture where it has one. */
  lead: Readable;
  /** The RAW beside a JPEG, a Live Photo's clip. */
  others: FileRecord[];
}

const isReadable = (record: FileRecord): record is Readable => record.reading !== undefined;

export const stemKey = (name: string): string => nameKey(splitExtension(name)[0]);

/** What cameras and phones save side by side. A PNG or TIFF of the same name is somebody's work, and stays apart. */
function canAccompany(lead: Format, other: Format): boolean {
  const isFromCamera = (format: Format): boolean =>
    ['jpeg', 'heic'].includes(format) || kindOf(format) === 'raw';
  return isFromCamera(lead) && (isFromCamera(other) || ['mp4', 'mov'].includes(other));
}

const moments = 10_000;
/** In seconds. A Live Photo's is about three. */
const longestLiveClip = 10;

function takenTogether(first: Readable, second: Readable): boolean {
  const dateOf = ({ name, reading, time }: Readable) =>
    takenOf({ name, reading, fileTime: time, sidecars: [] });
  const [a, b] = [dateOf(first), dateOf(second)];
  const { format, moment, seconds = 0, captured } = second.reading;
  const near = (x: number, y: number): boolean => Math.abs(x - y) <= moments + seconds * 1000;
  const sameTime = near(millisecondsOf(a.taken), millisecondsOf(b.taken));
  const isUndated = (date: Taken): boolean =>
    isGuess(date) || (date.dateSource === 'name' && Boolean(date.precision));
  const isClip = kindOf(format) === 'clip';
  if (isClip && seconds > longestLiveClip) return false;
  if (isUndated(a) || isUndated(b)) {
    // Files that were merely copied together are not one photo. But some apps strip a Live Photo's clip of its date.
    const timeOf = ({ reading, time }: Readable): number => reading.fileTime ?? time;
    return isClip && isUndated(b) && (sameTime || near(timeOf(first), timeOf(second)));
  }
  if (sameTime || moment === undefined || captured) return sameTime;
  // A clip dated in UTC is apart from its picture by the zone, which neither need name.
  const zone = zoneBetween(a.taken, moment);
  return zone !== undefined && near(millisecondsOf(a.taken), moment + zone * 60_000);
}

function groupsAmong(namesakes: FileRecord[]): FileGroup[] {
  const rank = ({ reading }: Readable): number => formatNames.indexOf(reading.format);
  const groups: FileGroup[] = [];
  for (const file of namesakes
    .filter(isReadable)
    .sort((a, b) => rank(a) - rank(b) || compareText(a.name, b.name))) {
    const group = groups.find(
      ({ lead, others }) =>
        canAccompany(lead.reading.format, file.reading.format) &&
        ![lead, ...others].some(({ reading }) => reading?.format === file.reading.format) &&
        takenTogether(lead, file),
    );
    if (group) group.others.push(file);
    else groups.push({ lead: file, others: [] });
  }
  // A RAW file that can't be read here may be good in another program, and must not be left behind.
  const unreadRaw = ({ name, problem }: FileRecord): boolean =>
    !!problem && kindOf(formatOfName(name) ?? 'jpeg') === 'raw';
  groups
    .find(({ lead }) => canAccompany(lead.reading.format, 'dng'))
    ?.others.push(...namesakes.filter(unreadRaw));
  return groups;
}

/** The clip of a Pixel's motion photo, GoPro's and DJI's small copies of a clip, and a Live Photo's from iCloud. */
const extraClip = /(?:\.mp(?:~\d+)?|\.lr[vf]|_hevc\.mov)$/i;

export const isExtraClipName = (name: string): boolean => extraClip.test(name);

/** `PXL_1.MP` is for `PXL_1.MP.jpg`, and `GL010001.LRV` for `GX010001.MP4`. */
function ownerOfExtra(extra: FileRecord, groups: Map<string, FileGroup[]>): FileGroup | undefined {
  const { name } = extra;
  // People name films so too.
  const fits = (lead: Readable): boolean =>
    !/\.mov$/i.test(name) || (isReadable(extra) && takenTogether(lead, extra));
  const [key, stem] = [nameKey(name), nameKey(name).replace(extraClip, '')];
  const isSmallCopy = /\.lr[vf]$/.test(key);
  const stems = isSmallCopy
    ? [stem, ...['gx', 'gh'].map((start) => stem.replace(/^gl(?=\w\w\d{4})/, start))]
    : [key, key.replace(/(\(\d+\))(\.\w+)$/, '$2$1'), stem];
  return stems
    .flatMap((one) => groups.get(one) ?? [])
    .find(({ lead }) => (kindOf(lead.reading.format) === 'clip') === isSmallCopy && fits(lead));
}

/** The photos in a folder, by the stem that their files share. Sidecars are attached afterwards. */
export function groupsByStem(records: readonly FileRecord[]): Map<string, FileGroup[]> {
  const namesakes = new Map<string, FileRecord[]>();
  const extras: FileRecord[] = [];
  for (const record of records) {
    if (isExtraClipName(record.name)) extras.push(record);
    else if (record.reading ?? (record.problem && !isSidecarName(record.name))) {
      const stem = stemKey(record.name);
      const known = namesakes.get(stem);
      if (known) known.push(record);
      else namesakes.set(stem, [record]);
    }
  }
  const groups = new Map<string, FileGroup[]>();
  for (const [stem, files] of namesakes) {
    const only = files.length === 1 ? files[0] : undefined;
    groups.set(stem, only && isReadable(only) ? [{ lead: only, others: [] }] : groupsAmong(files));
  }
  const owners = extras.map((extra) => ownerOfExtra(extra, groups));
  for (const [at, extra] of extras.entries()) {
    const stem = stemKey(extra.name);
    if (owners[at]) owners[at].others.push(extra);
    else if (isReadable(extra)) groups.set(stem, [...(groups.get(stem) ?? []), { lead: extra, others: [] }]);
  }
  return groups;
}
