// Beside dc:subject, programs keep each tag with the tags above it, and read that list in place of the plain one.
import type { Element } from '@xmldom/xmldom';
import { nameKey } from '../../system/files/names.js';
import { namespaces } from './read.js';

const trees = [
  { namespace: 'http://ns.adobe.com/lightroom/1.0/', name: 'hierarchicalSubject', separator: '|' },
  { namespace: 'http://www.digikam.org/ns/1.0/', name: 'TagsList', separator: '/' },
  { namespace: 'http://ns.microsoft.com/photo/1.0/', name: 'LastKeywordXMP', separator: '/' },
  { namespace: 'http://ns.iview-multimedia.com/mediapro/1.0/', name: 'CatalogSets', separator: '|' },
];

const itemsIn = (property: Element): Element[] => [...property.getElementsByTagNameNS(namespaces.rdf, 'li')];

const keyOf = (text: string | null): string => nameKey((text ?? '').trim());

/** Before dc:subject becomes `tags`: drops from those lists what it is losing, and adds what it is gaining. */
export function retagTrees(root: Element, tags: readonly string[]): void {
  const plain = [...root.getElementsByTagNameNS(namespaces.dc, 'subject')].flatMap(itemsIn);
  const before = plain.map(({ textContent }) => keyOf(textContent));
  const going = before.filter((key) => !tags.map(keyOf).includes(key));
  const coming = tags.filter((tag) => !before.includes(keyOf(tag)));
  for (const { namespace, name, separator } of trees) {
    const endsIn = ({ textContent }: Element, key: string): boolean =>
      (separator + keyOf(textContent)).endsWith(separator + key);
    for (const tree of [...root.getElementsByTagNameNS(namespace, name)]) {
      const [list] = ['Bag', 'Seq'].flatMap((kind) => [...tree.getElementsByTagNameNS(namespaces.rdf, kind)]);
      if (!list?.ownerDocument) continue;
      for (const item of itemsIn(list))
        if (going.some((key) => endsIn(item, key))) item.parentNode?.removeChild(item);
      for (const tag of coming.filter((one) => !itemsIn(list).some((item) => endsIn(item, keyOf(one)))))
        list.appendChild(list.ownerDocument.createElementNS(namespaces.rdf, 'rdf:li')).textContent = tag;
    }
  }
}
