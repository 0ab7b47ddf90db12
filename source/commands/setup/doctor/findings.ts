// What `tintype doctor` finds out. It is printed as it is with --json, so it holds no path and no address.
import manifest from '../../../../package.json' with { type: 'json' };
import { indexEngine } from '../../../library/index/store.js';
import { isInstalled, optionalPrograms, programNames } from '../../../system/programs.js';
import type { Heard } from '../../../terminal/connection/ask-once.js';
import { cellTold } from '../../../terminal/drivers/surface.js';
import type { InlineTerminal } from '../../../terminal/inline.js';
import { identitiesOf } from '../../../terminal/known/identity.js';
import { rowsFor } from '../../../terminal/known/table.js';

const tellingVariables = ['TERM', 'COLORTERM', 'TERM_PROGRAM', 'TERM_PROGRAM_VERSION', 'NO_COLOR', 'LANG'];

function terminalFindings({ answers, replies, size }: Heard, { surface }: InlineTerminal) {
  return {
    answered: answers.complete ?? false,
    names: identitiesOf(answers, process.env),
    ...size,
    cell: cellTold(answers, surface.needs, size) ?? null,
    kitty: answers.kitty ?? false,
    sixel: answers.sixel ?? false,
    trueColour: answers.trueColour ?? false,
    background: answers.background ?? null,
    passthrough: answers.tmux ? answers.aroundTmux !== undefined : null,
    known: rowsFor(answers, process.env).map(({ reason }) => reason),
    replies,
  };
}

/** `heard` is undefined where there is no terminal to ask. */
export function findingsOf(heard: Heard | undefined, terminal: InlineTerminal) {
  const { driver } = terminal.choice;
  const { reason, advice = null } = heard ? terminal.choice : { reason: 'there is no terminal to ask' };
  return {
    version: manifest.version,
    node: process.versions.node,
    system: `${process.platform} ${process.arch}`,
    index: indexEngine(),
    ssh: process.env['SSH_CONNECTION'] !== undefined,
    environment: Object.fromEntries(tellingVariables.map((name) => [name, process.env[name] ?? null])),
    terminal: heard ? terminalFindings(heard, terminal) : null,
    pictures: {
      driver,
      blocks: driver.endsWith('blocks') ? terminal.surface.needs.blocks : null,
      reason,
      advice,
    },
    programs: programNames.map((name) => ({ name, installed: isInstalled(name), ...optionalPrograms[name] })),
  };
}

export type Findings = ReturnType<typeof findingsOf>;
