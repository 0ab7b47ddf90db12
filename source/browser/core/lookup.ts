// What the core asks of the table of features.
import { type Feature, type Mode, type Screen, type Start, type TableAction, everywhere } from './feature.js';
import { type State, type Surroundings, emptyState } from './state.js';

/** The order of help and of the footer. Any other group is a screen's own, and comes before the last. */
export const commonGroups = ['Move', 'Select', 'Look', 'Change', 'Organise', 'In and out', 'Find', 'Program'];

const rankOf = (group: string): number =>
  commonGroups.includes(group) ? commonGroups.indexOf(group) : commonGroups.length - 1.5;

export const allModes = (features: readonly Feature[]): Mode[] => features.flatMap(({ modes = [] }) => modes);

/** All the names by which an action can ask for a mode. */
export const namesOf = ({ name, includes = [] }: Mode): string[] => [name, ...includes, everywhere];

export function actionsInTableOrder(features: readonly Feature[]): TableAction[] {
  const modes = allModes(features);
  return features
    .flatMap((feature) => feature.actions ?? [])
    .map((action) => ({
      ...action,
      worksIn: modes
        .filter(
          (mode) => mode.handles?.[action.name] ?? namesOf(mode).some((name) => action.modes.includes(name)),
        )
        .map(({ name }) => name),
    }));
}

export const allActions = (features: readonly Feature[]): TableAction[] =>
  actionsInTableOrder(features).sort((a, b) => rankOf(a.group) - rankOf(b.group));

/** The first says which actions work. What it doesn't handle goes on to the rest. */
export function activeModes(features: readonly Feature[], state: State): [Mode, ...Mode[]] {
  const [first, ...others] = allModes(features)
    .filter(({ isOn }) => isOn(state))
    .reverse();
  if (!first) throw new Error(`No mode is on in the screen "${activeScreen(features, state).id.name}"`);
  return [first, ...others];
}

export function activeScreen(features: readonly Feature[], { screens }: State): Screen {
  const id = screens.at(-1);
  const screen = features.find((feature) => feature.screen?.id === id)?.screen;
  if (!screen) throw new Error(`No row of the table of features has the screen "${id?.name ?? ''}"`);
  return screen;
}

export const settled = (features: readonly Feature[], state: State, before: State): State =>
  features.reduce((next, { settle }) => settle?.(next, before) ?? next, state);

export function firstState(features: readonly Feature[], surroundings: Surroundings, start: Start): State {
  const state = features.reduce(
    (next, { initial }) => initial?.(next, start) ?? next,
    emptyState(surroundings),
  );
  return settled(features, state, state);
}

export const savedFrom = (features: readonly Feature[], state: State): object =>
  features.reduce((saved, { save }) => ({ ...saved, ...save?.(state) }), {});
