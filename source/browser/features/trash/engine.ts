// Loaded only once the trash is asked for.
export { trashOf } from '../../../changes/trash/contents.js';
export { emptyTrash } from '../../../changes/trash/empty.js';
export { restore } from '../../../changes/trash/restore.js';
export { isVersion, summaryOf, withoutThumbnails } from '../../../changes/trash/summary.js';
