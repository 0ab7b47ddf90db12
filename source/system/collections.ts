/** `Map.groupBy`, which Node 20 lacks. */
export function groupedBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The first item with each key. */
export const uniqueBy = <Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): Item[] =>
  [...groupedBy(items, keyOf).values()].flatMap((group) => group.slice(0, 1));

/** Does the work once for each key. */
export function remembering<Key, Result>(work: (key: Key) => Result): (key: Key) => Result {
  const known = new Map<Key, Result>();
  return (key) => {
    if (!known.has(key)) known.set(key, work(key));
    return known.get(key) as Result;
  };
}

/** The same, for the keys that were asked for most recently. */
export function rememberingLast<Key, Result>(most: number, work: (key: Key) => Result): (key: Key) => Result {
  const known = new Map<Key, Result>();
  let newest: Key | undefined;
  return (key) => {
    const result = known.has(key) ? (known.get(key) as Result) : work(key);
    if (key === newest && known.has(key)) return result;
    known.delete(key);
    known.set((newest = key), result);
    if (known.size > most) known.delete(known.keys().next().value as Key);
    return result;
  };
}
