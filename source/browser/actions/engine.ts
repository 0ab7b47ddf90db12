// The functions that commands call too. They are loaded at the first change, since looking needs none of them.
export { createAlbum } from '../../changes/operations/create.js';
export { deleteSelection } from '../../changes/operations/delete.js';
export { editPhotos } from '../../changes/operations/edit.js';
export { findCandidates, nameIn } from '../../changes/import/candidates.js';
export { fetchSource } from '../../changes/import/fetch.js';
export { importPhotos } from '../../changes/import/import.js';
export { mergeDuplicates } from '../../changes/merge/duplicates.js';
export { copyInto, moveInto } from '../../changes/operations/move.js';
export { renamePath } from '../../changes/operations/rename.js';
export { revertPhotos } from '../../changes/operations/revert.js';
export { rotatePhotos } from '../../changes/operations/rotate.js';
export { setMetadata } from '../../changes/operations/set.js';
export { trashOf } from '../../changes/trash/contents.js';
export { emptyTrash } from '../../changes/trash/empty.js';
export { restore } from '../../changes/trash/restore.js';
export { isVersion, summaryOf, withoutThumbnails } from '../../changes/trash/summary.js';
export {
  changesOutOfReach,
  history,
  nextToRedo,
  nextToUndo,
  redo,
  undo,
} from '../../changes/operations/undo.js';
export { filesOf } from '../../library/photo.js';
export { select, selectWhole } from '../../library/selection.js';
