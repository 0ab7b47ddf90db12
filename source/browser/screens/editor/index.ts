// Cropping, straightening and adjusting one photo, with the result in view.
import type { Feature } from '../../core/feature.js';
import { TileStatus } from '../../photos/view.js';
import { editorKeys, editorModes } from './keys.js';
import { editorScreen } from './state.js';
import { EditorBody, EditorHeader } from './view.js';

export const editor: Feature = {
  screen: { id: editorScreen, Header: EditorHeader, Body: EditorBody, Status: TileStatus },
  modes: editorModes,
  actions: editorKeys,
};
