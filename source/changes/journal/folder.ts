// Apart from the rest of the journal's code, because every command looks here when it starts.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ownFolder } from '../../system/files/folders.js';

export const journalFolder = (): string => join(ownFolder('data'), 'journal');

/** Holds the id of the change that is being made, undone or redone, for as long as that takes. */
export const unfinishedMark = (): string => join(journalFolder(), 'unfinished');

export const hasUnfinishedChange = (): boolean => existsSync(unfinishedMark());
