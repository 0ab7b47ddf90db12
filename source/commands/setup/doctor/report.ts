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
  const said = (answer: boolean): string => (answer ? 'yes' : 'no');
  // In tmux, the answer about sixel is tmux's own.
  const sixel = terminal.passthrough === null ? 'sixel' : 'sixel in tmux itself';
  const protocols = `kitty: ${said(terminal.kitty)}; ${sixel}: ${said(terminal.sixel)}`;
  const name = names
    .map((each) => `${each.name} ${each.version}`.trim())
    .reverse()
    .join(' in ');
  const variables = Object.entries(environment).flatMap(([key, value]) => (value ? [`${key}=${value}`] : []));
  return [
    ['Name', (name || 'not told') + (ssh ? ', over SSH' : '')],
    ['Size', `${columns}×${rows} cells${cell ? ` of ${cell.width}×${cell.height} pixels` : ''}`],
    terminal.answered ? ['Protocols', protocols] : ['Answers', 'none came'],
    ['Passthrough', terminal.passthrough === null ? null : said(terminal.passthrough)],
    ['Background', background],
    ['Variables', variables.join(' ')],
  ];
}

/** All that comes before the test picture. */
export function terminalLines(findings: Findings, look: ReportLook): string[] {
  const { version, node, system, index, pictures } = findings;
  const driver = pictures.blocks ? `${pictures.driver} (${pictures.blocks})` : pictures.driver;
  const rows: Row[] = [
    ['Driver', driver],
    ['Because', pictures.reason],
    ['Better', pictures.advice, look.style.bold],
  ];
  return [
    ...wrapped(
      `tintype ${version}, on Node ${node}, ${system}, with its index in ${index}`,
      look.columns - 1,
    ),
    ...section('Terminal', terminalRows(findings), look),
    ...(findings.terminal ? section('Pictures', rows, look) : []),
  ];
}

function nextTry({ driver, blocks }: Findings['pictures'], isForced: boolean): string {
  if (blocks && blocks !== 'half')
    return `If it has boxes or gaps, try: tintype config blocks ${blocks === 'sextants' ? 'eighths' : 'half'}`;
  if (blocks || driver === 'shades') return '';
  return isForced
    ? `If not, the terminal can't draw with ${driver}: set graphics back to auto`
    : 'If not, blocks work anywhere: tintype config graphics blocks';
}

/** `isForced` is for a driver that was not of tintype's own choosing. */
export const captionLines = (
  { pictures }: Findings,
  isForced: boolean,
  { style, columns }: ReportLook,
): string[] =>
  ['You should see a round white ring, on ramps of colour and of grey.', nextTry(pictures, isForced)]
    .filter(Boolean)
    .flatMap((sentence) => wrapped(sentence, columns - 1).map(style.dim));

export function programLines({ programs }: Findings, look: ReportLook): string[] {
  const rows = programs.map(({ name, installed, enables, package: from }): Row =>
    installed
      ? [`✓ ${name}`, enables, (label) => label]
      : [`✗ ${name}`, `${enables}. Missing: install the ${from} package`, look.style.red],
  );
  return section('Optional programs', rows, look);
}
