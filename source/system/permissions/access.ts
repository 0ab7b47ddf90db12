// Who may read and write a file: keeping that through a change, and giving it to what is new in a shared folder.
import { type Stats, chmodSync, chownSync, statSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { ancestry, entryAt, exists, isFolder, listNames, realPath } from '../files/files.js';
import { onDisk } from '../files/names.js';
import {
  canEnter,
  canRead,
  canWrite,
  effective,
  entriesOfMode,
  isNamed,
  modeOfEntries,
  readAccessList,
  rightsOf,
  who,
  withMask,
  writeAccessList,
  type AccessEntry,
} from './access-list.js';

export interface Access {
  uid: number;
  gid: number;
  /** The set-id and sticky bits of its mode. */
  special: number;
  /** Its mode, and its access list if it has one. */
  entries: AccessEntry[];
  /** A folder's default list. */
  inherited?: AccessEntry[];
}

const [passesGroupOn, sticky] = [0o2000, 0o1000];

/** Follows a link. */
export function accessOf(path: string): Access {
  const real = realPath(path);
  const stats = statSync(onDisk(real));
  return {
    uid: stats.uid,
    gid: stats.gid,
    special: stats.mode & 0o7000,
    entries: readAccessList(real, 'access') ?? entriesOfMode(stats.mode),
    inherited: stats.isDirectory() ? readAccessList(real, 'default') : undefined,
  };
}

/** Only root may give files away, only a group's members may give them to it, and a card has no owners at all. */
function succeeds(change: () => void): boolean {
  try {
    change();
    return true;
  } catch {
    return false;
  }
}

/** Where the owner or the group can't be kept, they keep their rights by name, and the new group gains none. */
function entriesFor({ uid, gid, entries }: Access, actual: Stats): AccessEntry[] {
  if (actual.uid === uid && actual.gid === gid) return entries;
  const rights = effective(entries);
  const [owner = 0, group = 0, others = 0] = [who.owner, who.group, who.others].map((tag) =>
    rightsOf(rights, tag),
  );
  const keepsGroup = actual.gid === gid;
  const leftToOwner = others | (keepsGroup ? group : 0);
  const needsName = (had: number, left: number): boolean =>
    (had & ~left & (entries.some(isNamed) ? canRead | canWrite : canRead)) !== 0;
  const added: AccessEntry[] = [
    ...(actual.uid !== uid && needsName(owner, leftToOwner)
      ? [{ tag: who.namedUser, id: uid, rights: owner }]
      : []),
    ...(keepsGroup ? [] : [{ tag: who.group, rights: group & others }]),
    ...(!keepsGroup && needsName(group, others) ? [{ tag: who.namedGroup, id: gid, rights: group }] : []),
  ];
  return added.length > 0 ? withMask([...added, ...rights]) : entries;
}

/** As far as this user and this drive allow. Gives the file as it then is. */
export function setOwner(path: string, { uid, gid }: Access): Stats {
  const file = onDisk(path);
  const stats = statSync(file);
  if (stats.uid === uid && stats.gid === gid) return stats;
  if (!succeeds(() => chownSync(file, uid, gid))) succeeds(() => chownSync(file, -1, gid));
  return statSync(file);
}

/** Gives false where an access list could not be kept. */
export function setAccess(path: string, access: Access): boolean {
  const stats = setOwner(path, access);
  const entries = entriesFor(access, stats);
  const hasList = entries.some(({ tag }) => tag === who.mask);
  const isListed = writeAccessList(path, 'access', hasList ? entries : undefined) && hasList;
  if (stats.isDirectory()) writeAccessList(path, 'default', access.inherited);
  // Without its list, the mask would become the group's own rights.
  succeeds(() =>
    chmodSync(onDisk(path), access.special | modeOfEntries(isListed ? entries : effective(entries))),
  );
  return isListed || !access.entries.some(isNamed);
}

/** Nobody but its owner has any rights to it. */
export const isPrivate = (path: string): boolean => (statSync(onDisk(path)).mode & 0o077) === 0;

/** Those who may change what is in a folder, besides its owner. A folder with any is shared. */
function writersOf({ uid, gid, special, entries }: Access): AccessEntry[] {
  // Many systems give each user a group of their own, and let it write to all that they make.
  const isPersonal = uid === gid && !special && !entries.some(isNamed) && modeOfEntries(entries) === 0o775;
  if (isPersonal || special & sticky) return [];
  return effective(entries).filter(
    ({ tag, rights }) => tag !== who.owner && rights & canWrite && rights & canEnter,
  );
}

/** The writers, and with no rights those whom the list singles out from among them. */
function grantsOf(access: Access): AccessEntry[] {
  const writers = writersOf(access);
  const tags = writers.map(({ tag }) => tag);
  const isAmongWriters = ({ tag }: AccessEntry): boolean =>
    tag === who.namedUser || (tag === who.namedGroup && tags.includes(who.others));
  const isWriter = (entry: AccessEntry): boolean =>
    writers.some(({ tag, id }) => tag === entry.tag && id === entry.id);
  const barred =
    writers.length > 0 ? access.entries.filter((entry) => isAmongWriters(entry) && !isWriter(entry)) : [];
  return [...writers, ...barred.map((entry) => ({ ...entry, rights: 0 }))];
}

/** Equal for folders that the same people may change. Empty for one that is not shared. */
export function sharingOf(folder: string): string {
  const access = accessOf(folder);
  return grantsOf(access)
    .map(({ tag, id, rights }) => `${tag}/${(tag === who.group ? access.gid : id) ?? ''}/${rights}`)
    .join();
}

/** For a folder that is to be open to just those who may change `folder`. */
export function accessForWritersOf(folder: string): Access {
  const access = accessOf(folder);
  const writers = grantsOf(access);
  const user = process.geteuid?.() ?? 0;
  // What root makes in someone's folder must not lock them out.
  const { uid, gid } =
    writers.length > 0 || user === 0 ? access : { uid: user, gid: process.getegid?.() ?? access.gid };
  return { uid, gid, special: 0, entries: withMask([...writers, ...entriesOfMode(0o700)]) };
}

/**
 * What a file or folder is to have on arriving in `folder`: the folder's group, and the rights that the folder gives,
 * whatever the umask. `undefined` where the folder asks nothing of what is in it.
 */
export function accessOnArrival(path: string, folder: string): Access | undefined {
  const parent = accessOf(folder);
  const isShared = writersOf(parent).length > 0;
  const givesGroup = isShared || (parent.special & passesGroupOn) !== 0;
  if (!givesGroup && !parent.inherited) return undefined;
  const [own, isSubfolder] = [accessOf(path), isFolder(path)];
  const owner = rightsOf(own.entries, who.owner) ?? 0;
  const most = isSubfolder ? 7 : canRead | (owner & canWrite);
  const given = parent.inherited ?? (isShared ? parent.entries : undefined);
  const offered = effective(given ?? []).map((entry) => ({ ...entry, rights: entry.rights & most }));
  return {
    uid: own.uid,
    gid: givesGroup ? parent.gid : own.gid,
    special: isSubfolder ? parent.special & passesGroupOn : 0,
    entries: given
      ? withMask([{ tag: who.owner, rights: owner }, ...offered, ...effective(own.entries)])
      : own.entries,
    inherited: isSubfolder ? (parent.inherited ?? own.inherited) : undefined,
  };
}

/** For what is new, and all that is in it. With `keepsPrivate`, what only its owner could read stays so. */
export function followFolder(path: string, folder = dirname(path), keepsPrivate = false): void {
  const entry = entryAt(path);
  if (!entry || entry.isSymbolicLink() || (keepsPrivate && isPrivate(path))) return;
  const access = accessOnArrival(path, folder);
  if (!access) return;
  setAccess(path, access);
  for (const name of entry.isDirectory() ? listNames(path) : [])
    followFolder(join(path, name), path, keepsPrivate);
}

/** Makes a folder and any above it that are missing, each following the one that it is in. */
export async function makeFolder(path: string): Promise<void> {
  const missing = ancestry(path).filter((folder) => !exists(folder));
  await mkdir(onDisk(path), { recursive: true });
  for (const folder of missing.reverse()) {
    const access = accessOnArrival(folder, dirname(folder));
    if (access) setAccess(folder, access);
  }
}
