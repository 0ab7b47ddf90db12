import { mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Problem, UsageError, explain, isMissing } from '../errors.js';
import { ownFolder } from '../files/folders.js';
import { nearest } from '../text/nearest.js';
import { decodeTextFile } from '../text/text.js';
import { type SettingName, type Settings, settingNames, settingsTable } from './table.js';
import { readValue } from './values.js';

const settingsVersion = 1;

type Stored = Record<string, unknown>;

export const settingsPath = (): string => join(ownFolder('config'), 'config.json');

function malformed(cause: string, remedy = 'Mend the file, or delete it to start afresh'): UsageError {
  return new UsageError({ path: settingsPath(), cause, remedy });
}

/** Read directly, since conf is slow to load, rejects a byte-order mark, and writes when it is constructed. */
export function readStoredSettings(): Stored {
  let stored: unknown;
  try {
    stored = JSON.parse(decodeTextFile(readFileSync(settingsPath())).trim() || '{}');
  } catch (error) {
    if (isMissing(error)) return {};
    if (error instanceof SyntaxError) throw malformed(`the settings are not valid JSON (${error.message})`);
    throw new UsageError(explain(error, settingsPath()));
  }
  if (typeof stored !== 'object' || stored === null || Array.isArray(stored)) {
    throw malformed('the settings are not a JSON object');
  }
  if ('version' in stored && Number(stored.version) > settingsVersion) {
    throw malformed('the settings were saved by a newer tintype', 'Update tintype');
  }
  return stored as Stored;
}

/** A setting's value as a person would type it. */
export function settingText(name: SettingName, stored: Stored): string {
  const value = stored[name] ?? settingsTable[name].initial;
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export function unknownSetting(name: string): Problem {
  const guess = nearest(name, settingNames);
  return {
    cause: `there is no setting called "${name}"`,
    remedy: guess ? `The nearest is ${guess}` : 'See them all with tintype config',
  };
}

export function loadSettings(warn?: (problem: Problem) => void, stored = readStoredSettings()): Settings {
  for (const name of Object.keys(stored)) {
    if (name !== 'version' && !(name in settingsTable))
      warn?.({ path: settingsPath(), ...unknownSetting(name) });
  }
  try {
    const read = (name: SettingName): unknown =>
      readValue<unknown>(settingsTable[name].type, name, settingText(name, stored));
    return Object.fromEntries(settingNames.map((name) => [name, read(name)])) as Settings;
  } catch (error) {
    throw new UsageError(explain(error, settingsPath()));
  }
}

/** Saves one setting, or with `undefined` returns it to its default. All else in the file is kept. */
export async function saveSetting(name: SettingName, value: unknown): Promise<void> {
  const { default: Conf } = await import('conf');
  const stored = readStoredSettings();
  const folder = dirname(settingsPath());
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const conf = new Conf<Stored>({ cwd: folder, deserialize: () => stored, configFileMode: 0o600 });
  conf.store = { version: settingsVersion, ...stored, [name]: value };
}
