import { explain } from '../system/errors.js';
import type { Settings } from '../system/settings/table.js';
import type { Layer } from '../terminal/drawing/frames.js';
import { type Choice, chooseDriver } from '../terminal/drivers/choice.js';
import { drivers, surfaceOf } from '../terminal/drivers/table.js';
import type { FullScreen } from '../terminal/full-screen.js';
import type { Keymap } from './actions/keymap.js';
import { shotsOf } from './stage/shots.js';
import { Stage } from './stage/stage.js';
import type { State } from './state/state.js';
import type { Store } from './store.js';
import { sceneOf } from './views/scene.js';
import type { ThemeName } from './views/theme.js';

/** How long the viewer keeps the last photo up for the next to be ready, so that no blank flashes between them. */
const graceMilliseconds = 45;
const rehearsalMilliseconds = 50;

/** Puts the state on the terminal, once for any number of changes. */
export class Painter {
  readonly stage: Stage;
  readonly #store: Store;
  readonly #terminal: FullScreen;
  readonly #keymap: Keymap;
  readonly #settings: Settings;
  readonly #beforeFrame: () => void;
  #driverKey = '';
  #heading = 1;
  #scheduled = false;
  #stopped = false;
  #rehearsal: NodeJS.Timeout | undefined;
  #grace: NodeJS.Timeout | 'over' | undefined = 'over';

  constructor(
    store: Store,
    terminal: FullScreen,
    keymap: Keymap,
    settings: Settings,
    beforeFrame: () => void,
  ) {
    this.#store = store;
    this.#terminal = terminal;
    this.#keymap = keymap;
    this.#settings = settings;
    this.#beforeFrame = beforeFrame;
    this.stage = new Stage(settings, {
      isSlow: () => terminal.slow,
      ready: () => this.#schedule(),
      failed: (photo, error) =>
        store.dispatch({ type: 'cannotDecode', photo, problem: explain(error, photo.path) }),
    });
    store.subscribe((before) => {
      this.#heading = Math.sign(store.state.cursor - before.cursor) || this.#heading;
      this.#schedule();
    });
    terminal.on('change', () => this.#adapt());
    this.#adapt();
  }

  get choice(): Choice {
    return chooseDriver(this.#settings.graphics, this.#terminal.answers, process.env);
  }

  get #theme(): ThemeName {
    return process.env['NO_COLOR'] ? 'colourless' : (this.#terminal.answers.background ?? 'unknown');
  }

  layersOf(state: State): Layer[] {
    return sceneOf(state, this.#keymap, this.#theme).layers;
  }

  stop(): void {
    this.#stopped = true;
    this.stage.use(undefined);
  }

  #adapt(): void {
    const { answers, size } = this.#terminal;
    const surface = surfaceOf(answers, size);
    const key = JSON.stringify([this.choice.driver, surface]);
    if (key !== this.#driverKey) this.stage.use(drivers[this.choice.driver](surface));
    this.#driverKey = key;
    this.#store.set({ size, cell: surface.cell, dot: this.stage.driver?.dot });
  }

  #schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    setImmediate(() => this.#paint());
  }

  #paint(): void {
    if (this.#stopped) return;
    this.#beforeFrame();
    this.#scheduled = false;
    const { state } = this.#store;
    const shots = shotsOf(state, this.#heading);
    const pictures = this.stage.placements(shots.now);
    const waiting = state.view === 'viewer' && pictures[0]?.graphics.length === 0;
    if (waiting && this.#grace !== 'over') {
      this.#grace ??= setTimeout(() => {
        this.#grace = 'over';
        this.#schedule();
      }, graceMilliseconds);
    } else {
      if (this.#grace !== 'over') clearTimeout(this.#grace);
      this.#grace = waiting ? 'over' : undefined;
      this.#terminal.show({ ...sceneOf(state, this.#keymap, this.#theme), pictures });
    }
    this.stage.want(shots);
    clearTimeout(this.#rehearsal);
    if (state.view === 'viewer')
      this.#rehearsal = setTimeout(() => this.#rehearse(), rehearsalMilliseconds).unref();
  }

  /** Lays out the text that goes with the next photo, so that its key finds nothing left to do. */
  #rehearse(): void {
    const { state } = this.#store;
    this.layersOf({ ...state, cursor: state.cursor + this.#heading, message: undefined });
  }
}
