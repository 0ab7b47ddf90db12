// The one way in which the browser's state changes.
import type { Photo } from '../../library/photo.js';
import type { Problem } from '../../system/errors.js';
import { flipOrder, goToAlbum, receiveTree, renamed, stepAlbum } from './albums.js';
import { versionOf } from './current.js';
import { answer } from './dialog-input.js';
import { editorEvents } from './editor.js';
import { keepInView } from './layout.js';
import {
  back,
  click,
  jump,
  move,
  nextSlide,
  open,
  otherPane,
  page,
  toggleSlideshow,
  wheel,
} from './movement.js';
import { forget, offer, selectAll, selectNone, selectOne, selectRange, setChosen } from './selection.js';
import type { Display, State } from './state.js';
import { receiveContents, receiveResults, setLeaving } from './tiles.js';
import { realPixels, toggleFill, zoom } from './zoom.js';

/** The parts of the state that nothing else in it depends on. */
type Independent =
  | 'scan'
  | 'offline'
  | 'covers'
  | 'unreadable'
  | 'details'
  | 'clipboard'
  | 'dialog'
  | 'message'
  | 'job'
  | 'trashBytes';

const keptProblems = 500;

function logProblem(state: State, { problem }: { problem: Problem }): State {
  const others = state.problems.filter(({ path, cause }) => path !== problem.path || cause !== problem.cause);
  return { ...state, problems: [problem, ...others].slice(0, keptProblems) };
}

const handlers = {
  set: (state: State, { to }: { to: Partial<Pick<State, Independent> & Display> }): State => ({
    ...state,
    ...to,
  }),
  receiveTree,
  renamed,
  receiveContents,
  receiveResults,
  setLeaving,
  logProblem,
  cannotDecode: (state: State, { photo, problem }: { photo: Photo; problem: Problem }): State => ({
    ...state,
    unreadable: new Map(state.unreadable).set(versionOf(photo), problem),
  }),
  answer,
  move,
  jump,
  page,
  stepAlbum,
  goToAlbum,
  otherPane,
  open,
  back,
  click,
  wheel,
  selectOne,
  selectRange,
  selectAll,
  selectNone,
  forget,
  offer,
  setChosen,
  zoom,
  realPixels,
  toggleFill,
  toggleSlideshow,
  nextSlide,
  flipOrder,
  toggleDetails: (state: State): State =>
    state.view === 'tree'
      ? { ...state, showDetails: true, view: 'grid' }
      : { ...state, showDetails: !state.showDetails },
  ...editorEvents,
};

type Handlers = typeof handlers;

/** An event is a handler's name, with what that handler takes. */
export type Event = {
  [Type in keyof Handlers]: { type: Type } & (Handlers[Type] extends (
    state: State,
    detail: infer Detail,
  ) => State
    ? Detail
    : never);
}[keyof Handlers];

export function reduce(state: State, event: Event): State {
  const handler = handlers[event.type] as (state: State, event: Event) => State;
  return keepInView(handler(state, event));
}
