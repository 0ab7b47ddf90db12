import type { Frame } from '../../terminal/drawing/frames.js';
// The whole screen's text, from the state alone.
import type { Area } from '../../terminal/geometry.js';
import type { Keymap } from '../actions/keymap.js';
import { currentTile, problemOf } from '../state/current.js';
import { type Layout, layoutOf } from '../state/layout.js';
import type { State } from '../state/state.js';
import { bannerPane } from './banner.js';
import { footer, header, status } from './bars.js';
import { Line, Lines, Rule } from './components.js';
import { detailsLines } from './details.js';
import { dialogPane } from './dialogs.js';
import { editorLines } from './editor.js';
import { gridPanes } from './grid.js';
import { notice } from './notice.js';
import { type Pane, layerOf, pane } from './panes.js';
import type { ThemeName } from './theme.js';
import { treePanes } from './tree.js';
import { capitalised } from './wording.js';

const ruleAt = (left: number, { top, rows }: Area): Pane => pane(Rule, { left, top, columns: 1, rows }, {});

function albumPanes(state: State, { tree, banner, grid }: Layout, keymap: Keymap): Pane[] {
  return [
    ...(tree ? treePanes(state, tree) : []),
    ...(tree && banner ? [ruleAt(tree.columns, tree)] : []),
    ...(banner ? [bannerPane(state, banner), ...gridPanes(state, grid, keymap)] : []),
  ];
}

/** Only what stands in for a picture. */
function viewerPanes(state: State, { main }: Layout): Pane[] {
  const tile = currentTile(state);
  const problem = tile && problemOf(state, tile);
  if (problem)
    return [
      notice(main, [
        [capitalised(problem.cause), 'bad'],
        [problem.remedy ?? '', 'muted'],
      ]),
    ];
  return state.dot ? [] : [notice(main, [['Pictures are turned off', 'muted']])];
}

function panelPanes(state: State, panel: Area): Pane[] {
  const inside = { ...panel, left: panel.left + 1, columns: panel.columns - 1 };
  const lines = state.editor ? editorLines(state.editor, inside) : detailsLines(state, inside);
  return [ruleAt(panel.left, panel), pane(Lines, inside, { lines })];
}

export function sceneOf(state: State, keymap: Keymap, theme: ThemeName): Omit<Frame, 'pictures'> {
  const layout = layoutOf(state);
  const { dialog, view } = state;
  const panes = [
    pane(Line, layout.header, header(state)),
    ...(view === 'tree' || view === 'grid' ? albumPanes(state, layout, keymap) : viewerPanes(state, layout)),
    ...(layout.panel ? panelPanes(state, layout.panel) : []),
    pane(Line, layout.status, status(state)),
    pane(Line, layout.footer, footer(state, keymap)),
  ];
  return {
    layers: panes.filter(({ area }) => area.columns > 0 && area.rows > 0).map((each) => layerOf(each, theme)),
    dialog: dialog && dialog.kind !== 'prompt' ? layerOf(dialogPane(dialog, state.size), theme) : undefined,
  };
}
