// The table: every screen and feature of the browser. The core knows them only from here.
// Within a group, help and the footer list their keys in this order.
import type { Feature } from './core/feature.js';
import { duplicates } from './features/duplicates/index.js';
import { exporting } from './features/export/index.js';
import { history } from './features/history/index.js';
import { importing } from './features/import/index.js';
import { labels } from './features/labels/index.js';
import { organising } from './features/organise/index.js';
import { program } from './features/program/index.js';
import { rotating } from './features/rotate/index.js';
import { search } from './features/search/index.js';
import { trash } from './features/trash/index.js';
import { details } from './photos/details/index.js';
import { photos } from './photos/index.js';
import { albums } from './screens/albums/index.js';
import { editor } from './screens/editor/index.js';
import { viewer } from './screens/viewer/index.js';

export const features: readonly Feature[] = [
  photos,
  albums,
  viewer,
  details,
  search,
  rotating,
  labels,
  editor,
  organising,
  duplicates,
  history,
  trash,
  importing,
  exporting,
  program,
];
