// The editor: some controls, and a crop frame.
import type { Photo } from '../../library/photo.js';
import { type Region, whole } from '../../pictures/previews/region.js';
import { clamp } from '../../terminal/geometry.js';
import { currentPhoto } from './current.js';
import type { State } from './state.js';

export const ratios = ['free', 'original', '1:1', '3:2', '4:3', '16:9', '2:3', '3:4', '9:16'];

interface Control {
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

export interface Editor {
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

export const isCropped = ({ crop }: Pick<Editor, 'crop'>): boolean => crop.width < 1 || crop.height < 1;

export const hasEdits = (editor: Editor): boolean =>
  isCropped(editor) ||
  controlNames.some((name) => name !== 'ratio' && editor.values[name] !== controls[name].initial);

const frameStep = 0.02;
const smallestFrame = 0.04;

/** The frame's width over its height, in fractions of the picture's, where its shape is fixed. */
function frameShape({ values, photo }: Editor): number | undefined {
  const name = ratios[values.ratio] ?? 'free';
  if (name === 'free') return undefined;
  const [across = 1, down = 1] = name.split(':').map(Number);
  return name === 'original' ? 1 : across / down / ((photo.width ?? 1) / (photo.height ?? 1));
}

/** Gives the frame a new size about its centre, as far as its shape and the picture allow. */
function resized(editor: Editor, wantedWidth: number, wantedHeight: number): Editor {
  const { crop } = editor;
  const shape = frameShape(editor);
  const width = clamp(wantedWidth, smallestFrame, Math.min(1, shape ?? 1));
  const height = clamp(shape ? width / shape : wantedHeight, 0, 1);
  const left = clamp(crop.left + (crop.width - width) / 2, 0, 1 - width);
  const top = clamp(crop.top + (crop.height - height) / 2, 0, 1 - height);
  return height < smallestFrame / 4 ? editor : { ...editor, crop: { left, top, width, height } };
}

function withValue(editor: Editor, name: ControlName, value: number): Editor {
  const next = { ...editor, values: { ...editor.values, [name]: value } };
  return name === 'ratio' ? resized({ ...next, crop: whole }, 1, 1) : next;
}

function adjust(editor: Editor, { by, name = editor.control }: { by: number; name?: ControlName }): Editor {
  const { least, most, step } = controls[name];
  const value = editor.values[name] + by * step;
  // Choices go round; sliders stop at their ends.
  return withValue(editor, name, step === 1 ? (value + most + 1) % (most + 1) : clamp(value, least, most));
}

interface Steps {
  across?: number;
  down?: number;
}

function nudge(editor: Editor, { across = 0, down = 0 }: Steps): Editor {
  const { crop, control, cropping } = editor;
  if (!cropping && across !== 0) return adjust(editor, { by: across });
  if (!cropping) return { ...editor, control: controlNames[controlNames.indexOf(control) + down] ?? control };
  const left = clamp(crop.left + across * frameStep, 0, 1 - crop.width);
  return { ...editor, crop: { ...crop, left, top: clamp(crop.top + down * frameStep, 0, 1 - crop.height) } };
}

function stretch(editor: Editor, { across = 0, down = 0 }: Steps): Editor {
  const { width, height } = editor.crop;
  const wider = frameShape(editor) ? Math.sign(across + down) : across;
  return { ...resized(editor, width + wider * 2 * frameStep, height + down * 2 * frameStep), cropping: true };
}

/** Any change brings the edited picture back, so that it can be seen. */
const inEditor =
  <Detail>(change: (editor: Editor, detail: Detail) => Editor) =>
  (state: State, detail: Detail): State =>
    state.editor ? { ...state, editor: change({ ...state.editor, before: false }, detail) } : state;

export const editorEvents = {
  openEditor: (state: State): State => {
    const photo = currentPhoto(state);
    if (!photo) return state;
    const values = Object.fromEntries(
      controlNames.map((name) => [name, controls[name].initial]),
    ) as Editor['values'];
    const editor: Editor = {
      photo,
      values,
      crop: whole,
      control: 'brightness',
      cropping: false,
      before: false,
    };
    return { ...state, view: 'editor', editor, slideshow: false, zoom: undefined };
  },
  closeEditor: (state: State): State => ({ ...state, view: 'viewer', editor: undefined }),
  compare: (state: State): State => ({
    ...state,
    editor: state.editor && { ...state.editor, before: !state.editor.before },
  }),
  nudge: inEditor(nudge),
  stretch: inEditor(stretch),
  adjust: inEditor(adjust),
  toggleCropping: inEditor((editor) => ({ ...editor, cropping: !editor.cropping })),
  resetControl: inEditor((editor) => {
    const name = editor.cropping ? 'ratio' : editor.control;
    return withValue(editor, name, controls[name].initial);
  }),
};
