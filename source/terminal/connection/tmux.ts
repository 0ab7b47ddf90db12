/** Has tmux hand a sequence, unread, to the terminal around it. That takes its allow-passthrough option. */
export const throughTmux = (sequence: string): string =>
  `\x1bPtmux;${sequence.replaceAll('\x1b', '\x1b\x1b')}\x1b\\`;

/** Whether the tmux on this machine has found that the terminal around it draws sixel. */
export async function tmuxClientHasSixel(): Promise<boolean> {
  const { runProgram } = await import('../../system/programs.js');
  return runProgram('tmux', ['display-message', '-p', '#{client_termfeatures}'], { timeoutSeconds: 1 }).then(
    (features) => features.includes('sixel'),
    () => false, // Blocks will do.
  );
}
