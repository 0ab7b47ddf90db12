// What the browser remembers of a library: where you were, and how the screen looked there.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../system/files/atomic-write.js';
import { digest } from '../system/files/files.js';
import { ownFolder } from '../system/files/folders.js';
import { onDisk } from '../system/files/names.js';
import { cellsOf, lineOf } from '../terminal/drawing/cells.js';
import type { Layer } from '../terminal/drawing/frames.js';
import type { Area } from '../terminal/geometry.js';

const formatVersion = 1;

export interface Memory {
  /** What each feature wants the next run to start with. */
  saved: object;
  /** Shown while Ink loads, if `setting` is still the same: it names all else that the screen depends on. */
  screen: { setting: string; layers: Layer[] };
}

interface Stored {
  version: number;
  place: object;
  screen: { setting: string; layers: { area: Area; text: string }[] };
}

export const memoryFolder = (): string => join(ownFolder('cache'), 'places');
const fileFor = (root: string): string => join(memoryFolder(), `${digest(root)}.json`);

export function recall(root: string): Memory | undefined {
  try {
    const text = readFileSync(onDisk(fileFor(root)), 'utf8');
    const { seal, content } = JSON.parse(text) as { seal: string; content: Stored };
    const { version, place, screen } = content;
    if (version !== formatVersion || seal !== digest(JSON.stringify(content))) return undefined;
    return {
      saved: place,
      screen: { ...screen, layers: screen.layers.map(({ area, text }) => ({ area, lines: cellsOf(text) })) },
    };
  } catch {
    return undefined; // A first visit, or a damaged file: either way, start at the top.
  }
}

export async function remember(root: string, { saved, screen }: Memory): Promise<void> {
  const layers = screen.layers.map(({ area, lines }) => ({ area, text: lines.map(lineOf).join('\n') }));
  const content: Stored = {
    version: formatVersion,
    place: saved,
    screen: { ...screen, layers },
  };
  const text = JSON.stringify({ seal: digest(JSON.stringify(content)), content });
  // With a read-only home, the next run simply starts at the top.
  await writeAtomically(fileFor(root), text, { private: true }).catch(() => undefined);
}
