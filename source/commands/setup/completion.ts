import { oneOf, readValue } from '../../system/settings/values.js';
import { type Command, type ListedCommand, command } from '../framework/command.js';
import { bashScript } from './shells/bash.js';
import { completables } from './shells/completable.js';
import { fishScript } from './shells/fish.js';
import { zshScript } from './shells/zsh.js';

const scripts = { bash: bashScript, zsh: zshScript, fish: fishScript };
const shell = oneOf('bash', 'zsh', 'fish');

/** It is about all the commands, itself among them, so the table hands them over. */
export const completionOf = (commands: readonly ListedCommand[]): Command =>
  command({
    usage: 'bash|zsh|fish',
    operands: [1, 1],
    words: shell.choices,
    flags: {},
    withoutSettings: true,
    examples: [
      ['completion bash > ~/.local/share/bash-completion/completions/tintype', 'For bash'],
      ['completion zsh > "$fpath[1]/_tintype"', 'For zsh'],
      ['completion fish > ~/.config/fish/completions/tintype.fish', 'For fish'],
    ],
    async run({ flags, operands, output }) {
      const script = scripts[readValue(shell, 'the shell', operands[0] ?? '')](await completables(commands));
      if (flags.json) output.json({ script });
      else output.lines([script]);
    },
  });
