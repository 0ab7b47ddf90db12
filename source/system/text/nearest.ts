import { distance } from 'fastest-levenshtein';

/** The known word that a mistyped one most likely meant, if any is near enough. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  const cost = (other: string): number =>
    word.length > 2 && (other.startsWith(word) || word.startsWith(other)) ? 1 : distance(word, other);
  const best = known.toSorted((a, b) => cost(a) - cost(b))[0];
  return best !== undefined && cost(best) <= Math.max(2, word.length / 3) ? best : undefined;
}
