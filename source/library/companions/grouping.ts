// Decides which files of a folder are one photo.
import { zoneBetween } from '../../metadata/dates/in-names.js';
import { millisecondsOf } from '../../metadata/dates/wall-clock.js';
import { takenOf } from '../../metadata/facts/merge.js';
import { formatNames, formatOfName, kindOf } from '../../metadata/formats.js';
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

const moments = 10_000;

function takenTogether(first: Readable, second: Readable): boolean {
  const dateOf = ({ name, reading, time }: Readable) =>
    takenOf({ name, reading, fileTime: time, sidecars: [] });
  const [a, b] = [dateOf(first), dateOf(second)];
  const { moment, seconds = 0, captured } = second.reading;
  const near = (x: number, y: number): boolean => Math.abs(x - y) <= moments + Math.min(seconds, 10) * 1000;
  const sameTime = near(millisecondsOf(a.taken), millisecondsOf(b.taken));
  if (a.dateSource === 'file' || b.dateSource === 'file') {
    // Two undated pictures that were merely copied together are not one photo.
    const timeOf = ({ reading, time }: Readable): number => reading.fileTime ?? time;
    const differ = kindOf(first.reading.format) !== kindOf(second.reading.format);
    return differ && (sameTime || near(timeOf(first), timeOf(second)));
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
        ![lead, ...others].some(({ reading }) => reading?.format === file.reading.format) &&
        takenTogether(lead, file),
    );
    if (group) group.others.push(file);
    else groups.push({ lead: file, others: [] });
  }
  // A RAW file that can't be read here may be good in another program, and must not be left behind.
  const unreadRaw = ({ name, problem }: FileRecord): boolean =>
    !!problem && kindOf(formatOfName(name) ?? 'jpeg') === 'raw';
  groups[0]?.others.push(...namesakes.filter(unreadRaw));
  return groups;
}

/** The photos in a folder, by the stem that their files share. Sidecars are attached afterwards. */
export function groupsByStem(records: readonly FileRecord[]): Map<string, FileGroup[]> {
  const namesakes = new Map<string, FileRecord[]>();
  for (const record of records) {
    if (!record.reading && (!record.problem || isSidecarName(record.name))) continue;
    const stem = stemKey(record.name);
    const known = namesakes.get(stem);
    if (known) known.push(record);
    else namesakes.set(stem, [record]);
  }
  const groups = new Map<string, FileGroup[]>();
  for (const [stem, files] of namesakes) {
    const only = files.length === 1 ? files[0] : undefined;
    groups.set(stem, only && isReadable(only) ? [{ lead: only, others: [] }] : groupsAmong(files));
  }
  return groups;
}
