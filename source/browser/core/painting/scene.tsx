// All that is on the terminal, from the state alone.
import type { ReactNode } from 'react';
import type { Frame } from '../../../terminal/drawing/frames.js';
import { DialogWindow } from '../dialogs/view.js';
import type { Browser, Feature, View } from '../feature.js';
import { activeModes, activeScreen } from '../lookup.js';
import { Picture, type WantedPicture } from '../pictures/wanted.js';
import type { State } from '../state.js';
import { Footer, StatusLine } from './bars.js';
import { Line, Pane, type PaneProps } from './components.js';
import { elementsOf, isElementOf } from './expand.js';
import { footerArea, headerArea, statusArea } from './layout.js';
import { layerOf } from './panes.js';
import type { ThemeName } from './theme.js';

const WholeScreen: View<{ features: readonly Feature[] }> = ({ features, ...props }) => {
  const { state } = props;
  const { Header, Body, Status } = activeScreen(features, state);
  return (
    <>
      <Pane area={headerArea(state)}>
        <Line>
          <Header {...props} badges={features.map(({ Badge }) => Badge && <Badge {...props} />)} />
        </Line>
      </Pane>
      <Body {...props} />
      <Pane area={statusArea(state)}>
        <StatusLine state={state}>{Status && <Status {...props} />}</StatusLine>
      </Pane>
      <Pane area={footerArea(state)}>
        <Footer {...props} mode={activeModes(features, state)[0]} />
      </Pane>
    </>
  );
};

interface Scene {
  panes: PaneProps[];
  pictures: WantedPicture[];
  dialog: PaneProps | undefined;
}

function partsOf(view: ReactNode): Omit<Scene, 'dialog'> {
  const [panes, pictures]: [PaneProps[], WantedPicture[]] = [[], []];
  for (const element of elementsOf(view)) {
    if (isElementOf(element, Picture)) pictures.push(element.props);
    else if (isElementOf(element, Pane)) panes.push(element.props);
    else throw new Error("A screen's body is made of <Pane> and <Picture>: put its lines in a pane");
  }
  return { panes: panes.filter(({ area }) => area.columns > 0 && area.rows > 0), pictures };
}

type Table = Pick<Browser, 'features' | 'keymap'>;

/** The stack of a minified bundle doesn't say whose view went wrong. */
function partsOfScreen({ features, keymap }: Table, state: State): Omit<Scene, 'dialog'> {
  try {
    return partsOf(<WholeScreen features={features} keymap={keymap} state={state} />);
  } catch (cause) {
    throw new Error(`The screen "${state.screens.at(-1)?.name ?? ''}" can't be drawn. ${String(cause)}`, {
      cause,
    });
  }
}

/** This is quick: nothing is laid out yet. */
export function sceneOf(table: Table, state: State): Scene {
  const { dialog, dot, size } = state;
  const { panes, pictures } = partsOfScreen(table, state);
  const window = dialog && dialog.kind !== 'prompt' && <DialogWindow dialog={dialog} screen={size} />;
  return { panes, pictures: dot && size.rows >= 4 ? pictures : [], dialog: partsOf(window).panes[0] };
}

export const textOfScene = ({ panes, dialog }: Scene, theme: ThemeName): Omit<Frame, 'pictures'> => ({
  layers: panes.map((pane) => layerOf(pane, theme)),
  dialog: dialog && layerOf(dialog, theme),
});
