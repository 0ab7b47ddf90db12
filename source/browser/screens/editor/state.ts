// The edits in hand: some controls, and a crop frame.
import type { Photo } from '../../../library/photo.js';
import { type Region, whole } from '../../../pictures/previews/region.js';
import { clamp } from '../../../terminal/geometry.js';
import {
  type ScreenId,
  type State,
  type Update,
  closeScreen,
  isShowing,
  openScreen,
  slice,
} from '../../core/state.js';
import { currentPhoto } from '../../photos/state/current.js';
import { openViewer } from '../viewer/state.js';

export const ratios = ['free', 'original', '1:1', '3:2', '4:3', '16:9', '2:3', '3:4', '9:16'];

export interface Control {
  label: string;
  least: number;
  most: number;
  step: number;
  initial: number;
  unit?: string;
}

const slider = (label: string): Control => ({ label, least: -100, most: 100, step: 5, initial: 0 });
const choice = (label: string, count = 2): Control => ({
  label,
  least: 0,
  most: count - 1,
  step: 1,
  initial: 0,
});

export const controls = {
  brightness: slider('Brightness'),
  contrast: slider('Contrast'),
  saturation: slider('Saturation'),
  enhance: choice('Enhance'),
  grayscale: choice('Black & white'),
  sharpen: choice('Sharpen'),
  angle: { label: 'Angle', least: -45, most: 45, step: 0.5, initial: 0, unit: '°' },
  ratio: choice('Crop shape', ratios.length),
  resize: { label: 'Resize', least: 5, most: 100, step: 5, initial: 100, unit: '%' },
  pad: { label: 'Border', least: 0, most: 400, step: 20, initial: 0, unit: ' px' },
} satisfies Record<string, Control>;

export type ControlName = keyof typeof controls;
export const controlNames = Object.keys(controls) as ControlName[];

export interface Edits {
  photo: Photo;
  values: Record<ControlName, number>;
  crop: Region;
  /** The control under the cursor. */
  control: ControlName;
  /** The arrows move the crop frame, which is drawn on the whole picture. */
  cropping: boolean;
  /** The photo is shown as it is on disk. */
  before: boolean;
}

export const isCropped = ({ crop }: Pick<Edits, 'crop'>): boolean => crop.width < 1 || crop.height < 1;

export const hasEdits = (edits: Edits): boolean =>
  isCropped(edits) ||
  controlNames.some((name) => name !== 'ratio' && edits.values[name] !== controls[name].initial);

const frameStep = 0.02;
const smallestFrame = 0.04;

/** The frame's width over its height, in fractions of the picture's, where its shape is fixed. */
function frameShape({ values, photo }: Edits): number | undefined {
  const name = ratios[values.ratio] ?? 'free';
  if (name === 'free') return undefined;
  const [across = 1, down = 1] = name.split(':').map(Number);
  return name === 'original' ? 1 : across / down / ((photo.width ?? 1) / (photo.height ?? 1));
}

/** Gives the frame a new size about its centre, as far as its shape and the picture allow. */
function resized(edits: Edits, wantedWidth: number, wantedHeight: number): Edits {
  const { crop } = edits;
  const shape = frameShape(edits);
  const width = clamp(wantedWidth, smallestFrame, Math.min(1, shape ?? 1));
  const height = clamp(shape ? width / shape : wantedHeight, 0, 1);
  const left = clamp(crop.left + (crop.width - width) / 2, 0, 1 - width);
  const top = clamp(crop.top + (crop.height - height) / 2, 0, 1 - height);
  return height < smallestFrame / 4 ? edits : { ...edits, crop: { left, top, width, height } };
}

function withValue(edits: Edits, name: ControlName, value: number): Edits {
  const next = { ...edits, values: { ...edits.values, [name]: value } };
  return name === 'ratio' ? resized({ ...next, crop: whole }, 1, 1) : next;
}

function adjusted(edits: Edits, by: number, name: ControlName): Edits {
  const { least, most, step } = controls[name];
  const value = edits.values[name] + by * step;
  // Choices go round; sliders stop at their ends.
  return withValue(edits, name, step === 1 ? (value + most + 1) % (most + 1) : clamp(value, least, most));
}

function nudged(edits: Edits, across: number, down: number): Edits {
  const { crop, control, cropping } = edits;
  if (!cropping && across !== 0) return adjusted(edits, across, control);
  if (!cropping) return { ...edits, control: controlNames[controlNames.indexOf(control) + down] ?? control };
  const left = clamp(crop.left + across * frameStep, 0, 1 - crop.width);
  return { ...edits, crop: { ...crop, left, top: clamp(crop.top + down * frameStep, 0, 1 - crop.height) } };
}

function stretched(edits: Edits, across: number, down: number): Edits {
  const { width, height } = edits.crop;
  const wider = frameShape(edits) ? Math.sign(across + down) : across;
  return { ...resized(edits, width + wider * 2 * frameStep, height + down * 2 * frameStep), cropping: true };
}

export const editorScreen: ScreenId = { name: 'editor', modal: true };

const editing = slice<{ edits?: Edits }>({});

/** Defined while the editor is open. */
export const editsOf = (state: State): Edits | undefined => editing.of(state).edits;

/** It opens over the viewer, so that closing it shows the result. */
export function openEditor(state: State): State {
  const photo = currentPhoto(state);
  if (!photo) return state;
  const values = Object.fromEntries(
    controlNames.map((name) => [name, controls[name].initial]),
  ) as Edits['values'];
  const edits: Edits = { photo, values, crop: whole, control: 'brightness', cropping: false, before: false };
  return openScreen(editing.set(openViewer(state), { edits }), editorScreen);
}

export const closeEditor: Update = (state) =>
  isShowing(state, editorScreen) ? closeScreen(editing.set(state, { edits: undefined })) : state;

const withEdits =
  (change: (edits: Edits) => Edits): Update =>
  (state) => {
    const edits = editsOf(state);
    return edits ? editing.set(state, { edits: change(edits) }) : state;
  };

export const toggleBefore = withEdits((edits) => ({ ...edits, before: !edits.before }));

/** Any change brings the edited picture back, so that it can be seen. */
const changing = (change: (edits: Edits) => Edits): Update =>
  withEdits((edits) => change({ ...edits, before: false }));

export const nudge = (across: number, down: number): Update =>
  changing((edits) => nudged(edits, across, down));
export const stretch = (across: number, down: number): Update =>
  changing((edits) => stretched(edits, across, down));
export const nextShape = changing((edits) => adjusted(edits, 1, 'ratio'));
export const toggleCropping = changing((edits) => ({ ...edits, cropping: !edits.cropping }));

export const currentControl = ({ cropping, control }: Edits): ControlName => (cropping ? 'ratio' : control);

export const resetControl = changing((edits) => {
  const name = currentControl(edits);
  return withValue(edits, name, controls[name].initial);
});
