import { withFile } from '../../metadata/containers/bytes.js';
import { entryAt, unlessMissing } from '../../system/files/files.js';
import { readJsonLines } from '../../system/files/json-lines.js';
import {
  type Heading,
  type JournalLine,
  type ChangeStatus,
  changeIds,
  journalPath,
  unrecordedPath,
} from './format.js';

export interface PastChange extends ChangeStatus {
  id: string;
  title: string;
  time: string;
  library?: string;
  state: 'done' | 'undone' | 'partly undone' | 'unfinished';
  /** A deletion for which the journal had no room. Only `trash --restore` brings its photos back. */
  unrecorded?: true;
}

/** Reads only the two ends of a journal, which may be long. */
function pastChange(id: number): PastChange | undefined {
  const mark = entryAt(unrecordedPath(id));
  if (mark) {
    const about = { id: String(id), title: 'Delete, on a full disk', time: mark.mtime.toISOString() };
    return { ...about, state: 'done', applied: 1, undone: 0, order: [id, 0], unrecorded: true };
  }
  const ends = unlessMissing(() =>
    withFile(journalPath(id), (bytes) =>
      [0, Math.max(0, bytes.size - 256)].map((at) =>
        readJsonLines<JournalLine>(bytes.read(at, 8192).toString()),
      ),
    ),
  );
  const heading = ends?.[0]?.find((line): line is Heading => 'version' in line);
  const last = ends?.[1]?.at(-1);
  if (!heading) return undefined;
  const about = { id: String(id), title: heading.title, time: heading.time, library: heading.library };
  if (!last || !('order' in last))
    return { ...about, state: 'unfinished', applied: 0, undone: 0, order: [id, 0] };
  return {
    ...about,
    ...last,
    state: last.undone === 0 ? 'done' : last.applied === 0 ? 'undone' : 'partly undone',
  };
}

/** Newest first. */
export const history = (): PastChange[] => changeIds().flatMap((id) => pastChange(id) ?? []);

const latestFirst = (a: PastChange, b: PastChange): number =>
  b.order[0] - a.order[0] || b.order[1] - a.order[1];

export function nextOrder(): ChangeStatus['order'] {
  const newest = changeIds()[0] ?? 0;
  const [id, turn = 0] = history().sort(latestFirst)[0]?.order ?? [];
  return [newest, id === newest ? turn + 1 : 1];
}

/** The changes of which anything is in effect, in the order in which `undo` takes them back. */
export const changesInEffect = (): PastChange[] =>
  history()
    .sort(latestFirst)
    .filter(({ applied }) => applied > 0);

export const nextToUndo = (): PastChange | undefined => changesInEffect()[0];

/** What `redo` would make again: the change undone last, unless a new one has been made since. */
export function nextToRedo(): PastChange | undefined {
  const newest = changeIds()[0];
  return history()
    .sort(latestFirst)
    .find(({ undone, order }) => undone > 0 && order[0] === newest);
}
