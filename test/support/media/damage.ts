import fc from 'fast-check';

/** Structure lies near the ends of a file, and lengths break at their extremes. */
const damaging =
  ({ ends, mostPatches, extremes }) =>
  (file) => {
    const near = fc.nat(Math.min(file.length, ends) - 1);
    const place = fc.oneof(
      near,
      near.map((at) => file.length - 1 - at),
      fc.nat(file.length - 1),
    );
    const patch = fc.oneof(
      fc.uint8Array({ minLength: 1, maxLength: 4 }),
      fc.constantFrom([0, 0, 0, 0], ...extremes, [255, 255, 255, 255], [127, 255, 255, 255]),
    );
    return fc
      .tuple(fc.array(fc.tuple(place, patch), { maxLength: mostPatches }), fc.option(place, { freq: 2 }))
      .map(([patches, cut]) => {
        const copy = Buffer.from(file);
        for (const [at, bytes] of patches) Buffer.from(bytes).copy(copy, at);
        return copy.subarray(0, cut ?? copy.length);
      });
  };

export const damagedCopies = damaging({
  ends: 700,
  mostPatches: 6,
  extremes: [
    [0, 0, 0, 1],
    [0, 0, 0, 8],
  ],
});

/** Clips have start codes, and lengths with their low byte first. */
export const damagedClips = damaging({
  ends: 1200,
  mostPatches: 8,
  extremes: [
    [0, 0, 1],
    [1, 0, 0, 0],
  ],
});
