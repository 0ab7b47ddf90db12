import { LeftOut } from '../left-out.js';

export const unsafeClip = (why: string): LeftOut =>
  new LeftOut({
    cause: `the clip is left out: its location can't be removed, since ${why}`,
    remedy: 'Give --keep-location to share it as it is',
  });
