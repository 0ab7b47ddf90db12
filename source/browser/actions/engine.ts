// The functions that commands call too. They are loaded at the first change, since looking needs none of them.
export { createAlbum } from '../../changes/create.js';
export { deleteSelection } from '../../changes/delete.js';
export { editPhotos } from '../../changes/edit.js';
export { arrivalsFrom, filesOf, nameIn } from '../../changes/import/arrivals.js';
export { fetchSource } from '../../changes/import/fetch.js';
export { importPhotos } from '../../changes/import/import.js';
export { mergeDuplicates } from '../../changes/merge-duplicates.js';
export { copyInto, moveInto } from '../../changes/move.js';
export { renamePath } from '../../changes/rename.js';
export { revertPhotos } from '../../changes/revert.js';
export { rotatePhotos } from '../../changes/rotate.js';
export { setMetadata } from '../../changes/set.js';
export { trashOf } from '../../changes/trash/contents.js';
export { emptyTrash } from '../../changes/trash/empty.js';
export { restore } from '../../changes/trash/restore.js';
export { isVersion, summaryOf, withoutThumbnails } from '../../changes/trash/summary.js';
export { changesOutOfReach, history, nextToRedo, nextToUndo, redo, undo } from '../../changes/undo.js';
export { select, selectWhole } from '../../library/selection.js';
