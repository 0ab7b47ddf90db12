import { Failure } from '../../system/errors.js';

/** What a step was to take back is no longer there. `undo` then passes over its change, unless given its id. */
export class PastUndoing extends Failure {}
