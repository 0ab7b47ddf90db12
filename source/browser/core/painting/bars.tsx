// The two lines below every screen.
import type { ReactNode } from 'react';
import type { Field } from '../dialogs/dialog.js';
import { FieldValue } from '../dialogs/view.js';
import type { Mode, View } from '../feature.js';
import { hintsFor } from '../keys/hints.js';
import type { Progress, State } from '../state.js';
import { KeyHints, Line, Spacer, Text, endsOf, piecesOf } from './components.js';
import { widthOfPieces } from './pieces.js';
import { progressText } from './wording.js';

const widthOf = (words: ReactNode): number => widthOfPieces(piecesOf(words));

function ProgressBar({ job }: { job: Progress }): ReactNode {
  const length = job.total ? 16 : 0;
  const filled = job.total ? Math.min(length, Math.round((job.done / job.total) * length)) : 0;
  return (
    <>
      {` ${progressText(job)} `}
      <Text tone="accent">{'━'.repeat(filled)}</Text>
      <Text tone="muted">{'─'.repeat(length - filled)}</Text>
      {'  '}
      <KeyHints hints={[['ctrl-c', 'stop ']]} />
    </>
  );
}

function PromptLine({ field, columns }: { field: Field; columns: number }): ReactNode {
  const label = <Text tone="key"> {field.label} </Text>;
  return (
    <Line>
      {label}
      <FieldValue field={field} width={columns - widthOf(label) - 1} focused />
    </Line>
  );
}

/** The children are what the screen says here. A prompt or a message takes their place, and a job their right end. */
export function StatusLine({ state, children }: { state: State; children: ReactNode }): ReactNode {
  const { dialog, message, job, size } = state;
  if (dialog?.kind === 'prompt') return <PromptLine field={dialog.field} columns={size.columns} />;
  const [left, right] = endsOf(message ? <Text tone={message.tone}>{message.text}</Text> : children);
  return (
    <Line>
      {' '}
      {left}
      <Spacer />
      {job ? <ProgressBar job={job} /> : right}
    </Line>
  );
}

const promptHints = [
  ['enter', 'accept'],
  ['esc', 'cancel'],
] as const;

export const Footer: View<{ mode: Mode }> = ({ state, keymap, mode }) => {
  const { dialog, size } = state;
  if (!dialog) {
    const hints = hintsFor(
      keymap.actions,
      mode,
      state,
      (some) => widthOf(<KeyHints hints={some} />) < size.columns,
    );
    return (
      <Line>
        {' '}
        <KeyHints hints={hints} />
      </Line>
    );
  }
  if (dialog.kind !== 'prompt') return <Line />;
  if (dialog.fault)
    return (
      <Line>
        <Text tone="bad"> {dialog.fault}</Text>
      </Line>
    );
  return (
    <Line>
      {' '}
      <KeyHints hints={promptHints} />
      <Text tone="muted">{`   ${dialog.field.hint ?? ''}`}</Text>
    </Line>
  );
};
