import type { Graphic, TerminalMemory } from '../drivers/driver.js';

/** A picture in one of the terminal's slots. */
export interface Holding {
  graphic: Graphic;
  memory: TerminalMemory;
  slot: number;
}

/** How much a terminal is asked to keep. kitty has room for 80 million pixels. */
const mostPixels = 12_000_000;
const mostPictures = 200;

const pixelsOf = ({ graphic: { size } }: Holding): number => size.width * size.height;

/** The pictures in the terminal's memory. Slots are used again and again, so that few are ever needed. */
export class HeldPictures {
  /** The longest unseen first. */
  readonly #all = new Set<Holding>();
  /** Those that can be counted on for another showing. */
  readonly #reusable = new Map<Graphic, Holding>();
  /** Each with what gives it up. */
  #emptied: { slot: number; closing: string }[] = [];
  #unsent: Holding[] = [];

  has(graphic: Graphic): boolean {
    return this.#reusable.has(graphic);
  }

  /** Undefined for a graphic that the terminal does not store. */
  hold(graphic: Graphic): Holding | undefined {
    const { memory } = graphic;
    if (!memory || this.has(graphic)) return this.#reusable.get(graphic);
    const holding = { graphic, memory, slot: this.#emptied.shift()?.slot ?? this.#all.size };
    this.#all.add(holding);
    this.#unsent.push(holding);
    // Unless the terminal is known to do better, hiding a picture in one place may lose it.
    if (memory.lasting || !graphic.hide) this.#reusable.set(graphic, holding);
    return holding;
  }

  /** Sends what has been held since the last call. */
  uploads(): string {
    const output = this.#unsent.map(({ memory, slot }) => memory.upload(slot)).join('');
    this.#unsent = [];
    return output;
  }

  /** Frees all but what is shown, and as much of the rest as the terminal will surely keep. */
  keepOnly(shown: readonly Holding[]): string {
    for (const holding of shown) if (this.#all.delete(holding)) this.#all.add(holding);
    let output = '';
    let pixels = [...this.#all].reduce((sum, holding) => sum + pixelsOf(holding), 0);
    for (const holding of this.#all) {
      if (shown.includes(holding)) break;
      if (holding.memory.lasting && pixels <= mostPixels && this.#all.size <= mostPictures) continue;
      this.#all.delete(holding);
      this.#reusable.delete(holding.graphic);
      this.#emptied.push({ slot: holding.slot, closing: holding.memory.close(holding.slot) });
      pixels -= pixelsOf(holding);
      output += holding.memory.free(holding.slot);
    }
    return output;
  }

  /** Leaves nothing in the terminal. */
  close(): string {
    const held = [...this.#all].map(({ memory, slot }) => memory.close(slot));
    const output = [...held, ...this.#emptied.map(({ closing }) => closing)].join('');
    this.#all.clear();
    this.#reusable.clear();
    this.#emptied = [];
    return output;
  }
}
