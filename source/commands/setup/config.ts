import { UsageError } from '../../system/errors.js';
import { isFolder } from '../../system/files/files.js';
import {
  loadSettings,
  readStoredSettings,
  saveSetting,
  settingText,
  settingsPath,
  unknownSetting,
} from '../../system/settings/settings.js';
import { type SettingName, settingNames, settingsTable } from '../../system/settings/table.js';
import { readValue } from '../../system/settings/values.js';
import { tableLines } from '../../system/text/columns.js';
import { printable } from '../../system/text/text.js';
import { command, misuse } from '../framework/command.js';
import { toggle, writingFlags } from '../framework/flags.js';

/** `thumbnail-size` is as good as `thumbnailSize`. */
function settingCalled(typed: string): SettingName {
  const name = settingNames.find(
    (known) => known.toLowerCase() === typed.replace(/[-_.]/g, '').toLowerCase(),
  );
  if (!name) throw new UsageError(unknownSetting(typed));
  return name;
}

/** Sizes and amounts are stored as they were typed, which is how a person would write them in the file. */
function storedForm(name: SettingName, text: string): unknown {
  const value = readValue<unknown>(settingsTable[name].type, name, text);
  return ['thumbnailSize', 'cacheLimit'].includes(name) || text === 'auto' ? text.trim() : value;
}

export default command({
  usage: '[KEY [VALUE]]',
  operands: [0, 2],
  words: settingNames,
  about: `The keys are ${settingNames.join(', ')}.`,
  flags: {
    unset: toggle('Return the setting to its default'),
    path: toggle('Print where the settings file is'),
    ...writingFlags,
  },
  examples: [
    ['config', 'Every setting, with its meaning'],
    ['config library ~/Pictures', 'The folder to show when no path is given'],
    ["config skip 'Exports, *.bak'", 'More names to skip'],
  ],
  withoutSettings: true,
  async run({ operands: [key, text], flags, task, output }) {
    if (flags.path)
      return flags.json ? output.json(settingsPath()) : output.lines([printable(settingsPath())]);
    const name = key === undefined ? undefined : settingCalled(key);
    if (flags.unset && (!name || text !== undefined))
      throw misuse('config', '--unset takes a key, and no value');
    const stored = readStoredSettings();
    const valueOf = (one: SettingName): unknown => storedForm(one, settingText(one, stored));
    if (name && (flags.unset || text !== undefined)) {
      const value = text === undefined ? undefined : storedForm(name, text);
      if (name === 'library' && typeof value === 'string' && !isFolder(value))
        task.warn({ path: value, cause: 'there is no such folder yet' });
      if (!task.dryRun) await saveSetting(name, value);
      stored[name] = value;
      if (flags.json) output.json(valueOf(name));
      else
        output.note(
          `${name} ${task.dryRun ? 'would be' : 'is now'} ${printable(settingText(name, stored)) || 'unset'}.`,
        );
      return;
    }
    loadSettings(task.warn);
    if (name)
      return flags.json ? output.json(valueOf(name)) : output.lines([printable(settingText(name, stored))]);
    if (flags.json) return output.json(Object.fromEntries(settingNames.map((one) => [one, valueOf(one)])));
    output.lines(
      tableLines(
        settingNames.map((one) => [
          one,
          printable(settingText(one, stored)),
          output.style.dim(settingsTable[one].help),
        ]),
      ),
    );
    output.note(`\nSaved in ${printable(settingsPath())}`);
  },
});
