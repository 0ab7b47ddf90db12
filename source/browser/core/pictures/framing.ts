// Which part of a photo is shown, and how large.
import type { Region } from '../../../pictures/previews/region.js';
import type { Size } from '../../../system/settings/values.js';
import { type Span, clamp } from '../../../terminal/geometry.js';

export const middle = { x: 0.5, y: 0.5 };

/** How a photo is fitted into its area. */
export interface Fit {
  /** The room for the picture, in screen pixels. */
  pane: Size;
  fill: boolean;
  /** Screen pixels for each of the photo's own; without it, the photo is fitted to the pane. */
  scale?: number;
  centre?: { x: number; y: number };
  /** The most that fitting may enlarge a small picture. */
  largest?: number;
}

/** The whole photo in an area or, with `fill`, the whole area covered. */
export const fitTo = ({ columns, rows }: Span, cell: Size, fill = false): Fit => ({
  pane: { width: columns * cell.width, height: rows * cell.height },
  fill,
});

export function fittedScale(photo: Size, { pane, fill, largest = Infinity }: Fit): number {
  const scales = [pane.width / photo.width, pane.height / photo.height];
  return fill ? Math.max(...scales) : Math.min(...scales, largest);
}

/** `size` is in screen pixels. */
export function framingOf(photo: Size, fit: Fit): { region: Region; size: Size } {
  const { pane, scale = fittedScale(photo, fit), centre = middle } = fit;
  const width = Math.min(1, pane.width / (photo.width * scale));
  const height = Math.min(1, pane.height / (photo.height * scale));
  return {
    region: {
      left: clamp(centre.x - width / 2, 0, 1 - width),
      top: clamp(centre.y - height / 2, 0, 1 - height),
      width,
      height,
    },
    size: {
      width: clamp(Math.round(photo.width * scale), 1, pane.width),
      height: clamp(Math.round(photo.height * scale), 1, pane.height),
    },
  };
}
