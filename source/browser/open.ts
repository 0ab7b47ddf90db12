// The way in. It loads almost nothing, so that the terminal is being asked and the last screen is up while Ink loads.
import type { Settings } from '../system/settings/table.js';
import type { Device } from '../terminal/connection/device.js';
import { type EndingSignal, FullScreen } from '../terminal/full-screen.js';
import { withQuickGlobals } from '../terminal/speedups/globals.js';
import { recall, remember } from './memory.js';
import { firstPlace } from './state/state.js';

export interface Options {
  root: string;
  /** Where to start, in place of where the last run ended. */
  start?: { album: string; photo?: string };
  settings: Settings;
  readOnly: boolean;
  picking: boolean;
  version: string;
}

export interface Outcome {
  selected: string[];
  /** Set where the browser did not end by being quit. */
  signal?: EndingSignal;
}

export async function openBrowser(device: Device, options: Options): Promise<Outcome> {
  const { root, start, settings, readOnly, picking, version } = options;
  const terminal = new FullScreen(device);
  const setting = (): string =>
    JSON.stringify([
      version,
      terminal.size,
      readOnly,
      picking,
      settings.keys,
      settings.graphics,
      process.env['NO_COLOR'],
    ]);
  try {
    const memory = recall(root);
    if (!start && memory?.screen.setting === setting())
      terminal.show({ layers: memory.screen.layers, pictures: [] });
    const { runBrowser } = await withQuickGlobals(() => import('./browser.js'));
    const last = memory?.place ?? firstPlace(root);
    const place = start
      ? ({ ...last, album: start.album, goal: start.photo, view: start.photo ? 'viewer' : 'tree' } as const)
      : last;
    const ending = await runBrowser(terminal, options, place);
    await remember(root, { place: ending.place, screen: { setting: setting(), layers: ending.layers } });
    return ending.outcome;
  } finally {
    await terminal.close();
  }
}
