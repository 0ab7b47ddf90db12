// A sidecar is not kept for `revert` as its picture is, and may gain names after an edit. So beside its regions it
// holds where they were on the untouched picture, and those that a crop has taken away.
import { type Element, XMLSerializer } from '@xmldom/xmldom';
import type { Size } from '../../system/settings/values.js';
import {
  type Portion,
  type Matrix,
  type Reframing,
  areaAfter,
  inTurn,
  inverse,
  isUnmoved,
  partWithin,
  unmoved,
  wholeArea,
} from '../reframing.js';
import { namespaces } from './read.js';
import {
  type MarkedRegion,
  type RegionList,
  addEmptyList,
  moveRegion,
  regionKinds,
  regionListsIn,
  withRegionsChanged,
} from './regions.js';
import { appendXml, elementsIn, fieldsIn, isElement, textOf } from './structures.js';

/** Stored as JSON. */
export interface RegionHistory {
  version: 1;
  /** Of the untouched picture. */
  size: Size;
  /** From that picture to the present one. */
  matrix: Matrix;
  moved: { from: Portion; to: Portion }[];
  dropped: { kind: RegionList['kind']; xml: string }[];
}

const property = 'RegionsBeforeEdit';

const emptyHistory = (size: Size): RegionHistory => ({
  version: 1,
  size,
  matrix: unmoved,
  moved: [],
  dropped: [],
});

const hasNumbers = (value: unknown, names: (string | number)[]): boolean =>
  typeof value === 'object' &&
  value !== null &&
  names.every((name) => Number.isFinite(Reflect.get(value, name)));

function isHistory(value: unknown): value is RegionHistory {
  const { version, size, matrix, moved, dropped } = (value ?? {}) as Partial<
    Record<keyof RegionHistory, unknown>
  >;
  const all = <Item>(items: unknown, test: (item: Partial<Item> | null) => boolean): boolean =>
    Array.isArray(items) && items.every(test);
  return (
    version === 1 &&
    hasNumbers(size, ['width', 'height']) &&
    Array.isArray(matrix) &&
    hasNumbers(matrix, [0, 1, 2, 3, 4, 5]) &&
    all<RegionHistory['moved'][number]>(moved, (one) =>
      [one?.from, one?.to].every((area) => hasNumbers(area, Object.keys(wholeArea))),
    ) &&
    all<RegionHistory['dropped'][number]>(dropped, (one) => typeof one?.xml === 'string')
  );
}

/** Reads it, and removes it from the packet. */
function takeHistory(root: Element): RegionHistory | undefined {
  const field = fieldsIn(root).find(
    ({ namespaceURI, localName }) => namespaceURI === namespaces.tintype && localName === property,
  );
  if (!field) return undefined;
  const text = textOf(field);
  if (isElement(field)) field.parentNode?.removeChild(field);
  else field.ownerElement?.removeAttributeNode(field);
  try {
    const value: unknown = JSON.parse(text);
    return isHistory(value) ? value : undefined;
  } catch {
    return undefined; // Another program has cut it short. The photo's own note tells most of it.
  }
}

function putHistory(root: Element, history: RegionHistory): void {
  const element = root.ownerDocument?.createElementNS(namespaces.tintype, `tintype:${property}`);
  if (!element) return;
  element.textContent = JSON.stringify(history);
  elementsIn(root)[0]?.appendChild(element);
}

/** Programs round what they write. */
const isSame = (a: Portion, b: Portion): boolean =>
  (['x', 'y', 'width', 'height'] as const).every((name) => Math.abs(a[name] - b[name]) < 0.002);

/** One that has been drawn or moved since is taken back by the matrix. It may lie on a border that an edit added. */
function untouchedArea({ area }: MarkedRegion, { moved, matrix }: RegionHistory): Portion {
  const back = areaAfter(area, inverse(matrix));
  return moved.find(({ to }) => isSame(to, area))?.from ?? partWithin(back, wholeArea) ?? back;
}

function reframe(lists: RegionList[], history: RegionHistory, reframing: Reframing): RegionHistory {
  const next = {
    ...history,
    matrix: inTurn(history.matrix, reframing.matrix),
    dropped: [...history.dropped],
  };
  const moved: RegionHistory['moved'] = [];
  for (const list of lists) {
    for (const region of list.regions()) {
      const [from, to] = [untouchedArea(region, history), moveRegion(region, reframing)];
      if (to) moved.push({ from, to });
      else {
        region.place(from, history.size);
        next.dropped.push({ kind: list.kind, xml: new XMLSerializer().serializeToString(region.item) });
      }
    }
    list.setSize(reframing.after);
  }
  return { ...next, moved };
}

/** The history that a packet for the untouched picture would have after these edits. */
export function historyOf(packet: string, size: Size, edits: readonly Reframing[]): RegionHistory {
  let [text, history] = [packet, emptyHistory(size)];
  for (const edit of edits) {
    const before = history;
    history = reframe([], before, edit);
    text = withRegionsChanged(text, (lists) => (history = reframe(lists, before, edit))) ?? text;
  }
  return history;
}

/** What the photo itself tells of its edits, for a sidecar that was made or given regions since. */
export interface EarlierEdits {
  edits: Reframing[];
  history: RegionHistory;
}

/** Release 1 left regions where they were, and the size that they give shows it. */
const wereLeft = (lists: RegionList[], { history, edits }: EarlierEdits): boolean => {
  const isOf = (a: Size | undefined, b: Size | undefined): boolean =>
    a?.width === b?.width && a?.height === b?.height;
  return lists.some(({ size }) => isOf(size, history.size) && !isOf(size, edits.at(-1)?.after));
};

/** A sidecar's text, for a picture that is being reframed. `earlier` is given where it has been edited before. */
export function sidecarAfter(
  text: string,
  reframing: Reframing,
  earlier?: () => EarlierEdits | undefined,
): string | undefined {
  return withRegionsChanged(text, (lists, root) => {
    const own = takeHistory(root);
    if (!own && lists.length === 0) return;
    const told = own ? undefined : earlier?.();
    const missed = told && wereLeft(lists, told) ? told.edits : undefined;
    const start = missed
      ? emptyHistory(told?.history.size ?? reframing.before)
      : ((earlier && own) ?? told?.history ?? emptyHistory(reframing.before));
    putHistory(
      root,
      [...(missed ?? []), reframing].reduce((history, step) => reframe(lists, history, step), start),
    );
  });
}

/** A sidecar's text, for a picture that is being reverted. */
export function sidecarBeforeEdits(
  text: string,
  earlier: () => EarlierEdits | undefined,
): string | undefined {
  return withRegionsChanged(text, (lists, root) => {
    const own = takeHistory(root);
    const told = own || lists.length === 0 ? undefined : earlier();
    const history = told && !wereLeft(lists, told) ? told.history : own;
    if (!history || told?.edits.every(isUnmoved)) return;
    for (const kind of regionKinds) {
      const isOfKind = (one: { kind: string }): boolean => one.kind === kind;
      if (own?.dropped.some(isOfKind) && !lists.some(isOfKind)) addEmptyList(root, kind);
    }
    for (const list of regionListsIn(root)) {
      for (const region of list.regions()) region.place(untouchedArea(region, history), history.size);
      for (const { kind, xml } of history.dropped) if (kind === list.kind) appendXml(list.bag, xml);
      list.setSize(history.size);
    }
  });
}
