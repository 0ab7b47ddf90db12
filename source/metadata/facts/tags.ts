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

/** A parent is taken out of its paths, or other programs would bring it back. Its children stay. */
export function withoutTags({ tags, tagPaths }: Tags, names: readonly string[]): Tags {
  const going = new Set(names.map(tagKey));
  for (const parts of tagPaths.map((path) => path.split('|'))) {
    for (const [at, part] of parts.entries())
      if (namesOfLast(parts.slice(0, at + 1)).some((name) => going.has(tagKey(name))))
        going.add(tagKey(part));
  }
  const stays = (name: string): boolean => !going.has(tagKey(name));
  const held = new Set(tags.map(tagKey));
  const shortened = (path: string): string => {
    const parts = path.split('|').filter(stays);
    // With its leaf gone, a path ends at the nearest parent that is a tag in its own right.
    const end = stays(path.slice(path.lastIndexOf('|') + 1))
      ? parts.length
      : parts.findLastIndex((part) => held.has(tagKey(part))) + 1;
    return parts.slice(0, end).join('|');
  };
  return allTagsOf([
    {
      tags: tags.flatMap((tag) => (stays(tag) && (tagPaths.includes(tag) ? shortened(tag) : tag)) || []),
      tagPaths: tagPaths.map(shortened).filter((path) => path.includes('|')),
    },
  ]);
}
