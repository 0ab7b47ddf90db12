import type { Photo } from '../../library/photo.js';
import { type PreviewRequest, PreviewQueue } from '../../pictures/previews/queue.js';
import { isAbort } from '../../system/errors.js';
import type { Settings } from '../../system/settings/table.js';
import type { Placement } from '../../terminal/drawing/frames.js';
import type { Driver, Graphic } from '../../terminal/drivers/driver.js';
import { versionOf } from '../state/current.js';
import type { Darkroom } from './darkroom.js';
import type { Shot, Shots } from './shots.js';

interface Forms {
  /** Null once it is known that there is none. */
  rough?: Graphic | null;
  sharp?: Graphic;
}

interface Listener {
  isSlow: () => boolean;
  ready: () => void;
  failed: (photo: Photo, error: unknown) => void;
}

const keptBytes = 24_000_000;

/** Roughly what a graphic takes in memory. A cell takes far more than the bytes that draw it. */
const weightOf = (graphic: Graphic | null | undefined): number =>
  graphic ? graphic.bytes + (!graphic.draw ? graphic.columns * graphic.rows * 120 : 0) : 0;

const keyOf = ({ photo, lens, editor }: Shot): string => versionOf(photo) + JSON.stringify([lens, editor]);

/** Keeps pictures ready in the terminal's own form, and has the missing ones made in the background. */
export class Stage {
  driver: Driver | undefined;
  readonly #cacheLimit: number;
  readonly #listener: Listener;
  readonly #queue: PreviewQueue;
  /** The longest unused first. */
  #ready = new Map<string, Forms>();
  #onScreen = new Set<string>();
  #darkroom: Promise<Darkroom> | undefined;

  constructor({ cacheLimit, jobs }: Settings, listener: Listener) {
    this.#cacheLimit = cacheLimit;
    this.#listener = listener;
    // Node has four threads for such work, and rough pictures need one.
    this.#queue = new PreviewQueue(Math.max(2, Math.min(jobs, 3)));
  }

  get darkroom(): Promise<Darkroom> {
    return (this.#darkroom ??= import('./darkroom.js').then(
      ({ Darkroom }) => new Darkroom(this.#cacheLimit),
    ));
  }

  /** Drops all that was made for the last driver. */
  use(driver: Driver | undefined): void {
    this.driver = driver;
    this.#ready = new Map();
    this.#queue.want([]);
  }

  placements(shots: readonly Shot[]): Placement[] {
    return shots.map((shot) => {
      const { sharp, rough } = this.#ready.get(keyOf(shot)) ?? {};
      const { photo, area } = shot;
      return {
        subject: `${photo.path} ${area.left} ${area.top}`,
        area,
        graphics: [sharp, rough].filter((form) => !!form),
        evolving: shot.editor !== undefined,
      };
    });
  }

  want({ now, ahead }: Shots): void {
    const { driver } = this;
    if (!driver) return;
    this.#onScreen = new Set(now.map(keyOf));
    this.#makeRoom(new Set([...ahead.map(keyOf), ...this.#onScreen]));
    const formsOf = (shot: Shot): Forms => this.#ready.get(keyOf(shot)) ?? {};
    const needsRough = (shot: Shot): boolean =>
      !shot.editor &&
      !shot.lens.scale &&
      formsOf(shot).rough === undefined &&
      (!formsOf(shot).sharp || this.#listener.isSlow());
    const needsSharp = (shot: Shot): boolean => !formsOf(shot).sharp;
    this.#queue.want([
      ...now.filter(needsRough).map((shot) => this.#request(shot, driver, 'quick')),
      ...now.filter(needsSharp).map((shot) => this.#request(shot, driver, 'now')),
      ...ahead.filter(needsSharp).map((shot) => this.#request(shot, driver, 'ahead')),
    ]);
  }

  #makeRoom(wanted: ReadonlySet<string>): void {
    for (const key of wanted) {
      const forms = this.#ready.get(key);
      if (forms && this.#ready.delete(key)) this.#ready.set(key, forms);
    }
    const weigh = ({ rough, sharp }: Forms): number => 200 + weightOf(rough) + weightOf(sharp);
    let total = 0;
    for (const forms of this.#ready.values()) total += weigh(forms);
    for (const [key, forms] of this.#ready) {
      if (total <= keptBytes || wanted.has(key)) break;
      this.#ready.delete(key);
      total -= weigh(forms);
    }
  }

  #request(shot: Shot, driver: Driver, urgency: PreviewRequest['urgency']): PreviewRequest {
    const [key, ready] = [keyOf(shot), this.#ready];
    const form = urgency === 'quick' ? 'rough' : 'sharp';
    const make = async (signal: AbortSignal): Promise<Graphic | null> => {
      const darkroom = await this.darkroom;
      const slow = this.#listener.isSlow();
      signal.throwIfAborted();
      const print = await (form === 'rough'
        ? darkroom.rough(shot, driver, slow)
        : darkroom.sharp(shot, driver, signal));
      signal.throwIfAborted();
      return print
        ? driver.encode(print.pixels, print.size, slow || (form === 'rough' && !driver.enlarges))
        : null;
    };
    const run = async (signal: AbortSignal): Promise<void> => {
      // A request may have been listed again while it was finishing.
      if (ready.get(key)?.[form] !== undefined) return;
      try {
        const graphic = await make(signal);
        ready.set(key, { ...ready.get(key), [form]: graphic });
        if (graphic && this.#onScreen.has(key)) this.#listener.ready();
      } catch (error) {
        if (isAbort(error)) return;
        // The sharp picture will meet the same fault, if it is the photo's, and report it.
        if (form === 'rough') ready.set(key, { ...ready.get(key), rough: null });
        else this.#listener.failed(shot.photo, error);
      }
    };
    return { key: `${form} ${key}`, urgency, run };
  }
}
