import { basename } from 'node:path';
import type { ReactNode } from 'react';
import { splitExtension } from '../../../system/files/names.js';
import { capitalised, grouped } from '../../../system/text/text.js';
import type { Area } from '../../../terminal/geometry.js';
import type { View } from '../../core/feature.js';
import { Frame, Line, Notice, Pane, Spacer, Text } from '../../core/painting/components.js';
import { dotted } from '../../core/painting/wording.js';
import { fitTo } from '../../core/pictures/framing.js';
import { Picture, type WantedPicture } from '../../core/pictures/wanted.js';
import type { State } from '../../core/state.js';
import { currentAlbum, isLoading, isOnAlbum, isReadable, problemOf } from '../../photos/state/current.js';
import { type Tile, albumTree, selection, tileList } from '../../photos/state/slices.js';
import { badgeOf, dimensionsOf, spanOfDates, takenText } from '../../photos/wording.js';
import { LargePhoto } from '../viewer/view.js';
import { type Grid, insideFrame, tilesInRows, tilesInView } from './layout.js';
import { albumsLook } from './state.js';

interface TileProps {
  state: State;
  tile: Tile;
  area: Area;
  isCursor: boolean;
}

function Marks({ tile }: { tile: Tile }): ReactNode {
  if (tile.kind === 'broken') return null;
  if (tile.kind === 'album') return <Text tone="muted"> {grouped(tile.album.photos)}</Text>;
  const badge = dotted(tile.note, badgeOf(tile.photo));
  const rating = tile.photo.rating ?? 0;
  return (
    <>
      {badge && <Text tone="muted"> {badge}</Text>}
      {rating > 0 && <Text tone="star"> ★{rating}</Text>}
      {rating < 0 && <Text tone="bad"> ✗</Text>}
      {tile.photo.favourite && <Text tone="star"> ♥</Text>}
    </>
  );
}

function Name({ state, tile, isCursor, short }: Omit<TileProps, 'area'> & { short?: boolean }): ReactNode {
  const { selected, clipboard } = selection.of(state);
  const name = basename(tile.path);
  const text =
    tile.kind === 'album' ? `${name}/` : short && tile.kind === 'photo' ? splitExtension(name)[0] : name;
  if (selected.has(tile.path)) return <Text tone="selected">✓ {text}</Text>;
  if (clipboard?.verb === 'move' && clipboard.tiles.has(tile.path)) return <Text tone="muted">({text})</Text>;
  return <Text tone={isCursor ? 'key' : tile.kind === 'album' ? 'strong' : 'plain'}>{text}</Text>;
}

function factsOf(tile: Tile): string {
  if (tile.kind === 'broken') return tile.problem.cause;
  if (tile.kind === 'album') return spanOfDates(tile.album) ?? '';
  return `${(dimensionsOf(tile.photo) ?? '').padStart(11)}  ${takenText(tile.photo).padEnd(16)}`;
}

/** A tile where there are no pictures. */
const ListRow = ({ state, tile, area, isCursor }: TileProps): ReactNode => (
  <Pane area={area}>
    <Line tone={isCursor ? 'cursor' : undefined}>
      {' '}
      <Name state={state} tile={tile} isCursor={false} />
      <Marks tile={tile} />
      <Spacer />
      {area.columns > 44 && <Text tone={tile.kind === 'broken' ? 'bad' : 'muted'}> {factsOf(tile)} </Text>}
    </Line>
  </Pane>
);

/** A photo, or an album's cover. */
export function TilePicture({
  state,
  tile,
  area,
  when,
}: Omit<TileProps, 'isCursor'> & Pick<WantedPicture, 'when'>): ReactNode {
  const { covers, fillTiles } = albumsLook.of(state);
  const photo = tile.kind === 'photo' ? tile.photo : tile.kind === 'album' && covers.get(tile.path);
  if (!photo || !isReadable(state, photo)) return null;
  return (
    <Picture
      photo={photo}
      area={area}
      fit={fitTo(area, state.cell, tile.kind === 'album' || fillTiles)}
      when={when}
    />
  );
}

