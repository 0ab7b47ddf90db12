import type { Completable } from './completable.js';

const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;

function linesFor({ name, summary, flags, words }: Completable): string[] {
  const within = `complete -c tintype -n '__fish_seen_subcommand_from ${name}'`;
  const options = { none: '', path: ' -r', text: ' -x' };
  return [
    `complete -c tintype -n __fish_use_subcommand -a ${name} -d ${quoted(summary)}`,
    ...(words ? [`${within} -f -a ${quoted(words.join(' '))}`] : []),
    ...flags.map(({ name: flag, help, value }) => {
      const option = typeof value === 'string' ? options[value] : ` -x -a ${quoted(value.join(' '))}`;
      return `${within} -l ${flag.slice(2)}${option} -d ${quoted(help)}`;
    }),
  ];
}

export const fishScript = (commands: Completable[]): string => commands.flatMap(linesFor).join('\n');
