// Loaded only once an import begins.
export { findCandidates, nameIn } from '../../../changes/import/candidates.js';
export { fetchSource } from '../../../changes/import/fetch.js';
export { importPhotos } from '../../../changes/import/import.js';
