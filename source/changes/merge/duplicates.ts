// Keeps one photo of each identical group, with all that the others had.
import { basename, dirname } from 'node:path';
import type { Duplicates } from '../../library/duplicates/find.js';
import type { Photo } from '../../library/photo.js';
import { knownPart } from '../../metadata/dates/wall-clock.js';
import { ancestry, commonFolder, isWithin, realPath } from '../../system/files/files.js';
import { nameKey } from '../../system/files/names.js';
import { isPrivate, sharingOf } from '../../system/permissions/access.js';
import { attributesOf, copyAttributes, readAttribute } from '../../system/permissions/attributes.js';
import { type FileResult, type Report, type Task, done, failed, leftOut } from '../../system/task.js';
import { counted } from '../../system/text/text.js';
import { applyPlan } from '../mechanism/apply.js';
import { attributesUnlike, copyFileChecked, haveSameContent } from '../mechanism/checked-copy.js';
import { FreeNames } from '../mechanism/free-names.js';
import { itemFor, thumbnailFollower } from '../mechanism/items.js';
import { asTheyAreNow } from '../mechanism/plan-helpers.js';
import type { FileAction, Plan } from '../mechanism/plan.js';
import { refuseIfRelativeLink } from '../operations/move.js';
import { carryOriginals } from '../originals/carry.js';
import { merged } from './labels.js';
import { type Keeper, holdsLabels, keeperAt, mergeSidecars, pathBeside } from './sidecars.js';

interface Planning {
  names: FreeNames;
  follow: ReturnType<typeof thumbnailFollower>;
  task: Task;
}

/** For its RAW file, clip or voice memo. Gives instead the one that can't go, because a different one has its name. */
async function companionActions(
  keeper: Keeper,
  copy: Photo,
  names: FreeNames,
): Promise<FileAction[] | string> {
  const actions: FileAction[] = [];
  for (const file of copy.companions.filter((path) => !holdsLabels(path))) {
    const to = pathBeside(keeper, copy, file);
    const [twin, at] = [...keeper.files].find(([path]) => nameKey(path) === nameKey(to)) ?? [];
    if (!names.has(dirname(to), basename(to))) actions.push({ kind: 'move', path: file, to });
    else if (at && (await haveSameContent(realPath(file), realPath(at))))
      actions.push({ kind: 'trash', path: file, twin, beside: file });
    else return file;
  }
  for (const action of actions) {
    if (action.kind !== 'move') continue;
    refuseIfRelativeLink(action.path);
    names.take(dirname(action.to), [basename(action.to)]);
    keeper.files.set(action.to, action.path);
  }
  return actions;
}

/** Whether one lies in a shared album and the other is closed to those who share it. */
function crossesPrivacy(first: string, second: string): boolean {
  const common = commonFolder([dirname(first), dirname(second)]);
  const isClosed = (path: string): boolean =>
    ancestry(path).some((one) => one !== common && isWithin(one, common) && isPrivate(one));
  const isShared = (path: string): boolean => !isClosed(path) && sharingOf(dirname(path)) !== '';
  return (isClosed(first) && isShared(second)) || (isClosed(second) && isShared(first));
}

/** A desktop's tags and comments. The keeper is written anew to get them, so that undo takes them off again. */
function attributeActions(keeper: string, copies: readonly Photo[]): FileAction[] {
  const own = attributesOf(realPath(keeper));
  const sources = copies
    .map(({ path }) => realPath(path))
    .filter((path) => attributesOf(path).some((name) => !own.includes(name)));
  const content = async (temporary: string): Promise<void> => {
    await copyFileChecked(keeper, temporary, { asNewFile: true });
    for (const source of sources) copyAttributes(source, temporary);
  };
  return sources.length > 0 ? [{ kind: 'replace', path: keeper, content, keepsTime: true }] : [];
}

/** What a copy says that the keeper can't take, since it has room for only one. */
function remarkOn(copy: Photo, kept: Photo, whole: Photo): string | null {
  const remarks = [
    ['sidecar', 'takeout', 'name', 'folder'].includes(copy.dateSource) &&
      copy.taken !== whole.taken &&
      `its date, ${knownPart(copy)}, gives way to ${knownPart(whole)}`,
    copy.location &&
      JSON.stringify(copy.location) !== JSON.stringify(whole.location) &&
      'its location gives way to another',
    copy.title !== null && copy.title !== whole.title && `its title, "${copy.title}", gives way to another`,
    copy.label !== null && copy.label !== whole.label && `its label, ${copy.label}, gives way to another`,
    ...attributesUnlike(copy.path, kept.path)
      .filter((name) => readAttribute(realPath(kept.path), name) !== undefined)
      .map((name) => `its attribute ${name} gives way to another`),
  ];
  return remarks.filter(Boolean).join('; ') || null;
}

async function planGroup(
  [kept, ...others]: readonly Photo[],
  { names, follow, task }: Planning,
): Promise<Plan> {
  if (!kept) return [];
  const keeper = keeperAt(kept);
  const [copies, actions, unmerged]: [Photo[], FileAction[], FileResult[]] = [[], [], []];
  for (const copy of others) {
    if (crossesPrivacy(kept.path, copy.path)) {
      unmerged.push(
        leftOut(copy.path, 'one of the two is shared and the other private, so both stay', [kept.path]),
      );
      continue;
    }
    const companions = await companionActions(keeper, copy, names);
    if (typeof companions === 'string') {
      const why = `its ${basename(companions)} differs from the one that the photo to keep has, so both photos stay`;
      unmerged.push(leftOut(copy.path, why, [kept.path]));
      continue;
    }
    const { path } = copy;
    copies.push(copy);
    // A link goes before what it may lead to, and each photo before its companions: it may prove to be the keeper.
    actions.unshift({ kind: 'trash', path, twin: kept.path, beside: path });
    actions.push(...companions, ...follow({ path, isAlbum: false, files: [path] }));
  }
  const sidecars = await mergeSidecars(
    keeper,
    copies.map((photo) => ({ photo, leaves: true })),
    names,
    task,
  );
  const whole = merged([kept, ...copies]);
  const prepare = async (): Promise<void> => {
    for (const copy of copies) await carryOriginals(itemFor(copy), dirname(kept.path), task);
  };
  const files = copies.map((copy) => done(copy.path, [kept.path], remarkOn(copy, kept, whole)));
  return [
    { files, actions: [...actions, ...sidecars.actions, ...attributeActions(kept.path, copies)], prepare },
    ...unmerged,
  ];
}

/** Each row is a copy that goes to the trash, and its output is the photo that stays. */
export function mergeDuplicates(groups: readonly Duplicates[], named: string, task: Task): Promise<Report> {
  const spare = groups.reduce((sum, { photos }) => sum + photos.length - 1, 0);
  return applyPlan(
    { title: `Merge ${counted(spare, 'duplicate')}`, activity: 'Merging', named },
    task,
    async () => {
      const planning = { names: new FreeNames(), follow: thumbnailFollower(task), task };
      const now = new Map(
        asTheyAreNow(
          groups.flatMap(({ photos }) => photos),
          task,
        ).map((photo) => [photo.path, photo]),
      );
      const plan: Plan = [];
      for (const group of groups) {
        task.signal.throwIfAborted();
        const photos = group.photos.flatMap(({ path }) => now.get(path) ?? []);
        try {
          plan.push(...(await planGroup(photos, planning)));
        } catch (error) {
          plan.push(...photos.slice(1).map(({ path }) => failed(path, error)));
        }
      }
      return plan;
    },
  );
}
