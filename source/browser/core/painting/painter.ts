import type { Layer } from '../../../terminal/drawing/frames.js';
import { chooseDriver } from '../../../terminal/drivers/choice.js';
import { surfaceOf } from '../../../terminal/drivers/surface.js';
import { drivers } from '../../../terminal/drivers/table.js';
import type { Browser } from '../feature.js';
import { activeScreen } from '../lookup.js';
import type { State } from '../state.js';
import { sceneOf, textOfScene } from './scene.js';
import type { ThemeName } from './theme.js';

/** How long a frame waits for an `awaited` picture. */
const graceMilliseconds = 45;
/** How long the keys must rest before the next frame's text is laid out ahead. */
const restMilliseconds = 50;

/** Puts the state on the terminal, once for any number of changes. */
export class Painter {
  readonly #browser: Browser;
  #driverKey = '';
  #scheduled = false;
  #stopped = false;
  #resting: NodeJS.Timeout | undefined;
  #grace: NodeJS.Timeout | 'over' | undefined = 'over';

  constructor(browser: Browser) {
    const { store, terminal, pictures, activity } = browser;
    this.#browser = browser;
    activity.busyWhile(
      () => this.#scheduled || typeof this.#grace === 'object' || pictures.busy || terminal.busy,
    );
    pictures.on('ready', () => this.#schedule());
    store.subscribe(() => this.#schedule());
    terminal.on('change', () => this.#adapt());
    this.#adapt();
  }

  get #theme(): ThemeName {
    return process.env['NO_COLOR'] ? 'colourless' : (this.#browser.terminal.answers.background ?? 'unknown');
  }

  layersOf(state: State): Layer[] {
    return textOfScene(sceneOf(this.#browser, state), this.#theme).layers;
  }

  stop(): void {
    this.#stopped = true;
    this.#browser.pictures.use(undefined);
  }

  #adapt(): void {
    const { store, terminal, pictures, options } = this.#browser;
    const { answers, size } = terminal;
    const { driver } = chooseDriver(options.settings.graphics, answers, process.env);
    const surface = surfaceOf(options.settings.blocks, answers, size, process.env);
    const key = JSON.stringify([driver, surface]);
    if (key !== this.#driverKey) pictures.use(drivers[driver](surface));
    this.#driverKey = key;
    const { dot, mostPictures = Infinity } = pictures.driver ?? {};
    store.set({ size, cell: surface.cell, dot, mostPictures });
  }

  #schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    setImmediate(() => this.#paint());
  }

  #paint(): void {
    if (this.#stopped) return;
    const { features, store, terminal, pictures } = this.#browser;
    for (const { beforeFrame } of features) beforeFrame?.(this.#browser);
    this.#scheduled = false;
    const scene = sceneOf(this.#browser, store.state);
    const waiting = scene.pictures.some((picture) => picture.awaited && !pictures.has(picture));
    if (waiting && this.#grace !== 'over') {
      this.#grace ??= setTimeout(() => {
        this.#grace = 'over';
        this.#schedule();
      }, graceMilliseconds);
    } else {
      if (this.#grace !== 'over') clearTimeout(this.#grace);
      this.#grace = waiting ? 'over' : undefined;
      terminal.show({ ...textOfScene(scene, this.#theme), pictures: pictures.placements(scene.pictures) });
    }
    pictures.want(scene.pictures);
    clearTimeout(this.#resting);
    this.#resting = setTimeout(() => this.#layOutAhead(), restMilliseconds).unref();
  }

  /** So that the next key finds nothing left to do. */
  #layOutAhead(): void {
    const { features, store } = this.#browser;
    const next = activeScreen(features, store.state).likelyNext?.(store.state);
    if (next) this.layersOf({ ...next, message: undefined });
  }
}
