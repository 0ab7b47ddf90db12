import type { Size } from '../../../system/settings/values.js';

/** In points, from the top left of the page. */
export interface PageBox extends Size {
  x: number;
  y: number;
}

export interface Placed<Item> extends PageBox {
  item: Item;
  /** A quarter turn clockwise. The box is what it covers once turned. */
  turned?: boolean;
  /** Text reads upward in a box that is taller than it is wide. */
  caption?: PageBox;
}

export interface Sheet<Item> {
  page: Size;
  placed: Placed<Item>[];
}

export const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0);

/** Moves everything as one, so that the margins on opposite sides are equal. */
export function centredSheet<Item>(page: Size, placed: readonly Placed<Item>[]): Sheet<Item> {
  const boxes = placed.flatMap((placement) =>
    placement.caption ? [placement, placement.caption] : [placement],
  );
  const offset = (axis: 'x' | 'y', side: keyof Size): number => {
    const first = Math.min(...boxes.map((box) => box[axis]));
    const last = Math.max(...boxes.map((box) => box[axis] + box[side]));
    return (page[side] - first - last) / 2;
  };
  const [across, down] = [offset('x', 'width'), offset('y', 'height')];
  const moved = <Kind extends PageBox>(box: Kind): Kind => ({ ...box, x: box.x + across, y: box.y + down });
  return {
    page,
    placed: placed.map((placement) => ({
      ...moved(placement),
      caption: placement.caption && moved(placement.caption),
    })),
  };
}
