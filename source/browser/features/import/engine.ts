// Loaded only once an import begins.
export { findCandidates } from '../../../changes/import/candidates.js';
export { nameIn } from '../../../changes/import/look-through.js';
export { fetchSource } from '../../../changes/import/fetch.js';
export { importPhotos } from '../../../changes/import/import.js';
