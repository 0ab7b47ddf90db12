import type { Size } from '../../../system/settings/values.js';
import { type Print, type Setup, paperSizes } from '../sizes.js';
import { contactSheets } from './contact.js';
import { packedSheets } from './packed.js';
import { prettySheets } from './pretty.js';
import type { Sheet } from './sheet.js';

type Arranger = <Item extends Print>(prints: readonly Item[], paper: Size) => Sheet<Item>[];

const arrangers: Record<Setup['layout'], Arranger> = {
  pretty: prettySheets,
  max: packedSheets,
  contact: contactSheets,
};

/** Shares out prints, sized by `printOf` for the same setup, among sheets. */
export const layOut = <Item extends Print>(
  prints: readonly Item[],
  setup: Pick<Setup, 'layout' | 'paper'>,
): Sheet<Item>[] => arrangers[setup.layout](prints, paperSizes[setup.paper]);
