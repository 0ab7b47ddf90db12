// Tags, and the trees that some of them hang in.
import { uniqueBy } from '../../system/collections.js';
import { nameKey } from '../../system/files/names.js';

export interface Tags {
  tags: readonly string[];
  /** Each tag that has parents, from the root down: `Places|France|Lille`. */
  tagPaths: readonly string[];
}

export const tagKey = (tag: string): string => nameKey(tag.trim());

export const allTagsOf = (sources: readonly Partial<Tags>[]): Tags => ({
  tags: uniqueBy(
    sources.flatMap(({ tags = [] }) => tags),
    tagKey,
  ),
  tagPaths: uniqueBy(
    sources.flatMap(({ tagPaths = [] }) => tagPaths),
    tagKey,
  ),
});

/** What the last of these may be called: `France`, `Places|France` or `Places/France`. */
const namesOfLast = (parts: readonly string[]): string[] => [
  parts.at(-1) ?? '',
  parts.join('|'),
  parts.join('/'),
];

/** All that a path answers to. */
export const namesInPath = (path: string): string[] =>
  path.split('|').flatMap((_, at, parts) => namesOfLast(parts.slice(0, at + 1)));

/**
 * A plain name goes wherever it stands, and a path only from its own place in the tree. A parent is taken out of its
 * paths, or other programs would bring it back. Its children stay.
 */
export function withoutTags({ tags, tagPaths }: Tags, names: readonly string[]): Tags {
  const named = new Set(names.map(tagKey));
  const held = new Set(tags.map(tagKey));
  const goes = (_: string, at: number, parts: readonly string[]): boolean =>
    namesOfLast(parts.slice(0, at + 1)).some((name) => named.has(tagKey(name)));
  const shortened = (path: string): string => {
    const all = path.split('|');
    const parts = all.filter((part, at) => !goes(part, at, all));
    // With its leaf gone, a path ends at the nearest parent that is a tag in its own right.
    const end = goes(path, all.length - 1, all)
      ? parts.findLastIndex((part) => held.has(tagKey(part))) + 1
      : parts.length;
    return parts.slice(0, end).join('|');
  };
  const paths = tagPaths.map(shortened);
  const cut = new Set(tagPaths.flatMap((path) => path.split('|').filter(goes)).map(tagKey));
  for (const part of paths.flatMap((path) => path.split('|'))) cut.delete(tagKey(part));
  const stays = (tag: string): boolean => !named.has(tagKey(tag)) && !cut.has(tagKey(tag));
  return allTagsOf([
    {
      tags: tags.flatMap((tag) => (stays(tag) && (tagPaths.includes(tag) ? shortened(tag) : tag)) || []),
      tagPaths: paths.filter((path) => path.includes('|')),
    },
  ]);
}

/** Programs keep notes of their own among the tags. */
export const isInternal = (path: string): boolean => /^(darktable|_Digikam_Internal_Tags_)\|/.test(path);

/** For showing. darktable also lists each word of its notes as a plain tag. */
export function withoutInternal({ tags, tagPaths }: Tags): Tags {
  const paths = tagPaths.filter((path) => !isInternal(path));
  const isIn = (some: readonly string[], tag: string): boolean =>
    some.some((path) => path.split('|').includes(tag));
  return { tags: tags.filter((tag) => isIn(paths, tag) || !isIn(tagPaths, tag)), tagPaths: paths };
}
