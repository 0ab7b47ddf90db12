// Decides what becomes of each file of each photo that arrives.
import { basename, dirname, join } from 'node:path';
import { type Photo, filesOf } from '../../library/photo.js';
import { isSidecarName } from '../../library/scan/records.js';
import { damaged } from '../../metadata/containers/bytes.js';
import { isCutJpeg } from '../../metadata/containers/images/jpeg-end.js';
import { isGuess } from '../../metadata/dates/sources.js';
import { remembering } from '../../system/collections.js';
import { Failure, explain } from '../../system/errors.js';
import { isLink, isWithin, unlessRefused } from '../../system/files/files.js';
import { Identities } from '../../system/files/identity.js';
import { clashSuffix, splitExtension } from '../../system/files/names.js';
import { type Task, done, leftOut, skipped } from '../../system/task.js';
import { haveSameContent, warnOfOwnAttributes } from '../mechanism/checked-copy.js';
import { FreeNames } from '../mechanism/free-names.js';
import { itemFor } from '../mechanism/items.js';
import { propertiesToKeepDate } from '../mechanism/keep-date.js';
import { moveOrCopy } from '../mechanism/plan-helpers.js';
import type { Job, Plan } from '../mechanism/plan.js';
import { type Keeper, holdsLabels, pathBeside } from '../merge/sidecars.js';
import { carryOriginals } from '../originals/carry.js';
import { storesBelow } from '../trash/store.js';
import type { Candidate } from './candidates.js';
import { type Completion, completing, duplicate, planCompletion, secondCopy } from './completion.js';
import type { ImportSource } from './fetch.js';
import type { LibraryFiles } from './library-files.js';
import { nameIn } from './look-through.js';

const superseded = 'the library holds it, turned or edited since';

export interface PlannerOptions {
  libraryFiles: LibraryFiles;
  /** With `--move`, all the sources' files. Those that lie in the library are about to go. */
  leaving?: readonly string[];
  /** Whether the albums of an archive are kept, and with them a photo that is in several. */
  keepsAlbums: boolean;
  /** Where the photo at a path of the sources is going, if it is. */
  folderOf: (path: string) => string | undefined;
  task: Task;
}

/** Plans for one photo after another, each knowing of those before it. */
export class ImportPlanner {
  readonly #options: PlannerOptions;
  readonly #names = new FreeNames();
  readonly #identities = new Identities();
  readonly #leaving: Set<string> | undefined;
  /** Each new file, and the one that it comes from. */
  readonly #planned = new Map<string, string>();
  /** By the path of any of a photo's files. */
  readonly #keepers = new Map<string, Keeper>();
  readonly #completions = new Map<Keeper, Completion>();
  readonly #storesIn = remembering((source: string) => storesBelow(source, this.#options.task));

  constructor(options: PlannerOptions) {
    this.#options = options;
    this.#leaving = options.leaving && new Set(options.leaving.map((file) => this.#identities.target(file)));
  }

