/** Has tmux hand a sequence, unread, to the terminal around it. That takes its allow-passthrough option. */
export const throughTmux = (sequence: string): string =>
  `\x1bPtmux;${sequence.replaceAll('\x1b', '\x1b\x1b')}\x1b\\`;

/**
 * When its terminal lags, tmux throws output away and redraws the text later, but a picture's pixels are lost.
 * It throws nothing away while something that was passed through is still waiting, even if that is empty.
 */
export const keepBacklog = throughTmux('');

/** What tmux has found out about the terminal around it. */
export interface TmuxClient {
  name?: string;
  /** tmux will send it sixel, for which it must also know the size of a cell. */
  sixel: boolean;
  /** Without it, tmux rounds every colour to one of 256, and does not dither. */
  trueColour: boolean;
  /** Its allow-passthrough option is on, so the terminal can be counted on to answer. */
  passesThrough: boolean;
}

/** Undefined where tmux runs on another machine, or does not answer. */
export async function askTmuxClient(): Promise<TmuxClient | undefined> {
  if (!process.env['TMUX']) return undefined;
  const { runProgram } = await import('../../system/programs.js');
  const format = '#{allow-passthrough}|#{client_termfeatures}|#{client_cell_width}|#{client_termtype}';
  const words = ['display-message', '-p', format, ';', 'show-messages', '-T'];
  const told = await runProgram('tmux', words, { timeoutSeconds: 3 }).catch(
    () => '', // What the terminal itself says will do.
  );
  const [, passthrough = '', features, cellWidth, name] =
    /^(\w*)\|(.*?)\|(\d*)\|([ -~]{0,60})/.exec(told.toString()) ?? [];
  if (features === undefined) return undefined;
  return {
    name: name === '' ? undefined : name,
    sixel: features.includes('sixel') && Number(cellWidth) > 0,
    trueColour: features.includes('RGB') || told.includes('setrgbf: (string)'),
    passesThrough: ['1', 'on', 'all'].includes(passthrough),
  };
}
