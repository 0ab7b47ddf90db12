// What views are made of. A <Pane> holds <Line>s, or a <Frame> of them; a line holds strings, <Text> and a <Spacer>.
import type { ReactNode } from 'react';
import { widthOf } from '../../../system/text/columns.js';
import { wrapped } from '../../../system/text/wrap.js';
import type { Area } from '../../../terminal/geometry.js';
import { expand, isElementOf, primitive } from './expand.js';
import { Border, type BorderStyle, FittedLine, VerticalLine } from './ink.js';
import type { Piece, Tone } from './pieces.js';

interface Parent {
  children?: ReactNode;
}

export interface PaneProps extends Parent {
  area: Area;
  /** Its lines lie half way down. */
  middle?: boolean;
}

/** A rectangle of text. Ink lays it out again only when something in it changes, so many small ones are quick. */
export const Pane = primitive<PaneProps>(() => null);

/** Words in one tone. They are made safe to print, so they may be anything that a person typed or named. */
export const Text = primitive<Parent & { tone?: Tone }>(() => null);

/** What follows it goes to the right-hand end of the line. Where room is short, what comes before it gives way. */
export const Spacer = primitive(() => null);

function pieceOf(part: ReactNode): Piece {
  if (typeof part === 'string') return [part];
  if (!isElementOf(part, Text))
    throw new Error('A line, such as a Header or a Status, holds only strings, <Text> and one <Spacer>');
  return [
    piecesOf(part.props.children)
      .map(([text]) => text)
      .join(''),
    part.props.tone,
  ];
}

export const piecesOf = (children: ReactNode): Piece[] => expand(children).map(pieceOf);

/** What stands before a line's spacer, and what after. */
export function endsOf(children: ReactNode): [left: ReactNode[], right: ReactNode[]] {
  const parts = expand(children);
  const spacer = parts.findIndex((part) => isElementOf(part, Spacer));
  return spacer < 0 ? [parts, []] : [parts.slice(0, spacer), parts.slice(spacer + 1)];
}

/** `tone` is for the whole line, in place of its parts' own. */
export function Line({ tone, children }: Parent & { tone?: Tone }): ReactNode {
  const [left, right] = endsOf(children);
  return <FittedLine left={piecesOf(left)} right={piecesOf(right)} tone={tone} />;
}

/** A sentence, on as many lines of this width as it needs. */
export const Paragraph = ({
  text,
  width,
  tone,
  indent = 1,
}: {
  text: string;
  width: number;
  tone?: Tone;
  indent?: number;
}): ReactNode =>
  wrapped(text, width - indent).map((line) => (
    <Line>
      <Text tone={tone}>{' '.repeat(indent) + line}</Text>
    </Line>
  ));

/** A border around a pane, with words set into its top and bottom. */
export function Frame({
  title,
  caption,
  children,
  ...style
}: Parent & BorderStyle & { title?: ReactNode; caption?: ReactNode }): ReactNode {
  const [left, right] = endsOf(caption);
  return (
    <Border {...style} title={piecesOf(title)} caption={piecesOf(left)} captionEnd={piecesOf(right)}>
      {children}
    </Border>
  );
}

/** A line down the left-hand edge of an area. */
export const Rule = ({ area }: { area: Area }): ReactNode => (
  <Pane area={{ ...area, columns: 1 }}>
    <VerticalLine />
  </Pane>
);

export const SidePanel = ({ area, children }: Parent & { area: Area }): ReactNode =>
  area.columns > 0 && (
    <>
      <Rule area={area} />
      <Pane area={{ ...area, left: area.left + 1, columns: area.columns - 1 }}>{children}</Pane>
    </>
  );

/** Sentences in the middle of an area, in place of pictures. Each child is one. */
export const Notice = ({ area, children }: Parent & { area: Area }): ReactNode => (
  <Pane area={area} middle>
    {piecesOf(children).map(([sentence, tone]) =>
      wrapped(sentence, Math.min(area.columns, 60)).map((line) => (
        <Line>
          <Text tone={tone}>
            {' '.repeat(Math.max(0, Math.floor((area.columns - widthOf(line)) / 2))) + line}
          </Text>
        </Line>
      )),
    )}
  </Pane>
);

/** Keys and what they do, as the footer shows them. */
export const KeyHints = ({
  hints,
}: {
  hints: readonly (readonly [keys: string, does: string])[];
}): ReactNode =>
  hints.map(([keys, does], index) => (
    <>
      <Text tone="key">{index > 0 ? `  ${keys}` : keys}</Text>
      <Text tone="muted"> {does}</Text>
    </>
  ));
