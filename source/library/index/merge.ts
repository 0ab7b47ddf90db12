// Puts the rows of many tables in the order taken. Each table is in order already, so they need only be merged.
import { compareNames } from '../../system/files/names.js';
import type { Steps } from '../../system/steps.js';
import { heedZones, minutesIn } from '../order.js';
import { inFolder } from '../scan/listing.js';
import type { Rows } from './rows.js';
import type { FolderTable } from './table.js';

/** The rows of some tables, numbered straight through. The tables are in the order of their paths. */
export interface Numbering {
  tables: readonly FolderTable[];
  /** The number of each table's first row; and at the end, how many rows there are. */
  starts: Uint32Array;
  /** For each number, which table it is in. */
  tableOf: Uint32Array;
}

/** Equal for paths that natural order can't tell apart until their ends. */
const naturalKey = (path: string): string => path.toLowerCase().replace(/\d+/g, (digits) => `${+digits}`);

export function* numberRows(unsorted: Iterable<FolderTable>): Steps<Numbering> {
  const tables = [...unsorted].sort((a, b) => compareNames(inFolder(a.folder, ''), inFolder(b.folder, '')));
  yield;
  const starts = new Uint32Array(tables.length + 1);
  tables.forEach(({ length }, table) => (starts[table + 1] = (starts[table] ?? 0) + length));
  const tableOf = new Uint32Array(starts.at(-1) ?? 0);
  tables.forEach((_, table) => tableOf.fill(table, starts[table], starts[table + 1]));
  return { tables, starts, tableOf };
}

export function pathOf({ tables, starts, tableOf }: Numbering, photo: number): string {
  const at = tableOf[photo] ?? 0;
  return inFolder(tables[at]?.folder ?? '', tables[at]?.names()[photo - (starts[at] ?? 0)] ?? '');
}

/** For each table, the last whose folder lies below its own, and whose paths may therefore fall among its own. */
function lastTablesBelow(tables: readonly FolderTable[]): Uint32Array {
  const keys = tables.map(({ folder }) => naturalKey(inFolder(folder, '')));
  return Uint32Array.from(keys, (key, table) => {
    let last = table;
    while (keys[last + 1]?.startsWith(key)) last++;
    return last;
  });
}

type Comparison = (a: number, b: number) => boolean;

function mergeTwo(from: Uint32Array, into: Uint32Array, ends: number[], isAfter: Comparison): void {
  const [start = 0, middle = 0, end = middle] = ends;
  let [left, right, at] = [start, middle, start];
  while (left < middle && right < end) {
    into[at++] = from[isAfter(from[left] ?? 0, from[right] ?? 0) ? right++ : left++] ?? 0;
  }
  into.set(left < middle ? from.subarray(left, middle) : from.subarray(right, end), at);
}

/** `bounds` holds where each run starts, and where the last ends. */
function* mergeRuns(runs: Uint32Array, firstBounds: number[], isAfter: Comparison): Steps<Uint32Array> {
  let [from, into]: [Uint32Array, Uint32Array] = [runs, new Uint32Array(runs.length)];
  for (let bounds = firstBounds; bounds.length > 2; [from, into] = [into, from]) {
    for (let run = 0; run < bounds.length - 1; run += 2) {
      mergeTwo(from, into, bounds.slice(run, run + 3), isAfter);
      yield;
    }
    bounds = bounds.filter((_, at, { length }) => at % 2 === 0 || at === length - 1);
  }
  return from;
}

/** The numbers of the chosen rows, in the order that `inOrderTaken` gives their photos. */
export function* orderRows(numbering: Numbering, rowsOf: (table: FolderTable) => Rows): Steps<Uint32Array> {
  const { tables, starts, tableOf } = numbering;
  const [seconds, zones] = [new Float64Array(tableOf.length), new Float32Array(tableOf.length)];
  const chosen = new Uint32Array(tableOf.length);
  const bounds = [0];
  let count = 0;
  for (const [at, table] of tables.entries()) {
    const [start, rows] = [starts[at] ?? 0, rowsOf(table)];
    const [minutes, byRow] = [table.values('zone').map(minutesIn), table.valuesByRow('zone')];
    seconds.set(table.clocks(), start);
    for (let row = 0; rows && row < table.length; row++) {
      if (rows === true || rows[row]) chosen[count++] = start + row;
      zones[start + row] = minutes[byRow.length > 0 ? (byRow[row] ?? 0) : 0] ?? NaN;
    }
    bounds.push(count);
    yield;
  }
  const lastBelow = lastTablesBelow(tables);
  // `a` is always from an earlier table than `b`.
  const isAfter: Comparison = (a, b) => {
    const gap = (seconds[a] ?? 0) - (seconds[b] ?? 0);
    if (gap !== 0 || (tableOf[b] ?? 0) > (lastBelow[tableOf[a] ?? 0] ?? 0)) return gap > 0;
    return compareNames(pathOf(numbering, a), pathOf(numbering, b)) > 0;
  };
  const order = yield* mergeRuns(chosen.subarray(0, count), bounds, isAfter);
  yield* heedZones(order, {
    seconds: (photo) => seconds[photo] ?? 0,
    zone: (photo) => zones[photo] ?? NaN,
    folder: (photo) => tableOf[photo] ?? 0,
  });
  return order;
}
