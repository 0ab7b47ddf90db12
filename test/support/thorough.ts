// `npm test` has to be quick, and CI complete. TINTYPE_THOROUGH=1 asks for the second.
import fc from 'fast-check';

export const isThorough = Boolean(process.env.TINTYPE_THOROUGH);

/** How often to try something that is random. TINTYPE_RUNS overrules both numbers. */
export const runs = ({ quick, thorough }) =>
  Number(process.env.TINTYPE_RUNS ?? (isThorough ? thorough : quick));

/** `count` of the items, in their order. The seed picks them, and each `name` gets a pick of its own. */
export function pick(items, count, name) {
  const length = Math.min(count, items.length);
  const seed = [...name].reduce(
    (sum, letter) => (sum * 31 + letter.codePointAt(0)) | 0,
    fc.readConfigureGlobal().seed,
  );
  return fc.sample(fc.subarray(items, { minLength: length, maxLength: length }), {
    seed,
    numRuns: 1,
    unbiased: true,
  })[0];
}

/** A few cases of a sweep. A thorough run takes them all, as does one that sets TINTYPE_RUNS. */
export const sample = (cases, count, name) =>
  isThorough || process.env.TINTYPE_RUNS ? cases : pick(cases, count, name);
