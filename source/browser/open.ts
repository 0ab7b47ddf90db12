// The way in. It loads almost nothing, so that the terminal is being asked and the last screen is up while Ink loads.
import type { Device } from '../terminal/connection/device.js';
import { FullScreen } from '../terminal/full-screen.js';
import { withQuickGlobals } from '../terminal/speedups/globals.js';
import type { BrowserOptions } from './core/feature.js';
import { recall, remember } from './last-visit.js';
import type { Outcome } from './run.js';

export async function openBrowser(device: Device, options: BrowserOptions): Promise<Outcome> {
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
    const { runBrowser } = await withQuickGlobals(() => import('./run.js'));
    const ending = await runBrowser(terminal, options, memory?.saved ?? {});
    await remember(root, { saved: ending.saved, screen: { setting: setting(), layers: ending.layers } });
    return ending.outcome;
  } finally {
    await terminal.close();
  }
}
