import { execFileSync } from 'node:child_process';
import { expect } from 'vitest';
import { addFiles, folderWith } from '../../support/folders.js';
import { testWith, tintype } from '../../support/program.js';

/** Each prints what its shell offers at the end of the line in LINE. */
const askers = {
  bash: 'source ./script; COMP_WORDS=($LINE); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _tintype; echo "${COMPREPLY[@]}"',
  fish: 'source ./script; complete --do-complete $LINE',
  // zsh completes only in a line editor, so one is started on a pty, and given a Tab.
  zsh: `zmodload zsh/zpty; zpty z zsh -f -i
    zpty -w z 'autoload compinit; compinit -u -D; source ./script; tintype() { echo "<$*>" "ended"$?; }'
    zpty -w z "$LINE"$'\\t'; zpty -r z answer '*ended0*'; echo "\${answer##*<}"`,
};

for (const [shell, asker] of Object.entries(askers)) {
  testWith(shell)(`${shell} completes commands, flags and their values`, async () => {
    const cwd = await folderWith();
    await addFiles(cwd, { script: (await tintype(cwd, 'completion', shell)).stdout });
    const offered = (LINE) =>
      execFileSync(shell, ['-c', asker], {
        cwd,
        env: { ...process.env, HOME: cwd, LINE },
        timeout: 30_000,
      }).toString();
    expect(offered('tintype rot')).toMatch(/^rotate/);
    expect(offered('tintype rotate --fl')).toContain('--flip');
    expect(offered('tintype rotate --flip h')).toContain('horizontal');
  });
}
