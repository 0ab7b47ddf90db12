// Wires the core to the table of features, and runs them until the browser ends.
import { explain } from '../system/errors.js';
import type { Layer } from '../terminal/drawing/frames.js';
import type { EndingSignal, FullScreen } from '../terminal/full-screen.js';
import { Activity } from './core/activity.js';
import type { Browser, BrowserOptions } from './core/feature.js';
import { listen } from './core/input.js';
import { Jobs } from './core/jobs.js';
import { Keymap } from './core/keys/keymap.js';
import { allActions, firstState, savedFrom, settled } from './core/lookup.js';
import { Painter } from './core/painting/painter.js';
import { Pictures } from './core/pictures/pictures.js';
import { versionOf } from './core/pictures/wanted.js';
import { Store } from './core/store.js';
import { selection } from './photos/state/slices.js';
import { features } from './table.js';

export interface Outcome {
  selected: string[];
  /** Set where the browser did not end by being quit. */
  signal?: EndingSignal;
}

function browserOn(
  terminal: FullScreen,
  options: BrowserOptions,
  saved: object,
  ending: Browser['end'],
): Browser {
  const { settings, start: at } = options;
  const display = { size: terminal.size, cell: { width: 10, height: 20 }, dot: undefined };
  const store = new Store(firstState(features, { ...options, ...display }, { saved, at }), (state, before) =>
    settled(features, state, before),
  );
  const browser: Browser = {
    options,
    features,
    terminal,
    store,
    keymap: new Keymap(allActions(features), settings.keys),
    jobs: new Jobs(store, settings),
    pictures: new Pictures(settings, {
      isSlow: () => terminal.slow,
      failed: (photo, error) =>
        store.set({
          unreadable: new Map(store.state.unreadable).set(versionOf(photo), explain(error, photo.path)),
        }),
    }),
    activity: new Activity(),
    ended: false,
    end(signal) {
      browser.ended = true;
      ending(signal);
    },
  };
  browser.activity.busyWhile(() => browser.jobs.busy && !store.state.dialog);
  return browser;
}

/** `layers` are the next run's first frame, should the library stay as it is. */
export async function runBrowser(
  terminal: FullScreen,
  options: BrowserOptions,
  lastSaved: object,
): Promise<{ outcome: Outcome; saved: object; layers: Layer[] }> {
  let end: Browser['end'];
  const ending = new Promise<EndingSignal | undefined>((resolve) => (end = resolve));
  const browser = browserOn(terminal, options, lastSaved, (signal) => end(signal));
  const { store, keymap, jobs } = browser;
  const painter = new Painter(browser);
  terminal.on('end', browser.end);
  if (terminal.ended) browser.end(terminal.ended);
  for (const { start } of features) start?.(browser);
  for (const problem of keymap.problems) store.complain(problem);
  listen(browser);
  const signal = await ending;

  // A change is never left half done: it stops at its next file, or for a plain quit runs to its end.
  if (signal) jobs.cancel();
  store.close();
  for (const { stop } of features) stop?.(browser);
  await jobs.tidied();
  painter.stop();
  const last = store.state;
  const saved = savedFrom(features, last);
  return {
    outcome: { selected: [...selection.of(last).selected.keys()], signal },
    saved,
    layers: painter.layersOf(firstState(features, last, { saved, last })),
  };
}
