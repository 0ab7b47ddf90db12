// The date that a folder's name, or that of one above it, suggests for the photos in it.
import { sep } from 'node:path';
import { dateSpelledIn } from './in-names.js';
import { dateInWords } from './in-words.js';
import { monthNamed } from './months.js';
import { type WallClock, wallClock } from './wall-clock.js';

/** How many folders with words for names are looked at, from the photo's own upwards. */
const reach = 4;

const holdingWord = (words: string): RegExp => new RegExp(`(?<![a-z])(?:${words})(?![a-z])`, 'i');

const backups = 'back-?ups?|bak|snapshots?|sicherung|sauvegarde';
const isBackup = holdingWord(backups);
/** A date beside these words is when the files were handled. */
const isChore = holdingWord(
  `${backups}|takeout|(?:export|import|download|upload|dump|sync)(?:s|ed)?|scanned|recovered|restored|tmp|temp|tintype`,
);
/** What lies above these is the layout of a disk, and no album. */
const isSystemFolder = /^(?:home|users|tmp|temp|desktop|downloads|(?:my )?documents|my pictures)$/i;
/** A card is mounted under its serial number. */
const isVolume = /^[\dA-F]{4}-[\dA-F]{4}$/;

const partsOf = ({ taken }: WallClock): number[] => taken.slice(0, 10).split('-').map(Number);

/** What one folder's name says by itself, to the day at best. */
function dateInFolderName(name: string): WallClock | undefined {
  if (isChore.test(name) || isVolume.test(name)) return undefined;
  const date = dateSpelledIn(name) ?? dateInWords(name, true);
  return date && !date.precision ? wallClock(partsOf(date)) : date;
}

/** `07`, `07 July`, `July`, `14 July` or `07-14 Party`, below a year. In `07 Party`, the number may be only a count. */
function monthBelow(year: number, name: string): WallClock | undefined {
  const [, first, second] = /^(\d\d?)(?:$|[-_.](\d\d)(?!\d))/.exec(name) ?? [];
  if (first) return wallClock([year, Number(first), ...(second ? [Number(second)] : [])]);
  const [, before, word = '', after] =
    /^(?:(\d\d?)[-_. ]*)?([a-zà-ÿ]+)(?:[-_. ]*(\d\d?)(?!\d))?/i.exec(name.normalize()) ?? [];
  const month = monthNamed(word);
  if (!month) return undefined;
  const day = after ?? (Number(before) === month ? undefined : before);
  return (day ? wallClock([year, month, Number(day)]) : undefined) ?? wallClock([year, month]);
}

function narrowedBy(date: WallClock, name: string): WallClock | undefined {
  const [year = 0, month] = partsOf(date);
  if (date.precision === 'year') return monthBelow(year, name);
  const [, day] = /^(\d\d?$|\d\d(?= ))/.exec(name) ?? [];
  return date.precision === 'month' && day ? wallClock([year, month, Number(day)]) : undefined;
}

/** Backup programs name each run for its day or its moment, and nothing else. */
function isSnapshot(name: string, parent: string): boolean {
  const date = /[a-z]{2}/i.test(name) ? undefined : dateSpelledIn(name);
  return date !== undefined && (!date.precision || isBackup.test(parent));
}

/** It goes by the path alone, so that a photo has one date whichever folder is opened as the library. */
export function dateOfFolder(folder: string): WallClock | undefined {
  const names = folder.split(sep);
  for (let at = names.length - 1, seen = 0; at >= 0 && seen < reach; at--) {
    const name = names[at] ?? '';
    if (isSystemFolder.test(name)) return undefined;
    let date = dateInFolderName(name);
    if (!date) {
      if (!/^\d\d?$/.test(name)) seen++;
      continue;
    }
    if (seen > 0 && isSnapshot(name, names[at - 1] ?? '')) return undefined;
    for (const below of names.slice(at + 1)) {
      const narrower = narrowedBy(date, below);
      if (!narrower) break;
      date = narrower;
    }
    return date;
  }
  return undefined;
}
