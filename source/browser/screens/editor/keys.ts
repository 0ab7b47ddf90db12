import { type Mode, group } from '../../core/feature.js';
import { inLibrary, onPhotos } from '../../photos/keys.js';
import { applyEdits, leaveEditor, needsEditable, revert } from './actions.js';
import {
  editsOf,
  nextShape,
  nudge,
  openEditor,
  resetControl,
  stretch,
  toggleBefore,
  toggleCropping,
} from './state.js';

export const editorModes: Mode[] = [
  { name: 'editor', where: 'in the editor', busy: true, isOn: (state) => editsOf(state)?.cropping === false },
  { name: 'crop', where: 'while cropping', busy: true, isOn: (state) => editsOf(state)?.cropping === true },
];

const fromLibrary = group(
  'Change',
  [inLibrary],
  [
    onPhotos({
      name: 'edit',
      keys: ['E'],
      help: 'Crop, straighten and adjust',
      hint: { viewer: 'edit' },
      spare: true,
      refusal: needsEditable,
      update: openEditor,
    }),
    onPhotos({
      name: 'revert',
      keys: [],
      help: 'Go back to the photo as it was before any edit',
      run: revert,
    }),
  ],
);

const inEditor = group(
  'Editor',
  ['editor', 'crop'],
  [
    {
      name: 'editor-up',
      keys: ['up', 'k'],
      help: 'The control above, or move the frame up',
      hint: { editor: 'choose', crop: 'move' },
      update: nudge(0, -1),
    },
    {
      name: 'editor-down',
      keys: ['down', 'j'],
      help: 'The control below, or move the frame down',
      hint: { editor: 'choose', crop: 'move' },
      update: nudge(0, 1),
    },
    {
      name: 'editor-left',
      keys: ['left', 'h'],
      help: 'Less, or move the frame left',
      hint: { editor: 'adjust', crop: 'move' },
      update: nudge(-1, 0),
    },
    {
      name: 'editor-right',
      keys: ['right', 'l', 'space'],
      help: 'More, or move the frame right',
      hint: { editor: 'adjust', crop: 'move' },
      update: nudge(1, 0),
    },
    {
      name: 'crop',
      keys: ['c', 'tab'],
      help: 'Show the crop frame, or the controls again',
      hint: { editor: 'crop' },
      update: toggleCropping,
    },
    {
      name: 'frame-smaller',
      keys: ['-'],
      help: 'A smaller frame',
      hint: { crop: 'size' },
      update: stretch(-1, -1),
    },
    {
      name: 'frame-larger',
      keys: ['+', '='],
      help: 'A larger frame',
      hint: { crop: 'size' },
      update: stretch(1, 1),
    },
    {
      name: 'frame-narrower',
      keys: ['H', 'shift-left'],
      help: 'A narrower frame',
      hint: { crop: 'sides' },
      update: stretch(-1, 0),
    },
    {
      name: 'frame-shorter',
      keys: ['J', 'shift-down'],
      help: 'A shorter frame',
      hint: { crop: 'sides' },
      update: stretch(0, -1),
    },
    {
      name: 'frame-taller',
      keys: ['K', 'shift-up'],
      help: 'A taller frame',
      hint: { crop: 'sides' },
      update: stretch(0, 1),
    },
    {
      name: 'frame-wider',
      keys: ['L', 'shift-right'],
      help: 'A wider frame',
      hint: { crop: 'sides' },
      update: stretch(1, 0),
    },
    {
      name: 'frame-shape',
      keys: ['r'],
      help: 'The next shape of frame: 1:1, 3:2, 16:9…',
      hint: { crop: 'shape' },
      update: nextShape,
    },
    {
      name: 'reset',
      keys: ['0', 'backspace'],
      help: 'Reset the control, or the frame',
      update: resetControl,
    },
    {
      name: 'compare',
      keys: ['b'],
      help: 'Before and after',
      hint: { editor: 'before' },
      update: toggleBefore,
    },
    {
      name: 'apply',
      keys: ['enter'],
      help: 'Finish the frame; then save, keeping the original',
      hint: { editor: 'save', crop: 'done' },
      run: applyEdits,
    },
    {
      name: 'leave-editor',
      keys: ['esc', 'q'],
      help: 'Leave without saving',
      hint: { editor: 'leave' },
      run: leaveEditor,
    },
  ],
);

export const editorKeys = [...fromLibrary, ...inEditor];
