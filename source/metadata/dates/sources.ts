// A photo's date, and where it came from.
export type DateSource =
  'sidecar' | 'exif' | 'xmp' | 'iptc' | 'video' | 'takeout' | 'name' | 'folder' | 'file';
export type Precision = 'day' | 'month' | 'year';

export interface Taken {
  /** The wall-clock time where the photo was taken: `2024-08-14T17:02:55`. It sorts as text. */
  taken: string;
  /** `+02:00` */
  offset: string | null;
  dateSource: DateSource;
  /** Only where the time of day is unknown. */
  precision?: Precision;
  /** The fraction of its second, which orders a burst. */
  subsecond?: number;
  /** For a guess: the year, month or day that its folder suggests. A file's time that lies within it stands. */
  suggested?: Pick<Taken, 'taken' | 'offset' | 'precision'>;
  /** For a date that is known in UTC: what gave it its zone. */
  zoneSource?: 'name' | 'location' | 'file' | 'neighbours' | 'machine';
}

/** A guess is marked `~`, and is never written where it would pass for a known date. */
export const isGuess = ({ dateSource }: Pick<Taken, 'dateSource'>): boolean =>
  dateSource === 'file' || dateSource === 'folder';

export const dateSourceText: Record<DateSource, string> = {
  sidecar: 'from its sidecar',
  exif: 'from EXIF',
  xmp: 'from XMP',
  iptc: 'from IPTC',
  video: "from the clip's header",
  takeout: 'from Google Takeout',
  name: 'from its name',
  folder: "a guess, from its folder's name",
  file: "a guess, from the file's time",
};
