// The Ink components from which every view is put together.
import { Box, Text } from 'ink';
import { type ReactElement, type ReactNode, createContext, use } from 'react';
import type { Span } from '../../terminal/geometry.js';
import { type Piece, type Tone, fitted } from './pieces.js';
import { themes } from './theme.js';

export const ThemeContext = createContext(themes.unknown);

export interface LineProps {
  left: Piece[];
  right?: Piece[];
  /** What fills the gap between the two. */
  filler?: Piece;
  /** One tone for the whole line. */
  tone?: Tone;
}

export function Line({
  left,
  right = [],
  filler,
  tone,
  columns,
}: LineProps & Pick<Span, 'columns'>): ReactElement {
  const theme = use(ThemeContext);
  return (
    <Text {...theme[tone ?? 'plain']} wrap="truncate">
      {fitted(left, right, columns, filler).map(([text, own], index) =>
        own && !tone ? (
          <Text key={index} {...theme[own]}>
            {text}
          </Text>
        ) : (
          text
        ),
      )}
    </Text>
  );
}

export function Lines({
  lines,
  columns,
  rows,
  middle,
}: Span & { lines: LineProps[]; middle?: boolean }): ReactElement {
  return (
    <Box flexDirection="column" width={columns} {...(middle && { height: rows, justifyContent: 'center' })}>
      {lines.slice(0, rows).map((line, index) => (
        <Line key={index} {...line} columns={columns} />
      ))}
    </Box>
  );
}

const corners = { thin: '╭╮╰╯─', heavy: '┏┓┗┛━' };

export interface FrameProps extends Span {
  weight: keyof typeof corners;
  tone: Tone;
  title?: Piece[];
  caption?: Piece[];
  captionEnd?: Piece[];
  children?: ReactNode;
}

/** A border with words set into its top and bottom. */
export function Frame({
  weight,
  tone,
  title = [],
  caption = [],
  captionEnd = [],
  columns,
  rows,
  children,
}: FrameProps): ReactElement {
  const { color, dimColor } = use(ThemeContext)[tone];
  const [topLeft = '', topRight = '', bottomLeft = '', bottomRight = '', rule = ''] = corners[weight];
  return (
    <Box flexDirection="column" width={columns}>
      <Line
        left={[[topLeft, tone], ...title]}
        right={[[topRight, tone]]}
        filler={[rule, tone]}
        columns={columns}
      />
      {rows > 2 && (
        <Box
          height={rows - 2}
          borderStyle={weight === 'thin' ? 'round' : 'bold'}
          borderTop={false}
          borderBottom={false}
          borderColor={color}
          borderDimColor={dimColor}
        >
          {children}
        </Box>
      )}
      <Line
        left={[[bottomLeft, tone], ...caption]}
        right={[...captionEnd, [bottomRight, tone]]}
        filler={[rule, tone]}
        columns={columns}
      />
    </Box>
  );
}

/** A dialog's box. */
export function Window({
  title,
  caption,
  lines,
  ...span
}: Span & { title: string; caption: Piece[]; lines: LineProps[] }): ReactElement {
  return (
    <Frame
      {...span}
      weight="thin"
      tone="accent"
      title={[
        ['─ ', 'accent'],
        [`${title} `, 'strong'],
      ]}
      captionEnd={[[' '], ...caption, [' ─', 'accent']]}
    >
      <Box paddingLeft={1}>
        <Lines lines={lines} columns={span.columns - 4} rows={span.rows - 2} />
      </Box>
    </Frame>
  );
}

export function Rule({ rows }: Span): ReactElement {
  return <Text dimColor>{Array<string>(rows).fill('│').join('\n')}</Text>;
}
