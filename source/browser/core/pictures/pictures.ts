import { EventEmitter } from 'node:events';
import type { Photo } from '../../../library/photo.js';
import { PreviewQueue, type PreviewRequest } from '../../../pictures/previews/queue.js';
import { isAbort } from '../../../system/errors.js';
import type { Settings } from '../../../system/settings/table.js';
import type { Placement } from '../../../terminal/drawing/frames.js';
import type { Driver, Graphic } from '../../../terminal/drivers/driver.js';
import type { Renderer } from './renderer.js';
import { type WantedPicture, versionOf } from './wanted.js';

interface Forms {
  /** Null once it is known that there is none. */
  rough?: Graphic | null;
  sharp?: Graphic;
}

interface Listener {
  isSlow: () => boolean;
  failed: (photo: Photo, error: unknown) => void;
}

const keptBytes = 24_000_000;
/** Guesses must not push out of the cache what has really been looked at. */
const shareForLater = 0.25;
const largePreviewBytes = 200_000;

/** Roughly what a graphic takes in memory. A cell takes far more than the bytes that draw it. */
const weightOf = (graphic: Graphic | null | undefined): number =>
  graphic ? graphic.bytes + (!graphic.draw ? graphic.columns * graphic.rows * 120 : 0) : 0;

const keyOf = ({ photo, fit, custom }: WantedPicture): string =>
  versionOf(photo) + JSON.stringify([fit, custom?.key]);

/** Keeps pictures ready in the terminal's own form, and has the missing ones made in the background. */
export class Pictures extends EventEmitter<{ ready: [] }> {
  driver: Driver | undefined;
  readonly #cacheLimit: number;
  readonly #listener: Listener;
  readonly #queue: PreviewQueue;
  /** The longest unused first. */
  #ready = new Map<string, Forms>();
  #onScreen = new Set<string>();
  #wanted: PreviewRequest[] = [];
  #forLater = new Set<PreviewRequest>();
  #renderer: Promise<Renderer> | undefined;

  constructor({ cacheLimit, jobs }: Settings, listener: Listener) {
    super();
    this.#cacheLimit = cacheLimit;
    this.#listener = listener;
    // Node has four threads for such work, and rough pictures need one.
    this.#queue = new PreviewQueue(Math.max(2, Math.min(jobs, 3)));
  }

  get renderer(): Promise<Renderer> {
    return (this.#renderer ??= import('./renderer.js').then(
      ({ Renderer }) => new Renderer(this.#cacheLimit),
    ));
  }

  get busy(): boolean {
    return this.#queue.busy;
  }

  /** Drops all that was made for the last driver. */
  use(driver: Driver | undefined): void {
    this.driver = driver;
    this.#ready = new Map();
    this.#wanted = [];
    this.prepare([]);
  }

  /** Whether there is anything to show of it yet. */
  has(wanted: WantedPicture): boolean {
    return this.#graphicsOf(wanted).length > 0;
  }

  placements(all: readonly WantedPicture[]): Placement[] {
    return all
      .filter(({ when }) => when !== 'ahead')
      .map((wanted) => ({
        subject: `${wanted.photo.path} ${wanted.area.left} ${wanted.area.top}`,
        area: wanted.area,
        graphics: this.#graphicsOf(wanted),
        evolving: wanted.custom !== undefined,
      }));
  }

