// The parts that every screen has.
import { type Area, clamp } from '../../../terminal/geometry.js';
import type { State } from '../state.js';

const lineAt = ({ size }: State, top: number): Area => ({ left: 0, top, columns: size.columns, rows: 1 });

export const headerArea = (state: State): Area => lineAt(state, 0);
export const statusArea = (state: State): Area => lineAt(state, state.size.rows - 2);
export const footerArea = (state: State): Area => lineAt(state, state.size.rows - 1);

/** Between the header and the status line. */
export const bodyArea = (state: State): Area => ({
  ...lineAt(state, 1),
  rows: Math.max(1, state.size.rows - 3),
});

const panelColumns = 32;

/** The body, parted into a panel at the right and the rest. */
export function withPanel(state: State): { main: Area; panel: Area } {
  const body = bodyArea(state);
  const columns = Math.min(panelColumns, Math.floor(body.columns / 2));
  const left = body.columns - columns;
  return { main: { ...body, columns: left }, panel: { ...body, left, columns } };
}

/** The first row to show, so that the cursor's is among them and the view moves as little as it can. */
export const scrolled = (top: number, cursor: number, shown: number, count: number): number =>
  clamp(clamp(top, cursor - shown + 1, cursor), 0, Math.max(0, count - shown));
