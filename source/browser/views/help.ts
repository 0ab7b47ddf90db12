import { padEnd } from '../../system/text/columns.js';
import type { Choice } from '../../terminal/drivers/choice.js';
import type { Action, Mode } from '../actions/action.js';
import { keyLabel } from '../actions/keymap.js';
import { type Piece, wrapped } from './pieces.js';

const keyColumns = 18;

const searchExamples: [query: string, finds: string][] = [
  ['beach kids', 'Every word, in names, captions and tags'],
  ['date:2019..2021', 'Also date:2019-06, day:12-24, day:today'],
  ['rating:4..', 'Also tag:kids, camera:nikon, type:raw, is:undated'],
  ['not:/^IMG_/', 'not: negates a term; slashes hold a pattern'],
];

const heading = (text: string): Piece[][] => [[], [[` ${text}`, 'strong']]];

/** The groups whose keys work in this mode come first. */
export function helpLines(actions: readonly Action[], mode: Mode, choice: Choice, width: number): Piece[][] {
  const row = (keys: string, help: string): Piece[][] =>
    wrapped(help, Math.max(8, width - keyColumns - 2)).map((line, index) => [
      [`  ${padEnd(index === 0 ? `${keys} ` : '', keyColumns)}`, 'key'],
      [line],
    ]);
  const works = (group: string): boolean =>
    actions.some((each) => each.group === group && each.modes.includes(mode));
  const groups = [...new Set(actions.map(({ group }) => group))].sort(
    (a, b) => Number(works(b)) - Number(works(a)),
  );
  const about = [
    `Pictures: ${choice.driver}, as ${choice.reason}.`,
    ...(choice.advice ? [`${choice.advice}.`] : []),
  ];
  return [
    ...about.flatMap((text, index) =>
      wrapped(text, width - 1).map((line): Piece[] => [[` ${line}`, index ? 'muted' : 'plain']]),
    ),
    ...groups.flatMap((group) => [
      ...heading(group),
      ...actions
        .filter((action) => action.group === group)
        .flatMap(({ name, keys, help }) => row(keys.map(keyLabel).join('  ') || `:${name}`, help)),
    ]),
    ...row('ctrl-c', 'Stop the job under way; without one, quit'),
    ...row('ctrl-z', 'Go to the shell until fg'),
    ...heading('Searches'),
    ...searchExamples.flatMap(([query, finds]) => row(query, finds)),
  ];
}
