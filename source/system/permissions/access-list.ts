// POSIX access lists, as Linux keeps them in an attribute: the number 2, then a tag, rights and an id for each entry.
import { uniqueBy } from '../collections.js';
import { readAttribute, writeAttribute } from './attributes.js';

export const who = { owner: 1, namedUser: 2, group: 4, namedGroup: 8, mask: 16, others: 32 };

export const canRead = 4;
export const canWrite = 2;
export const canEnter = 1;

export interface AccessEntry {
  tag: number;
  rights: number;
  /** Of a named user or group. */
  id?: number;
}

/** A file's own list, or the one that a folder gives to what is made in it. */
type ListKind = 'access' | 'default';

const noId = 0xffffffff;

export function readAccessList(path: string, kind: ListKind): AccessEntry[] | undefined {
  const bytes = readAttribute(path, `system.posix_acl_${kind}`);
  if (!bytes) return undefined;
  return Array.from({ length: (bytes.length - 4) >> 3 }, (_, index) => {
    const at = 4 + index * 8;
    const id = bytes.readUInt32LE(at + 4);
    return { tag: bytes.readUInt16LE(at), rights: bytes.readUInt16LE(at + 2), ...(id !== noId && { id }) };
  });
}

/** Without entries, it removes the list. Gives whether that worked. */
export function writeAccessList(path: string, kind: ListKind, entries?: readonly AccessEntry[]): boolean {
  const sorted = entries?.toSorted((a, b) => a.tag - b.tag || (a.id ?? 0) - (b.id ?? 0)) ?? [];
  const bytes = Buffer.alloc(4 + sorted.length * 8);
  bytes.writeUInt32LE(2);
  sorted.forEach(({ tag, rights, id = noId }, index) => {
    bytes.writeUInt16LE(tag, 4 + index * 8);
    bytes.writeUInt16LE(rights, 6 + index * 8);
    bytes.writeUInt32LE(id, 8 + index * 8);
  });
  return writeAttribute(path, `system.posix_acl_${kind}`, entries && bytes);
}

export const rightsOf = (entries: readonly AccessEntry[], wanted: number): number | undefined =>
  entries.find(({ tag }) => tag === wanted)?.rights;

export const isNamed = ({ id }: AccessEntry): boolean => id !== undefined;

export const entriesOfMode = (mode: number): AccessEntry[] => [
  { tag: who.owner, rights: (mode >> 6) & 7 },
  { tag: who.group, rights: (mode >> 3) & 7 },
  { tag: who.others, rights: mode & 7 },
];

/** Where a list has a mask, that is what the mode shows for the group. */
export function modeOfEntries(entries: readonly AccessEntry[]): number {
  const [owner = 0, group = 0, mask = group, others = 0] = [who.owner, who.group, who.mask, who.others].map(
    (tag) => rightsOf(entries, tag),
  );
  return (owner << 6) | (mask << 3) | others;
}

/** The rights that each entry really gives, once the mask has been applied. The mask itself is left out. */
export function effective(entries: readonly AccessEntry[]): AccessEntry[] {
  const mask = rightsOf(entries, who.mask) ?? 7;
  return entries
    .filter(({ tag }) => tag !== who.mask)
    .map((entry) =>
      [who.owner, who.others].includes(entry.tag) ? entry : { ...entry, rights: entry.rights & mask },
    );
}

/** Makes a valid list of effective entries. Where two are for the same people, the first counts. */
export function withMask(entries: readonly AccessEntry[]): AccessEntry[] {
  const once = uniqueBy(entries, ({ tag, id }) => `${tag}/${id ?? ''}`);
  const masked = once.filter((entry) => isNamed(entry) || entry.tag === who.group);
  const mask = { tag: who.mask, rights: masked.reduce((all, { rights }) => all | rights, 0) };
  return once.some(isNamed) ? [...once, mask] : once;
}
