// A page carries a digest of itself, by which a rebuild knows that nobody has changed it.
import { readFileSync } from 'node:fs';
import { digest, entryAt } from '../../../system/files/files.js';
import { onDisk } from '../../../system/files/names.js';

/** Marks a page as tintype's. */
export const generatorTag = '<meta name="generator" content="tintype">';

const sealTag = (seal: string): string => `<meta name="tintype-seal" content="1 ${seal}">`;
const sealPattern = /<meta name="tintype-seal" content="1 (\w+)">/;

export const sealedPage = (page: string): string =>
  page.replace(generatorTag, generatorTag + sealTag(digest(page)));

export const withoutSeal = (page: string): string => page.replace(sealPattern, '');

/** `unsealed` is a page of release 1, which may or may not have been changed. */
export type PageState = 'missing' | 'own' | 'changed' | 'unsealed' | 'foreign';

/** Pages have ordinary names, so one of that name may be someone's own. */
export function pageStateAt(path: string): PageState {
  const entry = entryAt(path);
  if (!entry) return 'missing';
  const page = entry.isFile() ? readFileSync(onDisk(path), 'utf8') : '';
  if (page.includes('tintype-seal'))
    return sealPattern.exec(page)?.[1] === digest(withoutSeal(page)) ? 'own' : 'changed';
  return page.includes(generatorTag) ? 'unsealed' : 'foreign';
}
