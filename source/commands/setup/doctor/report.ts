// The findings of `tintype doctor`, for a person.
import { wrapped } from '../../../system/text/wrap.js';
import type { TextStyle } from '../../output/style.js';
import type { Findings } from './findings.js';

/** A label and its text, which is left out where there is none. */
type Row = [label: string, text: string | null | undefined, paint?: (text: string) => string];

export interface ReportLook {
  style: TextStyle;
  columns: number;
}

const labelColumns = 13;

function section(title: string, rows: Row[], { style, columns }: ReportLook): string[] {
  const lines = rows.flatMap(([label, text, paint = style.dim]) =>
    (text ? wrapped(text, Math.max(20, columns - labelColumns - 3)) : []).map(
      (line, at) => `  ${at === 0 ? paint(label.padEnd(labelColumns)) : ' '.repeat(labelColumns)}${line}`,
    ),
  );
  return ['', style.bold(title), ...lines];
}

function terminalRows({ terminal, environment, ssh }: Findings): Row[] {
  if (!terminal) return [['Name', 'none is attached. Over SSH, ask for one with ssh -t']];
  const { names, columns, rows, cell, background } = terminal;
  const offers = Object.entries({
    'kitty pictures': terminal.kitty,
    sixel: terminal.sixel,
    'true colour': terminal.trueColour,
    'passthrough in tmux': terminal.passthrough,
  });
  const saying = (answer: boolean): string =>
    offers.flatMap(([name, said]) => (said === answer ? [name] : [])).join(', ');
  const name = names
    .map((each) => `${each.name} ${each.version}`.trim())
    .reverse()
    .join(' in ');
  const variables = Object.entries(environment).flatMap(([key, value]) => (value ? [`${key}=${value}`] : []));
  return [
    ['Name', (name || 'not told') + (ssh ? ', over SSH' : '')],
    [
      'Size',
      `${columns}×${rows} cells of ${cell ? `${cell.width}×${cell.height} pixels` : 'a size not told'}`,
    ],
    ['Answered', terminal.answered ? null : 'nothing'],
    ['Says it has', saying(true)],
    ['No word of', terminal.answered ? saying(false) : null],
    ['Background', background],
    ['Variables', variables.join(' ')],
    ...terminal.known.map((sentence, at): Row => [at === 0 ? 'Known' : '', `${sentence}.`]),
  ];
}

/** All that comes before the test picture. */
export function terminalLines(findings: Findings, look: ReportLook): string[] {
  const { version, node, system, index, pictures } = findings;
  const driver = pictures.blocks ? `${pictures.driver} (${pictures.blocks})` : pictures.driver;
  const rows: Row[] = [
    ['Driver', driver],
    ['Because', pictures.reason],
    ['Better', pictures.advice, look.style.yellow],
  ];
  return [
    `${look.style.bold(`tintype ${version}`)}, on Node ${node}, ${system}`,
    ...wrapped(`Its index uses ${index}.`, look.columns - 1).map(look.style.dim),
    ...section('Terminal', terminalRows(findings), look),
    ...(findings.terminal ? section('Pictures', rows, look) : []),
  ];
}

export const captionLines = ({ style, columns }: ReportLook): string[] =>
  [
    'You should see a round white ring on a rainbow, with a ramp of grey below.',
    'If not, try again with --graphics kitty, iterm2, sixel or blocks.',
    'To keep the one that works: tintype config graphics NAME',
  ].flatMap((sentence) => wrapped(sentence, columns - 1).map(style.dim));

export function programLines({ programs }: Findings, look: ReportLook): string[] {
  const rows = programs.map(({ name, installed, enables, package: from }): Row =>
    installed
      ? [`✓ ${name}`, enables, (label) => label]
      : [`✗ ${name}`, `${enables}. Missing: install the ${from} package`, look.style.yellow],
  );
  return section('Optional programs', rows, look);
}
