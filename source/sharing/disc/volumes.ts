// How much a disc holds, and which photos go on which.

export const discModes = ['archive', 'copy'] as const;
export const discMedia = ['cd', 'dvd', 'bd'] as const;
export type Medium = (typeof discMedia)[number];

export const sectorBytes = 2048;

/** The smallest of each common single-layer kind: an 80-minute CD, a DVD+R, and a Blu-ray with spare sectors. */
export const capacities: Record<Medium, number> = {
  cd: 359_844 * sectorBytes,
  dvd: 2_295_104 * sectorBytes,
  bd: 11_826_176 * sectorBytes,
};

/** For the descriptors, the padding at the end, and the gallery's styles and its 256 folders of pictures. */
export const volumeOverhead = 4_000_000;

/** A file takes whole sectors, a record in each of two directory trees, and a checksum. */
export const spaceFor = (bytes: number): number => Math.ceil(bytes / sectorBytes) * sectorBytes + 1024;

export interface DiscItem {
  space: number;
  /** The folders that it needs. Each takes room once on a volume. */
  folders: readonly string[];
}

/** For a folder's directories, its three pages, and its cards on the pages above it. */
export const folderSpace = 64_000;

export const spaceForAll = (items: readonly DiscItem[]): number =>
  items.reduce((sum, { space }) => sum + space, volumeOverhead) +
  folderSpace * new Set(items.flatMap(({ folders }) => folders)).size;

/** Fills one volume after another, keeping the order. Each item must fit on an empty one. */
export function splitIntoVolumes<Item extends DiscItem>(items: readonly Item[], room: number): Item[][] {
  const volumes: Item[][] = [];
  let [free, folders] = [-1, new Set<string>()];
  const cost = (item: Item): number =>
    item.space + folderSpace * item.folders.filter((each) => !folders.has(each)).length;
  for (const item of items) {
    if (cost(item) > free) {
      volumes.push([]);
      [free, folders] = [room, new Set()];
    }
    volumes.at(-1)?.push(item);
    free -= cost(item);
    for (const folder of item.folders) folders.add(folder);
  }
  return volumes;
}
