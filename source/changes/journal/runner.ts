// Takes units forward or back a step at a time, and keeps the journal in step with the disk.
import { dirname } from 'node:path';
import { distrustAround } from '../../library/index/store.js';
import { flushFolder } from '../../system/files/atomic-write.js';
import type { Copying } from '../mechanism/checked-copy.js';
import { needDrives } from '../steps/drives.js';
import { perform } from '../steps/perform.js';
import { type Step, inverse } from '../steps/steps.js';
import { forgetSizes } from '../trash/size.js';
import { prepareSlots, unlistedAmong } from '../trash/slots.js';
import { isInStore } from '../trash/store.js';
import type { Journal, UnitState } from './journal.js';

export function nextStep({ steps, at }: UnitState, forward: boolean): Step | undefined {
  const step = steps[forward ? at : at - 1];
  return step && (forward ? step : inverse(step));
}

export interface RunOptions extends Copying {
  forward: boolean;
  force?: boolean;
}

export async function runUnit(journal: Journal, index: number, options: RunOptions): Promise<void> {
  const unit = journal.units[index];
  for (let step; unit && (step = nextStep(unit, options.forward));) {
    await perform(step, options);
    journal.note({ unit: index, at: unit.at + (options.forward ? 1 : -1) });
  }
}

const pathsIn = (step: Step): string[] => (step.kind === 'move' ? [step.from, step.to] : [step.path]);

/** A unit that fails is put back as it was, and the rest go on. `finished` is told of each, with any error. */
export async function runUnits(
  journal: Journal,
  indexes: number[],
  options: RunOptions,
  finished: (index: number, error?: unknown) => void,
): Promise<void> {
  const { forward, signal } = options;
  const units = indexes.flatMap((index) => journal.units[index] ?? []);
  const slots = units.flatMap((unit) => unit.slots);
  const unready = await prepareSlots(units.some(({ made }) => made) ? unlistedAmong(slots) : slots);
  journal.writeAhead({ run: indexes, forward });
  for (const index of indexes) {
    try {
      signal?.throwIfAborted();
      needDrives(journal.units[index]?.drives);
      for (const slot of journal.units[index]?.slots ?? []) if (unready.has(slot)) throw unready.get(slot);
      await runUnit(journal, index, options);
      finished(index);
    } catch (error) {
      journal.note({ back: index });
      // If even that fails, the journal still says just how far the unit stands, and undo can take it from there.
      await runUnit(journal, index, { forward: !forward, force: true }).catch(() => undefined);
      finished(index, error);
    }
  }
  const paths = units.flatMap(({ steps }) => steps.flatMap(pathsIn));
  distrustAround(paths.filter((path) => !isInStore(path)));
  const touched = new Set(paths.map((path) => dirname(path)));
  for (const folder of touched) if (!isInStore(folder)) await flushFolder(folder);
  forgetSizes([...touched].filter(isInStore));
}
