// The key table. Dispatch, the footer, help, `:` and docs/keys.md are all made from it, in this order.
import type { Action } from './action.js';
import { changeKeys, organiseKeys, transferKeys } from './keys/changing.js';
import { editorKeys } from './keys/editing.js';
import { lookKeys, moveKeys, selectKeys } from './keys/looking.js';
import { findKeys, programKeys } from './keys/program.js';

export const actions: Action[] = [
  ...moveKeys,
  ...selectKeys,
  ...lookKeys,
  ...changeKeys,
  ...organiseKeys,
  ...transferKeys,
  ...editorKeys,
  ...findKeys,
  ...programKeys,
];
