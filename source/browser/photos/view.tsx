// What screens say of the library, and of what the cursor is on.
import { basename, dirname } from 'node:path';
import type { ReactNode } from 'react';
import type { Album } from '../../library/album.js';
import type { Photo } from '../../library/photo.js';
import { cameraText, wordsOf } from '../../metadata/facts/describe.js';
import { withoutInternal } from '../../metadata/facts/tags.js';
import { capitalised, counted, grouped } from '../../system/text/text.js';
import type { Area } from '../../terminal/geometry.js';
import type { Screen, View } from '../core/feature.js';
import { Notice, Spacer, Text } from '../core/painting/components.js';
import { dotted, progressText, sentenceOf, shortPath } from '../core/painting/wording.js';
import type { State } from '../core/state.js';
import { currentTile, isOnAlbum, problemOf } from './state/current.js';
import { type Tile, albumTree, selection, tileList } from './state/slices.js';
import { countsOf, dimensionsOf, spanOfDates, takenText, trailTo } from './wording.js';

const Badges: View = ({ state }) => {
  const { selected, clipboard } = selection.of(state);
  const word = tileList.of(state).results?.outside ? 'ticked' : 'selected';
  return (
    <>
      {state.offline && <Text tone="bad"> offline </Text>}
      {state.readOnly && <Text tone="accent"> read-only </Text>}
      {clipboard && <Text tone="accent">{` ${grouped(clipboard.tiles.size)} to ${clipboard.verb} `}</Text>}
      {selected.size > 0 && <Text tone="selected">{` ${grouped(selected.size)} ${word} `}</Text>}
    </>
  );
};

export const LibraryHeader: Screen['Header'] = ({ badges, ...props }) => {
  const { root, size } = props.state;
  const { scan, tree } = albumTree.of(props.state);
  const isWide = size.columns >= 50;
  return (
    <>
      <Text tone="key"> {shortPath(root)}</Text>
      <Spacer />
      <Badges {...props} />
      {isWide && badges}
      <Text tone="muted"> {scan ? progressText(scan) : tree && isWide && countsOf(tree)} </Text>
    </>
  );
};

function AlbumFacts({ album, unreadable }: { album: Album; unreadable: number }): ReactNode {
  return (
    <>
      <Text tone="muted">{`  ${dotted(spanOfDates(album), countsOf(album))}`}</Text>
      {unreadable > 0 && <Text tone="bad">{`  ${counted(unreadable, 'unreadable file')}`}</Text>}
    </>
  );
}

function PhotoFacts({ photo, remark }: { photo: Photo; remark?: string }): ReactNode {
  const [rating, words] = [photo.rating ?? 0, wordsOf(photo)];
  return (
    <>
      {remark && <Text tone="accent">{`has ${remark}  `}</Text>}
      <Text tone="muted">
        {[takenText(photo), cameraText(photo), dimensionsOf(photo)].filter(Boolean).join('  ')}
      </Text>
      {rating > 0 && <Text tone="star">{`  ${'★'.repeat(rating)}`}</Text>}
      {rating < 0 && <Text tone="bad">{'  rejected'}</Text>}
      {photo.favourite && <Text tone="star">{'  ♥'}</Text>}
      {photo.label && <Text tone="muted">{`  [${photo.label}]`}</Text>}
      {words && `  ${words}`}
      <Text tone="accent">{withoutInternal(photo).tags.map((tag) => `  #${tag}`)}</Text>
    </>
  );
}

function Description({ state, tile, named }: { state: State; tile: Tile; named: boolean }): ReactNode {
  const { results, contents } = tileList.of(state);
  const problem = problemOf(state, tile);
  if (problem) return <Text tone="bad">{sentenceOf({ ...problem, path: tile.path })}</Text>;
  const name = results && !results.outside ? trailTo(tile.path, state.root) : basename(tile.path);
  const unreadable = isOnAlbum(state) ? (contents?.broken.length ?? 0) : 0;
  if (tile.kind === 'album') return [name, <AlbumFacts album={tile.album} unreadable={unreadable} />];
  return (
    tile.kind === 'photo' && [named && `${name}  `, <PhotoFacts photo={tile.photo} remark={tile.remark} />]
  );
}

/** `named` is for a screen whose header doesn't name the photo. */
export const TileStatus: View<{ named?: boolean }> = ({ state, named = false }) => {
  const { tiles, cursor } = tileList.of(state);
  const tile = currentTile(state);
  return (
    <>
      {tile && <Description state={state} tile={tile} named={named} />}
      <Spacer />
      {tile && !isOnAlbum(state) && (
        <Text tone="muted">{` ${grouped(cursor + 1)}/${grouped(tiles.length)} `}</Text>
      )}
    </>
  );
};

/** The photo's album and name. `manner` is a word at the right for how it is being shown. */
export const PhotoHeader: View<{ manner: string }> = ({ manner, ...props }) => {
  const { state } = props;
  const { results } = tileList.of(state);
  const path = currentTile(state)?.path;
  if (!path) return <LibraryHeader {...props} badges={null} />;
  const folder = results ? dirname(path) : albumTree.of(state).album;
  const isSelected = selection.of(state).selected.has(path);
  return (
    <>
      <Text tone="muted"> {results?.outside ? basename(folder) : trailTo(folder, state.root)} › </Text>
      <Text tone={isSelected ? 'selected' : 'strong'}>
        {isSelected && '✓ '}
        {basename(path)}
      </Text>
      <Spacer />
      <Badges {...props} />
      {manner && <Text tone="accent"> {manner} </Text>}
    </>
  );
};

export function WhyNoPicture({ state, area }: { state: State; area: Area }): ReactNode {
  const tile = currentTile(state);
  const problem = tile && problemOf(state, tile);
  if (!problem)
    return (
      !state.dot && (
        <Notice area={area}>
          <Text tone="muted">Pictures are turned off</Text>
        </Notice>
      )
    );
  return (
    <Notice area={area}>
      <Text tone="bad">{capitalised(problem.cause)}</Text>
      <Text tone="muted">{problem.remedy}</Text>
    </Notice>
  );
}
