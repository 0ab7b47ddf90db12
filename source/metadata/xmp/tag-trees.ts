// Beside dc:subject, programs keep each tag with the tags above it, and read that list in place of the plain one.
import { hasStrayBytes, nameToBytes } from '../../system/files/names.js';
import { decoded, needsCodePage, undecoded } from '../../system/text/code-page.js';
import { type Tags, allTagsOf, isInternal, tagKey } from '../facts/tags.js';
import type { Xmp } from './read.js';
import type { Properties } from './write.js';

/**
 * darktable, digiKam and Immich all read the first, so it is always written. The others are only kept in step:
 * darktable leaves them as they are, so a tag that was removed there would live on in them.
 */
const trees = [
  ['lr:hierarchicalSubject', '|'],
  ['mediapro:CatalogSets', '|'],
  ['digiKam:TagsList', '/'],
  ['MicrosoftPhoto:LastKeywordXMP', '/'],
] as const;

export const tagProperties = ['dc:subject', ...trees.map(([name]) => name), 'tintype:UndecodedTags'] as const;

/** `Work | Play` is one name, where the plain list has it too. */
const isPhrase = (tag: string): boolean => tag.includes(' | ');

export function tagsInXmp(xmp: Xmp): Partial<Tags> {
  if (!tagProperties.some((name) => xmp.has(name))) return {};
  const tags = [...(xmp.get('dc:subject') ?? [])];
  const known = new Set(tags.map(tagKey));
  const tagPaths: string[] = [];
  // A slash may be part of a name. Another list tells, since it has the same tag.
  const withSlashes = new Set([...known].map((tag) => (isPhrase(tag) ? tag.replaceAll('|', '/') : tag)));
  for (const [name, separator] of trees) {
    for (const item of xmp.get(name) ?? []) {
      if (separator === '/' ? withSlashes.has(tagKey(item)) : isPhrase(item) && known.has(tagKey(item)))
        continue;
      const parts = item.split(separator).flatMap((part) => part.trim() || []);
      const [path, leaf] = [parts.join('|'), parts.at(-1)];
      withSlashes.add(tagKey(parts.join('/')));
      if (parts.length > 1) tagPaths.push(path);
      if (leaf && !isInternal(path) && !known.has(tagKey(path)) && !known.has(tagKey(leaf))) tags.push(leaf);
      if (leaf) known.add(tagKey(leaf));
    }
  }
  for (const hex of xmp.get('tintype:UndecodedTags') ?? []) tags.push(undecoded(Buffer.from(hex, 'hex')));
  return { tags: [...new Set(tags)].filter(Boolean), tagPaths: allTagsOf([{ tagPaths }]).tagPaths };
}

/** A tag whose code page is unknown is kept as its bytes, until the setting names it. */
export function propertiesOfTags({ tags: all, tagPaths }: Tags, xmp: Xmp): Properties {
  const tags = [...new Set(all.filter((tag) => !needsCodePage(tag)).map(decoded))];
  const waiting = all.filter((tag) => hasStrayBytes(tag) && needsCodePage(tag));
  const inPaths = new Set(tagPaths.flatMap((path) => [path, ...path.split('|')]).map(tagKey));
  const properties: Properties = {
    'dc:subject': tags,
    'tintype:UndecodedTags':
      waiting.length > 0 ? waiting.map((tag) => nameToBytes(tag).toString('hex')) : null,
  };
  for (const [name, separator] of trees.filter(([name], at) => at === 0 || xmp.has(name))) {
    const before = xmp.get(name) ?? [];
    const roots = tags.filter(
      (tag) => !inPaths.has(tagKey(tag)) || (before.includes(tag) && !tagPaths.includes(tag)),
    );
    const items = new Set([...tagPaths, ...roots].map((path) => path.replaceAll('|', separator)));
    properties[name] = [...new Set([...before.filter((item) => items.has(item)), ...items])];
  }
  return properties;
}
