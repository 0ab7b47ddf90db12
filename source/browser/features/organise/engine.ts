// Loaded only at the first of these changes, since looking needs none of it.
export { createAlbum } from '../../../changes/operations/create.js';
export { deleteSelection } from '../../../changes/operations/delete.js';
export { copyInto, moveInto } from '../../../changes/operations/move.js';
export { renamePath } from '../../../changes/operations/rename.js';
export { selectWhole } from '../../../library/selection.js';
