// Keeps the face regions in a picture's sidecars on the faces, when its pixels move.
import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Photo } from '../../library/photo.js';
import { withFile } from '../../metadata/containers/bytes.js';
import { headerOf, readingOf } from '../../metadata/read.js';
import { type Reframing, isUnmoved } from '../../metadata/reframing.js';
import { sidecarText } from '../../metadata/sidecars.js';
import {
  type EarlierEdits,
  historyOf,
  sidecarAfter,
  sidecarBeforeEdits,
} from '../../metadata/xmp/region-history.js';
import { mayHaveRegions, withRegionsMoved } from '../../metadata/xmp/regions.js';
import type { Recipe } from '../../pictures/edit/recipe.js';
import { reframingBy } from '../../pictures/edit/reframe.js';
import { unlessRefused } from '../../system/files/files.js';
import { onDisk } from '../../system/files/names.js';
import type { Task } from '../../system/task.js';
import { decodeTextFile } from '../../system/text/text.js';
import { findKept, noteOf } from '../originals/kept.js';
import type { FileAction } from './plan.js';
import { orientationInStep, sidecarsOfPixels } from './sidecar-actions.js';

/** The size of a picture as it is stored, the turn with which it is shown, and its XMP. */
export const frameOfFile = (path: string) =>
  withFile(path, (bytes) => {
    const header = headerOf(bytes, basename(path));
    const turn = header.turn ?? readingOf(header).orientation;
    return { size: header.size, turn, xmp: header.xmp ? decodeTextFile(header.xmp) : '' };
  });

/** Unknown where another program has been at the picture between two edits, or has given it another size since. */
function earlierEditsOf(path: string, task: Task): EarlierEdits | undefined {
  const { original, base, edits: recipes } = noteOf(path);
  const kept = original && !base && findKept(path, original, task);
  if (!kept || !recipes) return undefined;
  return unlessRefused(() => {
    const [{ size, turn, xmp }, now] = [frameOfFile(kept), frameOfFile(path).size];
    if (!size || !now) return undefined;
    const edits: Reframing[] = [];
    for (const recipe of recipes as Recipe[])
      edits.push(reframingBy(recipe, edits.at(-1)?.after ?? size, edits.length > 0 ? 1 : turn));
    const { width, height } = edits.at(-1)?.after ?? size;
    const fits = Math.abs(width - now.width) <= 2 && Math.abs(height - now.height) <= 2;
    return fits ? { edits, history: historyOf(xmp, size, edits) } : undefined;
  });
}

/** One action a sidecar, for both its orientation and its regions. `change` gives nothing where it has nothing to do. */
function inStep(
  photo: Photo,
  file: string,
  orientation: number,
  change: (text: string) => string | undefined,
): FileAction[] {
  const turned = orientationInStep(photo, file, orientation);
  const hasRegions = (path: string): boolean => {
    const text = unlessRefused(() => sidecarText(path)) ?? '';
    return mayHaveRegions(text) && change(text) !== undefined;
  };
  const others = sidecarsOfPixels(photo, file).filter(
    (path) => !turned.some((action) => action.path === path) && hasRegions(path),
  );
  const asItIs = (path: string): FileAction => ({
    kind: 'replace',
    path,
    content: (temporary) => writeFile(onDisk(temporary), sidecarText(path)),
  });
  return [...turned, ...others.map(asItIs)].map((action) => {
    if (action.kind !== 'replace') return action;
    const content = async (temporary: string): Promise<void> => {
      await action.content(temporary);
      const text = change(sidecarText(temporary));
      if (text !== undefined) await writeFile(onDisk(temporary), text);
    };
    return { ...action, content };
  });
}

/** For a picture that is saved upright. After an `edit`, as opposed to a `turn`, `revert` must find the way back. */
export function sidecarsAfter(
  kind: 'edit' | 'turn',
  photo: Photo,
  file: string,
  reframing: Reframing | undefined,
  task: Task,
): FileAction[] {
  if (!reframing || photo.companions.length === 0) return orientationInStep(photo, file, 1);
  const earlier = noteOf(file).original ? () => earlierEditsOf(file, task) : undefined;
  return inStep(photo, file, 1, (text) => {
    if (isUnmoved(reframing)) return undefined;
    if (kind === 'edit' || earlier) return sidecarAfter(text, reframing, earlier);
    const packet = Buffer.from(text);
    const moved = withRegionsMoved(packet, reframing);
    return moved === packet ? undefined : moved?.toString();
  });
}

/** `orientation` is that of the original which is coming back. */
export const sidecarsAfterRevert = (photo: Photo, orientation: number, task: Task): FileAction[] =>
  inStep(photo, photo.path, orientation, (text) =>
    sidecarBeforeEdits(text, () => earlierEditsOf(photo.path, task)),
  );