  #moves(file: string, source: ImportSource): boolean {
    return this.#leaving !== undefined && !source.nameOf && !isLink(file);
  }

  #carry(photo: Pick<Photo, 'path' | 'companions'>, source: ImportSource, folder: string): Promise<void> {
    return carryOriginals(itemFor(photo), folder, this.#options.task, this.#storesIn(source.path));
  }

  #twinOf(file: string, source: ImportSource): Promise<string | undefined> {
    const { libraryFiles, keepsAlbums } = this.#options;
    return libraryFiles.twinOf(file, (known) => {
      const from = this.#planned.get(known);
      if (from) return !(keepsAlbums && source.keepsTree && isWithin(from, source.path));
      const target = this.#identities.target(known);
      // A link to the source itself is no copy of it.
      return this.#leaving
        ? !this.#leaving.has(target)
        : !isLink(known) || target !== this.#identities.target(file);
    });
  }

  #register(path: string, file: string): void {
    this.#planned.set(path, file);
    if (!isSidecarName(file)) this.#options.libraryFiles.add(path, file);
  }

  #bring(job: Job, file: string, path: string, source: ImportSource, reason: string | null = null): void {
    const { signal, warn } = this.#options.task;
    this.#register(path, file);
    const renamed = basename(path) === basename(file) ? null : 'renamed, because its name was taken';
    job.files.push(done(nameIn(source, file), [path], reason ?? renamed));
    job.actions.push(
      moveOrCopy(file, path, { signal, warn, leaves: this.#moves(file, source), arrives: true }),
    );
  }

  #leave(job: Job, file: string, twin: string, source: ImportSource): void {
    const moves = this.#moves(file, source);
    const isItself =
      !this.#planned.has(twin) && this.#identities.entry(twin) === this.#identities.entry(file);
    const reason = isItself
      ? 'it is in the library already'
      : (this.#planned.has(twin) ? secondCopy : duplicate) + (moves ? '; moved to the trash' : '');
    job.files.push(skipped(nameIn(source, file), reason, [twin]));
    if (!moves) return;
    job.actions.push({ kind: 'trash', path: file, twin });
    warnOfOwnAttributes(file, this.#planned.get(twin) ?? twin, this.#options.task);
  }

  #keep(photo: Photo, paths: readonly string[], more?: Pick<Keeper, 'bare' | 'properties'>): void {
    const files = new Map(filesOf(photo).map((file, index) => [paths[index] ?? '', file]));
    const keeper = { photo, files, ...more };
    for (const path of paths) this.#keepers.set(path, keeper);
  }

  #completionOf(anchor: string): Completion {
    const known = this.#keepers.has(anchor) ? undefined : this.#options.libraryFiles.photoOf(anchor);
    if (known) this.#keep(known, filesOf(known));
    const keeper = this.#keepers.get(anchor);
    if (!keeper)
      throw new Failure({ path: anchor, cause: 'it changed while it was being read', remedy: 'Try again' });
    const completion = this.#completions.get(keeper) ?? {
      keeper,
      job: { files: [], actions: [], waits: true },
      copies: [],
    };
    this.#completions.set(keeper, completion);
    return completion;
  }

  /** The library has the photo or a part of it, so what it lacks goes beside that. `twins` has the files to see to. */
  async #complete(
    { photo, source, bare }: Candidate,
    folder: string,
    anchor: string,
    twins: Map<string, string | undefined>,
  ): Promise<void> {
    const { libraryFiles } = this.#options;
    const { keeper, job, copies } = this.#completionOf(anchor);
    const apart = new Set<string>();
    for (const [file, twin] of [...twins].filter(([path]) => !holdsLabels(path))) {
      const path = pathBeside(keeper, photo, file);
      if (twin) this.#leave(job, file, twin, source);
      else if (!this.#names.has(dirname(path), basename(path))) {
        this.#names.take(dirname(path), [basename(path)]);
        keeper.files.set(path, file);
        this.#keepers.set(path, keeper);
        this.#bring(job, file, path, source, completing);
      } else if (!isSidecarName(file)) {
        // Another picture has its name there, so it becomes a photo of its own, with the sidecars named for it.
        const own = [
          file,
          ...photo.companions.filter((other) => holdsLabels(other) && other.startsWith(`${file}.`)),
        ];
        this.#names.forFiles(folder, own).forEach((to, at) => this.#bring(job, own[at] ?? '', to, source));
        for (const one of own) apart.add(one);
      } else if (await libraryFiles.areSame(file, this.#planned.get(path) ?? path))
        this.#leave(job, file, path, source);
      else
        job.files.push(
          leftOut(nameIn(source, file), 'its photo is a duplicate, and has a different one in the library', [
            path,
          ]),
        );
    }
    const companions = photo.companions.filter((file) => !apart.has(file));
    const sidecars = companions.filter(holdsLabels);
    const isBetterDated =
      photo.dateSource === 'name'
        ? isGuess(keeper.photo)
        : photo.dateSource === 'folder' && keeper.photo.dateSource === 'file';
    const hasOnlyDate = isBetterDated && this.#moves(photo.path, source);
    if (sidecars.length > 0 || hasOnlyDate || bare)
      copies.push({
        photo: { ...photo, companions },
        source,
        leaves: sidecars.every((file) => this.#moves(file, source)),
        bare,
        isEarlierVersion: libraryFiles.isEarlierVersion,
      });
    const { prepare: earlier } = job;
    job.prepare = async () => {
      await earlier?.();
      await this.#carry(photo, source, dirname(anchor));
    };
  }

  /** What joins a photo that the library holds is left for `completions`. */
  async planPhoto(candidate: Candidate, folder: string): Promise<Plan> {
    const { libraryFiles } = this.#options;
    const { photo, source } = candidate;
    const files = filesOf(photo);
    if (this.#identities.areSame(dirname(photo.path), folder)) {
      for (const file of files) this.#register(file, file);
      return files.map((file) => skipped(file, 'it is there already', [file]));
    }
    const twins = new Map<string, string | undefined>();
    for (const file of files)
      twins.set(file, isSidecarName(file) ? undefined : await this.#twinOf(file, source));
    const successor = twins.get(photo.path) ? undefined : await libraryFiles.successorOf(photo);
    const anchor = successor ?? [...twins.values()].find(Boolean);
    if (anchor) {
      const rest = successor ? photo.companions : files;
      await this.#complete(candidate, folder, anchor, new Map(rest.map((file) => [file, twins.get(file)])));
      // No identical copy of it is in the library, so even --move leaves it where it is.
      const row = this.#moves(photo.path, source) ? leftOut : skipped;
      return successor ? [row(nameIn(source, photo.path), superseded, [successor])] : [];
    }
    if (unlessRefused(() => isCutJpeg(photo)))
      this.#options.task.warn(
        explain(damaged('the JPEG is cut short, and is imported as it is'), nameIn(source, photo.path)),
      );
    const paths = this.#names.forFiles(folder, files);
    const job: Job = {
      files: [],
      actions: [],
      prepare: () => this.#carry(photo, source, folder),
    };
    files.forEach((file, index) => this.#bring(job, file, paths[index] ?? '', source));
    const [lead = ''] = paths;
    const kept = propertiesToKeepDate(photo, lead, (other) => this.#options.folderOf(other) === folder);
    const more = { bare: candidate.bare, properties: Object.keys(kept).length > 0 ? kept : undefined };
    this.#keep(photo, paths, more);
    if (more.bare ?? more.properties) this.#completionOf(lead).arrival = job;
    return [job];
  }

  /** For a file of a backup that is part of no photo. It goes back where it was, unless it is there. */
  async restore(file: string, source: ImportSource, folder: string): Promise<Job> {
    const job: Job = {
      files: [],
      actions: [],
      prepare: () => this.#carry({ path: file, companions: [] }, source, folder),
    };
    const [stem, extension] = splitExtension(basename(file));
    for (let attempt = 1; job.files.length === 0; attempt++) {
      const path = join(folder, stem + clashSuffix(attempt) + extension);
      if (!this.#names.has(folder, basename(path))) {
        this.#names.take(folder, [basename(path)]);
        this.#bring(job, file, path, source);
      } else if (await haveSameContent(file, this.#planned.get(path) ?? path))
        this.#leave(job, file, path, source);
    }
    return job;
  }

  /** Once all have been placed: a job for each photo that had copies among them, which merges their labels too. */
  async completions(): Promise<Plan> {
    const plan: Plan = [];
    for (const completion of this.#completions.values())
      plan.push(...(await planCompletion(completion, this.#names, this.#options.task)));
    return plan;
  }
}
