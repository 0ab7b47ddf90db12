// Flags as data. Parsing, help, completion and the reference page all come from these.
import { type Settings, blocksChoice, graphicsChoice, jobCount } from '../../system/settings/table.js';
import { type ValueType, anyText, someText } from '../../system/settings/values.js';

export interface Flag<Value> {
  help: string;
  /** What stands for its value in help. A flag without one is on or off. */
  placeholder?: string;
  type?: ValueType<unknown>;
  repeats?: boolean;
  /** Its value names a file or folder, and reaches the command as an absolute path. `-` stays as it is. */
  isPath?: boolean;
  short?: string;
  /** Never set: it carries the type of the value that the command receives. */
  received?: () => Value;
}

/** Keys are in camel case: `dryRun` is typed as `--dry-run`. */
export type Flags = Record<string, Flag<unknown>>;

export type ValuesOf<Table> = {
  [Name in keyof Table]: Table[Name] extends Flag<infer Value> ? Value : never;
};

export const spelling = (name: string): string =>
  `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

export const toggle = (help: string, short?: string): Flag<boolean> => ({ help, short });

export const valued = <T>(placeholder: string, type: ValueType<T>, help: string): Flag<T | undefined> => ({
  placeholder,
  type,
  help,
});

export const choice = <T>(type: ValueType<T>, help: string): Flag<T | undefined> =>
  valued(type.choices?.join('|') ?? 'CHOICE', type, help);

export const repeated = <T>(placeholder: string, type: ValueType<T>, help: string): Flag<T[]> => ({
  placeholder,
  type,
  help,
  repeats: true,
});

export const pathFlag = (placeholder: string, help: string): Flag<string | undefined> => ({
  ...valued(placeholder, someText, help),
  isPath: true,
});

/** Every command takes these. */
export const commonFlags = {
  json: toggle('Print the result as one JSON document'),
  quiet: toggle('Print only results and errors', 'q'),
  library: pathFlag('DIR', 'The library to work in, in place of the setting'),
  help: toggle('Show help', 'h'),
  version: toggle('Show the version'),
};

export const bulkFlags = { jobs: valued('N', jobCount, 'How many photos to work on at once') };

export const cachedFlags = {
  cached: toggle('Trust the index, and miss what other programs have changed since the last look'),
};

export const writingFlags = { dryRun: toggle('Say what would be done, and write nothing', 'n') };

/** For commands that take `PATH...`. */
export const selectingFlags = {
  where: valued('QUERY', anyText, 'Only the photos that match'),
  filesFrom: pathFlag('FILE', 'Read more paths, one a line or NUL-separated; - is standard input'),
  ...bulkFlags,
};

/** For commands that take `PATH...` and change or make files. */
export const changingFlags = {
  ...selectingFlags,
  ...writingFlags,
  yes: toggle('Go ahead without asking about an unusual value or query', 'y'),
};

/** For commands that draw pictures in the terminal. */
export const drawingFlags = {
  graphics: choice(graphicsChoice, 'How to draw pictures; auto asks the terminal'),
  blocks: choice(blocksChoice, 'The shapes of pictures that are made of text'),
};

export const drawingWanted = (
  flags: ValuesOf<typeof drawingFlags>,
  settings: Settings,
): Pick<Settings, 'graphics' | 'blocks'> => ({
  graphics: flags.graphics ?? settings.graphics,
  blocks: flags.blocks ?? settings.blocks,
});

export const forceFlag = {
  force: toggle('Replace files that tintype did not write, or that were changed, by way of the trash'),
};

export const intoFlag = { into: pathFlag('DIR', 'The album to put them in; it is made if need be') };

/** For `gallery` and `serve`. */
export const siteFlags = {
  title: valued('TEXT', someText, "The front page's title, in place of the folder's name"),
  keepLocation: toggle('Keep where each photo was taken'),
};
