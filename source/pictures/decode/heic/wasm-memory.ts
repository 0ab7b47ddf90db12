// When libheif is refused more memory, it gives the error that it gives for a damaged file, or leaves a tile out.
// So the refusal is noticed where it happens.
import { outOfMemory } from '../../../system/errors.js';

declare const WebAssembly: { Memory: { prototype: { grow: (this: unknown, pages: number) => number } } };

let refusals = 0;

const { prototype } = WebAssembly.Memory;
const { grow } = prototype;
prototype.grow = function (pages) {
  try {
    return grow.call(this, pages);
  } catch (error) {
    refusals++;
    throw error;
  }
};

/** Whatever came of the work, it is not trusted if WebAssembly was refused memory meanwhile. */
export function unlessMemoryIsRefused<T>(work: () => Promise<T>): Promise<T> {
  const before = refusals;
  return work().finally(() => {
    if (refusals > before) throw outOfMemory();
  });
}