  /** Work on any picture that is no longer wanted is dropped. */
  want(all: readonly WantedPicture[]): void {
    const { driver } = this;
    if (!driver) return;
    const only = (time: WantedPicture['when']): WantedPicture[] => all.filter(({ when }) => when === time);
    const [now, ahead] = [[...only('first'), ...only(undefined)], only('ahead')];
    this.#onScreen = new Set(now.map(keyOf));
    this.#makeRoom(new Set([...ahead.map(keyOf), ...this.#onScreen]));
    const formsOf = (wanted: WantedPicture): Forms => this.#ready.get(keyOf(wanted)) ?? {};
    const needsRough = (wanted: WantedPicture): boolean =>
      !wanted.custom &&
      !wanted.fit.scale &&
      formsOf(wanted).rough === undefined &&
      (!formsOf(wanted).sharp || this.#listener.isSlow());
    const needsSharp = (wanted: WantedPicture): boolean => !formsOf(wanted).sharp;
    this.#wanted = [
      ...now.filter(needsRough).map((wanted) => this.#request(wanted, driver, 'quick')),
      ...now.filter(needsSharp).map((wanted) => this.#request(wanted, driver, 'now')),
      ...ahead.filter(needsSharp).map((wanted) => this.#request(wanted, driver, 'ahead')),
    ];
    this.#queue.want([...this.#wanted, ...this.#forLater]);
  }

  /** Has previews of these put in the cache when there is nothing else to do, in place of any asked for before. */
  prepare(all: readonly WantedPicture[]): void {
    const { driver } = this;
    const forLater = (this.#forLater = new Set<PreviewRequest>());
    const requestFor = (wanted: WantedPicture, driver: Driver): PreviewRequest => {
      const run = async (signal: AbortSignal): Promise<void> => {
        // A photo that can't be read is told of when it comes into view.
        await (await this.renderer).prepare(wanted, driver, signal).catch(() => undefined);
        forLater.delete(request);
      };
      const request = { key: `later ${keyOf(wanted)}`, urgency: 'ahead' as const, run };
      return request;
    };
    const most = (this.#cacheLimit * shareForLater) / largePreviewBytes;
    if (driver) for (const wanted of all.slice(0, most)) forLater.add(requestFor(wanted, driver));
    this.#queue.want([...this.#wanted, ...forLater]);
  }

  #graphicsOf(wanted: WantedPicture): Graphic[] {
    const { sharp, rough } = this.#ready.get(keyOf(wanted)) ?? {};
    return [sharp, rough].filter((form) => !!form);
  }

  #makeRoom(kept: ReadonlySet<string>): void {
    for (const key of kept) {
      const forms = this.#ready.get(key);
      if (forms && this.#ready.delete(key)) this.#ready.set(key, forms);
    }
    const weigh = ({ rough, sharp }: Forms): number => 200 + weightOf(rough) + weightOf(sharp);
    let total = 0;
    for (const forms of this.#ready.values()) total += weigh(forms);
    for (const [key, forms] of this.#ready) {
      if (total <= keptBytes || kept.has(key)) break;
      this.#ready.delete(key);
      total -= weigh(forms);
    }
  }

  #request(wanted: WantedPicture, driver: Driver, urgency: PreviewRequest['urgency']): PreviewRequest {
    const [key, ready] = [keyOf(wanted), this.#ready];
    const form = urgency === 'quick' ? 'rough' : 'sharp';
    const make = async (signal: AbortSignal): Promise<Graphic | null> => {
      const renderer = await this.renderer;
      const slow = this.#listener.isSlow();
      signal.throwIfAborted();
      const rendered = await (form === 'rough'
        ? renderer.rough(wanted, driver, slow)
        : renderer.sharp(wanted, driver, signal));
      signal.throwIfAborted();
      const encoder = (form === 'rough' ? driver.rough : undefined) ?? driver;
      return rendered
        ? encoder.encode(rendered.pixels, rendered.size, slow || (form === 'rough' && !driver.enlarges))
        : null;
    };
    const run = async (signal: AbortSignal): Promise<void> => {
      // A request may have been listed again while it was finishing.
      if (ready.get(key)?.[form] !== undefined) return;
      try {
        const graphic = await make(signal);
        ready.set(key, { ...ready.get(key), [form]: graphic });
        if (graphic && this.#onScreen.has(key)) this.emit('ready');
      } catch (error) {
        if (isAbort(error)) return;
        // The sharp picture will meet the same fault, if it is the photo's, and report it.
        if (form === 'rough') ready.set(key, { ...ready.get(key), rough: null });
        else this.#listener.failed(wanted.photo, error);
      }
    };
    return { key: `${form} ${key}`, urgency, run };
  }
}
