import { closeSync, fsyncSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { flushFolder } from '../../system/files/atomic-write.js';
import { unlessMissing } from '../../system/files/files.js';
import { asJsonLines, readJsonLines, refuseIfNewer } from '../../system/files/json-lines.js';
import { journalFolder, unfinishedMark } from './folder.js';
import {
  type JournalLine,
  type ChangeStatus,
  type Unit,
  changeIds,
  journalPath,
  journalVersion,
} from './format.js';

export interface UnitState extends Unit {
  /** How many of its steps are in effect. */
  at: number;
  /** It has been wholly in effect at some time. */
  made: boolean;
}

/** One change's journal, as read so far and as written from here on. Writing needs the lock. */
export class Journal {
  readonly id: number;
  readonly units: UnitState[] = [];
  readonly trashes: string[] = [];
  title = '';
  /** The run that was begun last, and those of its units that were put back. */
  run = { units: [] as number[], forward: true, back: new Set<number>() };
  order: ChangeStatus['order'];
  #file: number | undefined;
  #unwritten = '';

  private constructor(id: number) {
    this.id = id;
    this.order = [id, 0];
  }

  static read(id: number): Journal {
    const journal = new Journal(id);
    for (const line of readJsonLines<JournalLine>(readFileSync(journalPath(id), 'utf8'))) journal.#take(line);
    return journal;
  }

  static async create(title: string, library?: string): Promise<Journal> {
    const journal = new Journal((changeIds()[0] ?? 0) + 1);
    await journal.open();
    journal.note({ version: journalVersion, title, time: new Date().toISOString(), library });
    return journal;
  }

  #take(line: JournalLine): void {
    if ('version' in line) {
      refuseIfNewer(line.version, journalVersion, journalPath(this.id));
      this.title = line.title;
    } else if ('trash' in line) this.trashes.push(line.trash);
    else if ('plan' in line) for (const unit of line.plan) this.units.push({ ...unit, at: 0, made: false });
    else if ('run' in line) this.run = { units: line.run, forward: line.forward, back: new Set() };
    else if ('order' in line) [this.order, this.run.units] = [line.order, []];
    else {
      const unit = this.units['unit' in line ? line.unit : line.back];
      if (!unit) return;
      if ('back' in line) this.run.back.add(line.back);
      else unit.at = line.at;

      unit.made ||= unit.at === unit.steps.length;
    }
  }

  /** From now until `close`, a crash leaves word for the next run to recover. */
  async open(): Promise<void> {
    // Writing it again on a full disk would leave it empty.
    if (unlessMissing(() => readFileSync(unfinishedMark(), 'utf8')) !== String(this.id))
      writeFileSync(unfinishedMark(), String(this.id), { mode: 0o600, flush: true });
    this.#file = openSync(journalPath(this.id), 'a', 0o600);
    await flushFolder(journalFolder());
  }

  #write(): void {
    if (this.#file === undefined) throw new Error('The journal is not open');
    writeFileSync(this.#file, this.#unwritten);
    this.#unwritten = '';
  }

  /** Records what has happened. The disk shows that too, so a full disk only delays the record. */
  note(line: JournalLine): void {
    this.#take(line);
    this.#unwritten += asJsonLines([line]);
    try {
      this.#write();
    } catch {
      // It is written with the next line; `writeAhead` and `close` throw if that fails too.
    }
  }

  /** Records what is about to happen, and returns only once that is on the disk. */
  writeAhead(...lines: JournalLine[]): void {
    this.#write();
    this.#unwritten = asJsonLines(lines);
    try {
      this.#write();
    } finally {
      this.#unwritten = '';
    }
    if (this.#file !== undefined) fsyncSync(this.#file);
    for (const line of lines) this.#take(line);
  }

  /** A change that never changed anything leaves no journal. Gives whether there is one. */
  close(order = this.order): boolean {
    const count = (test: (unit: UnitState) => boolean): number => this.units.filter(test).length;
    const kept = this.units.some(({ made, at }) => made || at > 0);
    try {
      const [applied, undone] = [count(({ at }) => at > 0), count(({ made, at }) => made && at === 0)];
      if (kept) this.writeAhead({ applied, undone, order });
      else rmSync(journalPath(this.id), { force: true });
      rmSync(unfinishedMark(), { force: true });
    } finally {
      if (this.#file !== undefined) closeSync(this.#file);
      this.#file = undefined;
    }
    return kept;
  }
}
