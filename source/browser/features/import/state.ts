import type { Candidates } from '../../../changes/import/candidates.js';
import type { Photo } from '../../../library/photo.js';
import { counted, grouped } from '../../../system/text/text.js';
import { dotted } from '../../core/painting/wording.js';
import type { State, Update } from '../../core/state.js';
import { AllTiles } from '../../photos/state/lazy-tiles.js';
import { selectNone, selectOnly } from '../../photos/state/selection.js';
import { type Results, type Tile, tileList } from '../../photos/state/slices.js';
import { closeResults, showResults } from '../../photos/state/tiles.js';

/** What is at the source. */
export interface Found extends Candidates {
  /** The photos that would bring the library nothing. */
  duplicates: Set<Photo>;
}

/** The photos on offer are results like any other, and the ticked ones are the selection. */
interface Offer extends Results {
  found: Found;
}

/** Defined while photos are being chosen. */
export function foundOf(state: State): Found | undefined {
  const { results } = tileList.of(state);
  return results?.kind === 'import' ? (results as Offer).found : undefined;
}

/** Shows what was found, with all but the duplicates ticked. */
export function offer(state: State, found: Found): State {
  const { candidates, rest, duplicates } = found;
  const tiles = candidates.map(({ photo }): Tile => ({
    kind: 'photo',
    path: photo.path,
    photo,
    note: duplicates.has(photo) ? 'duplicate' : undefined,
  }));
  const unreadable = rest.filter(({ status }) => status === 'failed').length;
  const title = dotted(
    'Import',
    `${grouped(candidates.length - duplicates.size)} new`,
    duplicates.size > 0 && counted(duplicates.size, 'duplicate'),
    unreadable > 0 && `${grouped(unreadable)} unreadable`,
  );
  const results: Offer = {
    kind: 'import',
    title: () => title,
    tiles: AllTiles.of(tiles),
    outside: true,
    found,
  };
  const ticked = tiles.filter((tile) => tile.kind === 'photo' && !duplicates.has(tile.photo));
  return selectOnly(showResults(state, results), ticked);
}

export const closeOffer: Update = (state) => closeResults(selectNone(state));
