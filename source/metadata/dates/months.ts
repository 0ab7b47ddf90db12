// The names of the months, as people write them in the names of files and folders.
const languages = [
  'january february march april may june july august september october november december',
  'jan feb mar apr may jun jul aug sep oct nov dec',
  'januar februar märz april mai juni juli august september oktober november dezember',
  'janvier février mars avril mai juin juillet août septembre octobre novembre décembre',
  'enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre',
  'gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre',
  'janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro',
  'januari februari maart april mei juni juli augustus september oktober november december',
];

const numbers = new Map<string, number>([
  ...languages.flatMap((names) => names.split(' ').map((name, index) => [name, index + 1] as const)),
  ['sept', 9],
  ['okt', 10],
  ['dez', 12],
]);

export const monthNamed = (word: string): number | undefined => numbers.get(word.toLowerCase());
