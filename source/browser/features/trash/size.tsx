import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import prettyBytes from 'pretty-bytes';
import { onDisk } from '../../../system/files/names.js';
import type { Browser, View } from '../../core/feature.js';
import { Text } from '../../core/painting/components.js';
import { slice } from '../../core/state.js';
import type { Store } from '../../core/store.js';
import { lookAside } from '../../photos/errands/run.js';
import { loaderOf } from '../../photos/loading/loader.js';

/** Set only once the trash is large. */
const trashSize = slice<{ bytes?: number }>({});

/** A library with no trash needs no thread for it. */
async function measure(store: Store): Promise<void> {
  const folder = join(store.state.root, '.tintype');
  if (!(await stat(onDisk(folder)).catch(() => undefined))?.isDirectory()) return;
  // A drive that has just gone shows in other ways.
  const bytes = await lookAside('largeTrashBytes', folder).catch(() => undefined);
  if (bytes !== trashSize.of(store.state).bytes) store.setSlice(trashSize, { bytes });
}

export function followTrashSize(browser: Browser): void {
  const { store, jobs, activity } = browser;
  void activity.busyUntil(
    loaderOf(browser)
      .checked()
      .then(() => measure(store)),
  );
  jobs.afterEach(() => void activity.busyUntil(measure(store)));
}

export const TrashBadge: View = ({ state }) => {
  const { bytes } = trashSize.of(state);
  return bytes !== undefined && <Text tone="accent"> trash {prettyBytes(bytes)} </Text>;
};
