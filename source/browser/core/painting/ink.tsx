// The components that Ink itself lays out. Views reach them through components.tsx.
import { Box, Text } from 'ink';
import { Children, type ReactNode, createContext, use } from 'react';
import { primitive } from './expand.js';
import { type Piece, type Tone, fitted } from './pieces.js';
import { themes } from './theme.js';

export const ThemeContext = createContext(themes.unknown);
/** The room that the pane, or the frame within it, gives. */
export const RoomContext = createContext({ columns: 0, rows: 0 });

interface FittedLineProps {
  left: Piece[];
  right: Piece[];
  /** What fills the gap between the two. */
  filler?: Piece;
  tone?: Tone;
}

export const FittedLine = primitive(({ left, right, filler, tone }: FittedLineProps) => {
  const theme = use(ThemeContext);
  return (
    <Text {...theme[tone ?? 'plain']} wrap="truncate">
      {fitted(left, right, use(RoomContext).columns, filler).map(([text, own], index) =>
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
});

/** As many lines as there is room for. */
export const Column = primitive(({ middle, children }: { middle?: boolean; children?: ReactNode }) => {
  const { columns, rows } = use(RoomContext);
  const lines = Children.toArray(children).slice(0, rows);
  if (lines.length === 1 && !middle) return lines;
  return (
    <Box flexDirection="column" width={columns} {...(middle && { height: rows, justifyContent: 'center' })}>
      {lines}
    </Box>
  );
});

const corners = { thin: '╭╮╰╯─', heavy: '┏┓┗┛━' };

export interface BorderStyle {
  weight: keyof typeof corners;
  tone: Tone;
}

type BorderProps = BorderStyle & {
  title: Piece[];
  caption: Piece[];
  captionEnd: Piece[];
  children?: ReactNode;
};

export const Border = primitive(({ weight, tone, title, caption, captionEnd, children }: BorderProps) => {
  const { columns, rows } = use(RoomContext);
  const { color, dimColor } = use(ThemeContext)[tone];
  const [topLeft = '', topRight = '', bottomLeft = '', bottomRight = '', rule = ''] = corners[weight];
  return (
    <Box flexDirection="column" width={columns}>
      <FittedLine left={[[topLeft, tone], ...title]} right={[[topRight, tone]]} filler={[rule, tone]} />
      {rows > 2 && (
        <Box
          height={rows - 2}
          borderStyle={weight === 'thin' ? 'round' : 'bold'}
          borderTop={false}
          borderBottom={false}
          borderColor={color}
          borderDimColor={dimColor}
        >
          {children && (
            <Box paddingLeft={1}>
              <RoomContext value={{ columns: columns - 4, rows: rows - 2 }}>
                <Column>{children}</Column>
              </RoomContext>
            </Box>
          )}
        </Box>
      )}
      <FittedLine
        left={[[bottomLeft, tone], ...caption]}
        right={[...captionEnd, [bottomRight, tone]]}
        filler={[rule, tone]}
      />
    </Box>
  );
});

export const VerticalLine = primitive(() => (
  <Text dimColor>{Array<string>(use(RoomContext).rows).fill('│').join('\n')}</Text>
));
