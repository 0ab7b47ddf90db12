import type { ReactNode } from 'react';
import type { Size } from '../../../system/settings/values.js';
import type { Area } from '../../../terminal/geometry.js';
import type { View } from '../../core/feature.js';
import { Line, SidePanel, Spacer, Text } from '../../core/painting/components.js';
import { withPanel } from '../../core/painting/layout.js';
import type { Tone } from '../../core/painting/pieces.js';
import { fitTo } from '../../core/pictures/framing.js';
import { Picture, type RenderTools, type ScreenPixels } from '../../core/pictures/wanted.js';
import { PhotoHeader, WhyNoPicture } from '../../photos/view.js';
import { editedSize } from './recipe.js';
import {
  type Control,
  type ControlName,
  type Edits,
  controlNames,
  controls,
  currentControl,
  editsOf,
  ratios,
} from './state.js';

const trackLength = 9;

function Slider({ control, value, tone }: { control: Control; value: number; tone: Tone }): ReactNode {
  const { least, most, unit = '' } = control;
  const knob = Math.round(((value - least) / (most - least)) * (trackLength - 1));
  return (
    <>
      <Text tone="muted">{'─'.repeat(knob)}</Text>
      <Text tone={tone}>●</Text>
      <Text tone="muted">{'─'.repeat(trackLength - 1 - knob)}</Text>
      <Text tone={tone}>{`${value > 0 && least < 0 ? '+' : ''}${value}${unit}`.padStart(7)} </Text>
    </>
  );
}

function ControlRow({ edits, name }: { edits: Edits; name: ControlName }): ReactNode {
  const [control, value] = [controls[name], edits.values[name]];
  const tone = value === control.initial ? 'muted' : 'accent';
  const cursor = edits.cropping ? 'resting' : 'cursor';
  return (
    <Line tone={name === currentControl(edits) ? cursor : undefined}>
      {` ${control.label}`}
      <Spacer />
      {control.step === 1 ? (
        <Text tone={tone}>{(name === 'ratio' ? ratios : ['off', 'on'])[value]} </Text>
      ) : (
        <Slider control={control} value={value} tone={tone} />
      )}
    </Line>
  );
}

function Controls({ edits, rows }: { edits: Edits; rows: number }): ReactNode {
  const { width, height } = editedSize(edits);
  const gap = rows >= controlNames.length + 6 && <Line />;
  const scrolledOff = Math.max(0, controlNames.indexOf(currentControl(edits)) + 2 - rows);
  return (
    <>
      <Line>
        <Text tone="strong"> {edits.cropping ? 'Crop' : 'Edit'}</Text>
        <Spacer />
        <Text tone="muted">{`${width}×${height} `}</Text>
      </Line>
      {gap}
      {controlNames.slice(scrolledOff).map((name) => (
        <>
          {(name === 'enhance' || name === 'angle') && gap}
          <ControlRow edits={edits} name={name} />
        </>
      ))}
    </>
  );
}

function EditedPicture({ edits, area, cell }: { edits: Edits; area: Area; cell: Size }): ReactNode {
  const { photo, values, crop, cropping, before } = edits;
  const fit = fitTo(area, cell);
  const render = async (tools: RenderTools): Promise<ScreenPixels> =>
    (await import('./live-picture.js')).livePicture(edits, fit, tools);
  return (
    <Picture photo={photo} area={area} fit={fit} custom={{ key: [values, crop, cropping, before], render }} />
  );
}

export const EditorHeader: View = (props) => (
  <PhotoHeader {...props} manner={editsOf(props.state)?.before ? 'before' : 'after'} />
);

export const EditorBody: View = ({ state }) => {
  const edits = editsOf(state);
  const { main, panel } = withPanel(state);
  return (
    edits && (
      <>
        <EditedPicture edits={edits} area={main} cell={state.cell} />
        <WhyNoPicture state={state} area={main} />
        <SidePanel area={panel}>
          <Controls edits={edits} rows={panel.rows} />
        </SidePanel>
      </>
    )
  );
};
