import { dirname } from 'node:path';
import type { ReactNode } from 'react';
import { type Album, masterDate } from '../../../library/album.js';
import { grouped } from '../../../system/text/text.js';
import type { Area } from '../../../terminal/geometry.js';
import type { View } from '../../core/feature.js';
import { Line, Pane, Rule, Spacer, Text } from '../../core/painting/components.js';
import { dotted } from '../../core/painting/wording.js';
import type { State } from '../../core/state.js';
import { DetailsPanel } from '../../photos/details/view.js';
import { albumTile, currentAlbum, isOnAlbum, showsAlbum } from '../../photos/state/current.js';
import { type TreeRow, albumTree, selection, tileList } from '../../photos/state/slices.js';
import { TileStatus } from '../../photos/view.js';
import { countsOf, spanOfDates, trailTo } from '../../photos/wording.js';
import { TileGrid, TilePicture } from './grid.js';
import { layoutOf } from './layout.js';
import { albumsLook } from './state.js';

function AlbumRow({
  state,
  row: { album, depth },
  columns,
}: {
  state: State;
  row: TreeRow;
  columns: number;
}): ReactNode {
  const { tree, unfolded } = albumTree.of(state);
  const isSelected = selection.of(state).selected.has(album.path);
  const cursor = isOnAlbum(state) ? 'cursor' : 'resting';
  const indent = ' '.repeat(Math.min(Math.max(0, depth - 1) * 2, Math.floor(columns / 4)));
  const marker = album.albums.length === 0 ? ' ' : unfolded.has(album.path) ? '▾' : '▸';
  const tone = depth === 0 ? 'strong' : album.photos === 0 ? 'muted' : 'plain';
  const date = masterDate(album).padEnd(11);
  const count = grouped(album.photos).padStart(grouped(tree?.photos ?? 0).length);
  return (
    <Line tone={showsAlbum(state, album.path) ? cursor : undefined}>
      <Text tone="selected">{isSelected ? '✓' : ' '}</Text>
      {depth > 0 && <Text tone="muted">{indent + marker} </Text>}
      <Text tone={isSelected ? 'selected' : tone}>{album.name}</Text>
      <Spacer />
      <Text tone="muted">{`${columns >= 30 ? date : ''} ${count} `}</Text>
    </Line>
  );
}

function Tree({ state, area }: { state: State; area: Area }): ReactNode {
  const { treeTop } = albumsLook.of(state);
  return albumTree
    .of(state)
    .rows.slice(treeTop, treeTop + area.rows)
    .map((row, down) => (
      <Pane area={{ ...area, top: area.top + down, rows: 1 }}>
        <AlbumRow state={state} row={row} columns={area.columns} />
      </Pane>
    ));
}

function AlbumHeading({ album, root }: { album: Album; root: string }): ReactNode {
  const above = dirname(album.path);
  const isDeep = album.path !== root && above !== root;
  return (
    <>
      <Line>{isDeep && <Text tone="muted"> {trailTo(above, root)} ›</Text>}</Line>
      <Line>
        <Text tone="strong"> {album.name}</Text>
      </Line>
      <Line>
        <Text tone="accent"> {spanOfDates(album) ?? 'No dates'}</Text>
      </Line>
      <Line>
        <Text tone="muted"> {countsOf(album)}</Text>
      </Line>
    </>
  );
}

/** What the grid is showing: an album's name, dates and counts, or the title of some results. */
function Banner({ state, area }: { state: State; area: Area }): ReactNode {
  const { results, tiles } = tileList.of(state);
  const album = results ? undefined : currentAlbum(state);
  if (album && area.rows >= 3)
    return (
      <Pane area={area} middle>
        <AlbumHeading album={album} root={state.root} />
      </Pane>
    );
  return (
    <Pane area={area}>
      <Line>
        <Text tone="strong"> {results?.title(tiles) ?? album?.name}</Text>
        {album && <Text tone="muted"> · {dotted(spanOfDates(album), countsOf(album))}</Text>}
      </Line>
    </Pane>
  );
}

export const AlbumsBody: View = (props) => {
  const { state } = props;
  const { tree, banner, cover, grid } = layoutOf(state);
  const album = currentAlbum(state);
  return (
    <>
      {tree && <Tree state={state} area={tree} />}
      {tree && banner && <Rule area={{ ...tree, left: tree.columns }} />}
      {cover && album && <TilePicture state={state} tile={albumTile(album)} area={cover} />}
      {banner && <Banner state={state} area={banner} />}
      {banner && <TileGrid {...props} grid={grid} />}
      <DetailsPanel state={state} />
    </>
  );
};

export const AlbumsStatus: View = (props) => <TileStatus {...props} named />;
