import { singleQuoted } from '../../../system/text/text.js';
import type { Completable, CompletableFlag } from './completable.js';

function specFor({ name, help, value, repeats }: CompletableFlag): string {
  const actions = { none: '', path: ':path:_files', text: ':value: ' };
  const action = typeof value === 'string' ? actions[value] : `:value:(${value.join(' ')})`;
  return singleQuoted(`${repeats ? '*' : ''}${name}[${help.replace(/[[\]\\]/g, '\\$&')}]${action}`);
}

function caseFor({ name, flags, words }: Completable): string {
  const operands = words ? [`1:word:(${words.join(' ')})`, '*:path:_files'] : ['*:path:_files'];
  return `    ${name}) _arguments -S ${[...flags.map(specFor), ...operands.map(singleQuoted)].join(' ')} ;;`;
}

/** It works both when sourced and as a file `_tintype` in `fpath`. */
export const zshScript = (commands: Completable[]): string => `#compdef tintype
_tintype() {
  if ((CURRENT == 2)); then
    local -a names=(${commands.map(({ name, summary }) => singleQuoted(`${name}:${summary}`)).join(' ')})
    _describe command names || _files
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
${commands.map(caseFor).join('\n')}
    *) _files ;;
  esac
}
if [[ $funcstack[1] == _tintype ]]; then _tintype "$@"; else compdef _tintype tintype; fi`;
