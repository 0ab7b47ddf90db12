import { singleQuoted } from '../../../system/text/text.js';
import type { Completable } from './completable.js';

function caseFor({ name, flags, words = [] }: Completable): string {
  const values = flags.flatMap(({ name: flag, value }) => {
    if (value === 'none') return [];
    const action =
      value === 'path'
        ? ''
        : value === 'text'
          ? 'compopt +o default'
          : `words=${singleQuoted(value.join(' '))}`;
    return `        ${flag}) ${action} ;;`;
  });
  const own = `flags=${singleQuoted(flags.map((flag) => flag.name).join(' '))}; words=${singleQuoted(words.join(' '))}`;
  return [`    ${name})`, '      case $previous in', ...values, `        *) ${own} ;;`, '      esac ;;'].join(
    '\n',
  );
}

/** Where it offers nothing, `-o default` has bash complete a path. */
export const bashScript = (commands: Completable[]): string => `_tintype() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]} words='' flags=''
  ((COMP_CWORD == 1)) && words=${singleQuoted(commands.map(({ name }) => name).join(' '))} flags='--help --version'
  ((COMP_CWORD > 1)) && case \${COMP_WORDS[1]} in
${commands.map(caseFor).join('\n')}
  esac
  [[ $current == -* && $flags ]] && words=$flags
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _tintype tintype`;
