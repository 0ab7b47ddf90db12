// Goes through the steps of an undo or a redo without taking them, to find what would stop it.
import { basename, dirname, join } from 'node:path';
import { stemKey } from '../../library/companions/grouping.js';
import { isSidecarName } from '../../library/scan/records.js';
import { Failure } from '../../system/errors.js';
import { ancestry, exists, isFolder, isWithin, listNames } from '../../system/files/files.js';
import { splitExtension } from '../../system/files/names.js';
import { needDrives } from '../steps/drives.js';
import { checkStep, isInTrash } from '../steps/obstacles.js';
import { type Step, inverse, renamingPath } from '../steps/steps.js';
import type { UnitState } from './journal.js';

/** What is left to take, in order. */
export const stepsAhead = ({ steps, at }: UnitState, forward: boolean): Step[] =>
  forward ? steps.slice(at) : steps.slice(0, at).reverse().map(inverse);

/** The disk as it will be once the units simulated so far have been run. */
export class DryRun {
  /** For each path that has changed, where its content lies now. `undefined` is for one that will be vacant. */
  readonly #currentPaths = new Map<string, string | undefined>();

  readonly #find = (path: string): string | undefined => {
    const changed = ancestry(path).find((above) => this.#currentPaths.has(above));
    if (changed === undefined) return path;
    const now = this.#currentPaths.get(changed);
    return now && now + path.slice(changed.length);
  };

  #willExist(path: string): boolean {
    const now = this.#find(path);
    return now !== undefined && exists(now);
  }

  /** Whether a sidecar that is named for a stem will still have a file of that stem beside it. */
  #hasPhoto(sidecar: string): boolean {
    const folder = dirname(sidecar);
    const paths = listNames(this.#find(folder) ?? folder).map((name) => join(folder, name));
    return [...paths, ...this.#currentPaths.keys()].some(
      (path) =>
        dirname(path) === folder &&
        !isSidecarName(path) &&
        stemKey(basename(path)) === stemKey(basename(sidecar)) &&
        this.#willExist(path),
    );
  }

  /** A photo that has been rated since it was moved must not go back without its rating. */
  #checkSidecar(step: Step): void {
    if (step.kind !== 'move' || typeof step.mark !== 'string' || isInTrash(step.to) || this.#find(step.from))
      return;
    const stem = join(dirname(step.from), splitExtension(basename(step.from))[0]);
    const [whole, short] = [`${step.from}.xmp`, `${stem}.xmp`];
    const path = this.#willExist(whole) ? whole : this.#willExist(short) && !this.#hasPhoto(short) && short;
    if (!path) return;
    throw new Failure({
      path,
      cause: 'this sidecar was made since, and would be left behind',
      remedy: 'Undo the change that made it first, or add --force',
    });
  }

  /** Throws what stands in the way, and then leaves all as it was. */
  simulate(unit: UnitState, forward: boolean, force?: boolean): void {
    const overwritten: (() => void)[] = [];
    const put = (path: string, now: string | undefined): void => {
      const [had, before] = [this.#currentPaths.has(path), this.#currentPaths.get(path)];
      overwritten.unshift(() =>
        had ? this.#currentPaths.set(path, before) : this.#currentPaths.delete(path),
      );
      this.#currentPaths.set(path, now);
    };
    const move = (from: string, to: string): void => {
      const now = this.#find(from);
      for (const [path, inner] of now && isFolder(now) ? [...this.#currentPaths] : []) {
        if (path !== from && isWithin(path, from)) put(to + path.slice(from.length), inner);
      }
      put(from, undefined);
      put(to, now);
    };
    const steps = stepsAhead(unit, forward);
    try {
      needDrives(unit.drives);
      for (const step of steps) {
        // Where case is ignored, both names of a file that is passing between them would seem to be taken.
        if (step.kind === 'move' && step.from === renamingPath(step.to)) put(step.to, undefined);
        checkStep(step, { force, find: this.#find });
        if (step.kind === 'move') move(step.from, step.to);
        if (step.kind === 'swap') {
          move(step.path, step.outgoing);
          move(step.incoming, step.path);
        }
        if (step.kind === 'rmdir' && step.strict) put(step.path, undefined);
      }
      if (!force) for (const step of steps) this.#checkSidecar(step);
    } catch (error) {
      for (const restore of overwritten) restore();
      throw error;
    }
  }
}
