import type { Graphic } from '../drivers/driver.js';
import { type Area, type Span, centred, encloses, overlap } from '../geometry.js';
import { type Cell, blank } from './cells.js';
import { HeldPictures, type Holding } from './held-pictures.js';
import { coveredBy, moveTo, overwritten, repaint, stale } from './repaint.js';

/** Text for a rectangle, which hides all beneath it. */
export interface Layer {
  area: Area;
  lines: readonly (readonly Cell[])[];
}

/** A picture, centred in an area. */
export interface Placement {
  /** While a subject's new graphic is not ready or can't be sent yet, the one that it has stays. */
  subject: string;
  area: Area;
  /** The forms of it that are ready, best first. */
  graphics: Graphic[];
  /** Each graphic will be much like the last, so it pays to send only the cells that differ. */
  evolving?: boolean;
}

/** From the bottom up. */
export interface Frame {
  layers: Layer[];
  pictures: Placement[];
  dialog?: Layer;
}

/** Says whether a picture of so many bytes may be sent now. */
export type MaySend = (bytes: number) => boolean;

interface Shown {
  subject: string;
  area: Area;
  graphic: Graphic;
  /** It is among the cells of the screen, rather than drawn in one piece. */
  asText: boolean;
  holding?: Holding;
}

const slotOf = ({ holding }: Shown): number => holding?.slot ?? 0;

const emptyGrid = ({ columns, rows }: Span): Cell[][] =>
  Array.from({ length: rows }, () => Array<Cell>(columns).fill(blank));

function paste(grid: Cell[][], { area, lines }: Layer): void {
  for (let down = 0; down < area.rows; down++) {
    const row = grid[area.top + down];
    if (!row) continue;
    const end = Math.min(area.left + area.columns, row.length);
    // Half of a wide character can't be drawn, whether it lies beside the layer or at its edge.
    if (row[area.left]?.text === '') row[area.left - 1] = blank;
    if (row[end]?.text === '') row[end] = blank;
    const line = lines[down] ?? [];
    for (let left = area.left; left < end; left++) row[left] = line[left - area.left] ?? blank;
    if (line[end - area.left]?.text === '') row[end - 1] = blank;
  }
}

const filled = (area: Area, cell: Cell): Layer => ({
  area,
  lines: Array<Cell[]>(area.rows).fill(Array<Cell>(area.columns).fill(cell)),
});

function layerOf(shown: Shown): Layer {
  const { area, graphic, asText } = shown;
  if (asText && graphic.lines) return { area, lines: graphic.lines(slotOf(shown)) };
  const cell = graphic.lines
    ? overwritten
    : coveredBy([area.left, area.top, graphic.size.width, graphic.size.height].join());
  return filled(area, cell);
}

const joined = (parts: (string | Buffer)[]): Buffer =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : part)));

/** Only while lines may wrap does tmux notice that spaces have been written over a picture. */
const whileWrapping = (text: string): string => `\x1b[?7h${text}\x1b[?7l`;

const sameShowing = (a: Shown, b: Shown): boolean =>
  a.graphic === b.graphic && a.area.left === b.area.left && a.area.top === b.area.top;

/** Remembers what the terminal shows and holds, and gives the least output that brings it up to date. */
export class FrameWriter {
  #grid: Cell[][] = [];
  #shown: Shown[] = [];
  readonly #held = new HeldPictures();
  /** tmux clears by scrolling, which may bring in the part of an old picture that lay below a shrunken window. */
  #mayBeLittered = false;

  /** `withheld` says that the gate kept a picture back, so that the frame should be offered again. */
  draw(size: Span, frame: Frame, gate: MaySend): { output: Buffer; withheld: boolean } {
    if (this.#mayBeLittered) this.#grid = emptyGrid(size).map((row) => row.fill(stale));
    this.#mayBeLittered = false;
    const { shown, withheld } = this.#admit(frame, gate);
    const gone = this.#shown.filter((old) => !shown.some((now) => sameShowing(old, now)));
    const fresh = shown.filter((now) => !this.#shown.some((old) => sameShowing(old, now)));
    for (const picture of fresh) picture.holding = this.#held.hold(picture.graphic);
    const lingering = gone.filter(({ graphic }) => graphic.lingers);
    for (const { area } of lingering) paste(this.#grid, filled(area, stale));
    const dialog = frame.dialog?.area;
    for (const picture of shown) {
      if (picture.asText || !dialog || !overlap(picture.area, dialog)) continue;
      // A dialog cuts into blocks, which from now on must be known cell by cell.
      picture.asText = true;
      if (!fresh.includes(picture)) paste(this.#grid, layerOf(picture));
    }

    const grid = emptyGrid(size);
    for (const layer of [...frame.layers, ...shown.map(layerOf)]) paste(grid, layer);
    if (frame.dialog) paste(grid, frame.dialog);
    const text = repaint(this.#grid, grid, shown[0]?.graphic.afterRow);
    const parts = [
      this.#held.uploads(),
      ...gone.map((old) =>
        old.graphic.hide ? moveTo(old.area) + old.graphic.hide(old.area, slotOf(old)) : '',
      ),
      lingering.length > 0 ? whileWrapping(text) : text,
      ...fresh.flatMap((now) =>
        now.asText || !now.graphic.draw ? [] : [moveTo(now.area), now.graphic.draw(now.area, slotOf(now))],
      ),
      this.#held.keepOnly(shown.flatMap(({ holding }) => holding ?? [])),
    ];
    this.#grid = grid;
    this.#shown = shown;
    return { output: joined(parts), withheld };
  }

  /** Starts afresh, with an empty screen and no picture left in the terminal's memory. */
  clear(): string {
    this.#mayBeLittered ||= this.#shown.some(({ graphic }) => graphic.lingers);
    this.#grid = [];
    this.#shown = [];
    return `${this.#held.close()}\x1b[m\x1b[2J`;
  }

  #admit({ pictures, dialog }: Frame, gate: MaySend): { shown: Shown[]; withheld: boolean } {
    let withheld = false;
    const visible = (graphic: Graphic, area: Area): boolean =>
      graphic.lines !== undefined || !dialog || !overlap(centred(graphic, area), dialog.area);
    const shown = pictures.flatMap(({ subject, area, graphics, evolving = false }): Shown[] => {
      for (const graphic of graphics.filter((form) => visible(form, area))) {
        const asText = graphic.lines !== undefined && (evolving || !graphic.draw);
        const next = { subject, graphic, asText, area: centred(graphic, area) };
        const already = this.#shown.find((other) => sameShowing(other, next));
        if (already) return [{ ...already, subject }];
        if (this.#held.has(graphic) || gate(graphic.bytes)) return [next];
        withheld = true;
      }
      return this.#shown.filter(
        (old) => old.subject === subject && encloses(area, old.area) && visible(old.graphic, area),
      );
    });
    return { shown, withheld };
  }
}
