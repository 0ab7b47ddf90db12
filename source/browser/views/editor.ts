import type { Span } from '../../terminal/geometry.js';
import { type ControlName, type Editor, controlNames, controls, ratios } from '../state/editor.js';
import { editedSize } from '../state/recipe.js';
import type { LineProps } from './components.js';
import type { Piece } from './pieces.js';

const trackLength = 9;

function valueOf({ values }: Editor, name: ControlName): Piece[] {
  const control = controls[name];
  const { least, most, step, initial } = control;
  const value = values[name];
  const tone = value === initial ? 'muted' : 'accent';
  if (step === 1) return [[`${(name === 'ratio' ? ratios : ['off', 'on'])[value] ?? ''} `, tone]];
  const knob = Math.round(((value - least) / (most - least)) * (trackLength - 1));
  const text = `${value > 0 && least < 0 ? '+' : ''}${value}${'unit' in control ? control.unit : ''}`;
  return [
    ['─'.repeat(knob), 'muted'],
    ['●', tone],
    ['─'.repeat(trackLength - 1 - knob), 'muted'],
    [`${text.padStart(7)} `, tone],
  ];
}

export function editorLines(editor: Editor, { rows }: Span): LineProps[] {
  const { width, height } = editedSize(editor);
  const current = editor.cropping ? 'ratio' : editor.control;
  const gap: LineProps[] = rows >= controlNames.length + 6 ? [{ left: [] }] : [];
  const lines = controlNames.flatMap((name): LineProps[] => [
    ...(name === 'enhance' || name === 'angle' ? gap : []),
    {
      left: [[` ${controls[name].label}`]],
      right: valueOf(editor, name),
      tone: name === current ? (editor.cropping ? 'resting' : 'cursor') : undefined,
    },
  ]);
  const title: LineProps = {
    left: [[editor.cropping ? ' Crop' : ' Edit', 'strong']],
    right: [[`${width}×${height} `, 'muted']],
  };
  return [title, ...gap, ...lines.slice(Math.max(0, controlNames.indexOf(current) + 2 - rows))];
}