const Caption = (props: TileProps): ReactNode => (
  <Pane area={{ ...insideFrame(props.area), top: props.area.top + props.area.rows - 1, rows: 1 }}>
    <Line>
      <Name {...props} short />
      <Spacer />
      <Marks tile={props.tile} />
    </Line>
  </Pane>
);

function FramedCaption({ isSelected, ...props }: TileProps & { isSelected: boolean }): ReactNode {
  const { tile, area, isCursor } = props;
  return (
    <Pane area={area}>
      <Frame
        weight={isCursor ? 'heavy' : 'thin'}
        tone={isCursor ? 'accent' : isSelected ? 'selected' : 'muted'}
        caption={
          <>
            <Name {...props} short /> <Spacer />
            <Marks tile={tile} />
          </>
        }
      />
    </Pane>
  );
}

function GridTile(props: TileProps): ReactNode {
  const { state, tile, area, isCursor } = props;
  const problem = problemOf(state, tile);
  const isEmptyAlbum = tile.kind === 'album' && tile.album.photos === 0;
  const isSelected = selection.of(state).selected.has(tile.path);
  const isFramed = isCursor || isSelected || problem !== undefined || isEmptyAlbum;
  const inside = insideFrame(area);
  return (
    <>
      {isFramed ? <FramedCaption {...props} isSelected={isSelected} /> : <Caption {...props} />}
      <TilePicture state={state} tile={tile} area={inside} when={isCursor ? 'first' : undefined} />
      {problem && (
        <Notice area={inside}>
          <Text tone="bad">{capitalised(problem.cause)}</Text>
        </Notice>
      )}
      {isEmptyAlbum && (
        <Notice area={inside}>
          <Text tone="muted">No photos</Text>
        </Notice>
      )}
    </>
  );
}

const WhyEmpty: View = ({ state, keymap }) => {
  const { results } = tileList.of(state);
  const { tree } = albumTree.of(state);
  if (results) return <Text tone="muted">{results.whenEmpty ?? 'Nothing matches'}</Text>;
  if (isLoading(state)) return <Text tone="muted">{!tree && 'Reading the library…'}</Text>;
  const isLibrary = currentAlbum(state) === tree;
  return (
    <>
      <Text tone="strong">{isLibrary ? 'There are no photos in this folder' : 'This album is empty'}</Text>
      <Text />
      <Text tone="muted">{!state.readOnly && `Press ${keymap.keyOf('import')} to import some,`}</Text>
      <Text tone="muted">{!state.readOnly && 'or copy them in and they will appear.'}</Text>
      <Text tone="muted">{isLibrary && 'For another folder: tintype PATH'}</Text>
    </>
  );
};

/** The photo under the cursor as the viewer will want it, then the page below, then the row above. */
function PicturesAhead({ state, grid }: { state: State; grid: Grid }): ReactNode {
  const { gridTop } = albumsLook.of(state);
  const nearby = [
    ...tilesInRows(state, grid, gridTop + grid.down, grid.down),
    ...tilesInRows(state, grid, gridTop - 1, 1),
  ];
  return (
    <>
      <LargePhoto state={state} when="ahead" />
      {nearby.map(({ tile, area }) => (
        <TilePicture state={state} tile={tile} area={insideFrame(area)} when="ahead" />
      ))}
    </>
  );
}

export const TileGrid: View<{ grid: Grid }> = ({ grid, ...props }) => {
  const { state } = props;
  const { tiles, cursor } = tileList.of(state);
  if (tiles.length === 0)
    return (
      <Notice area={grid.area}>
        <WhyEmpty {...props} />
      </Notice>
    );
  const hasCursor = !isOnAlbum(state);
  const OneTile = grid.listed ? ListRow : GridTile;
  return (
    <>
      {tilesInView(state, grid).map(({ tile, area, index }) => (
        <OneTile state={state} tile={tile} area={area} isCursor={hasCursor && index === cursor} />
      ))}
      {hasCursor && !grid.listed && <PicturesAhead state={state} grid={grid} />}
    </>
  );
};
