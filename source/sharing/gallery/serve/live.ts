// A site that is made as it is asked for, from the library as it is now.
import pLimit from 'p-limit';
import { scanLibrary } from '../../../library/library.js';
import { inOrderTaken } from '../../../library/order.js';
import type { Photo } from '../../../library/photo.js';
import { PreviewCache } from '../../../pictures/previews/cache.js';
import { render } from '../../../pictures/render.js';
import { type Problem, explain } from '../../../system/errors.js';
import type { Task } from '../../../system/task.js';
import { type Clip, openClip } from '../../clips/clip.js';
import { LeftOut } from '../../left-out.js';
import { isPage } from '../build/manifest.js';
import { checkConvertible, withPlayableClip, withPossiblePosters } from '../build/media-files.js';
import { loadAssets } from '../site/assets.js';
import { type Media, type Rendition, mediaFilesOf, mediaOf } from '../site/media.js';
import { pagesOf } from '../site/pages.js';
import { siteOf } from '../site/site.js';
import { convertedClips } from './converted.js';

export interface LiveOptions {
  title?: string;
  keepLocation?: boolean;
}

export class LiveSite {
  readonly #root: string;
  readonly #options: LiveOptions;
  readonly #task: Task;
  readonly #assets = loadAssets();
  readonly #cache: PreviewCache;
  readonly #converted;
  readonly #rendering;
  readonly #scanning = pLimit(1);
  readonly #warned = new Set<string>();
  /** How each clip is shown, if it can be. */
  readonly #clips = new Map<string, Media | undefined>();
  #nextScan: Promise<void> | undefined;
  #shown: string | undefined;
  #pages = new Map<string, () => string>();
  #media = new Map<string, Media>();

  constructor(root: string, options: LiveOptions, task: Task) {
    this.#root = root;
    this.#options = options;
    this.#task = task;
    this.#cache = new PreviewCache(task.settings.cacheLimit);
    this.#converted = convertedClips(options.keepLocation ?? false, task);
    this.#rendering = pLimit(task.jobs);
  }

  /** Each load meets the same problems again, and once is enough to be told. */
  readonly warn = (problem: Problem): void => {
    const key = JSON.stringify(problem);
    if (!this.#warned.has(key)) this.#task.warn(problem);
    this.#warned.add(key);
  };

  /** Resolves after a scan that began no earlier than the call. Calls that wait together share one. */
  refresh(progress?: (done: number, total?: number) => void): Promise<void> {
    return (this.#nextScan ??= this.#scanning(async () => {
      this.#nextScan = undefined;
      const options = { ...this.#task, progress, warn: this.warn, fail: this.warn };
      const tables = await (await scanLibrary(this.#root, options)).tables(options);
      // Laying out the site takes longer than finding that nothing has changed.
      const state = tables.map((table) => table.folder + table.digest()).join();
      if (state !== this.#shown) this.#show(inOrderTaken(tables.flatMap((table) => table.photos())));
      this.#shown = state;
    }));
  }

  /** Only names that the site itself has given out lead anywhere. None is ever taken for a path. */
  async contentOf(file: string, signal: AbortSignal): Promise<string | Buffer | Clip | undefined> {
    if (isPage(file)) return this.refresh().then(() => this.#pages.get(file)?.());
    const media = this.#media.get(file);
    if (!media) return Object.values(this.#assets).find((asset) => asset.file === file)?.content;
    const picture = media.pictures.find((each) => each.file === file);
    try {
      if (picture) return await this.#picture(media.photo, picture, signal);
      return media.isConverted ? openClip(await this.#converted(media), 'located') : this.#clip(media);
    } catch (error) {
      if (error instanceof LeftOut) this.#leaveOut(media);
      if (!signal.aborted || error instanceof LeftOut) this.warn(explain(error, media.photo.path));
      return undefined;
    }
  }

  #show(photos: readonly Photo[]): void {
    const { title, keepLocation = false } = this.#options;
    const all = photos.flatMap((photo) => this.#showable(mediaOf(photo, keepLocation)) ?? []);
    const media = withPossiblePosters(all, this.warn);
    const site = siteOf(media, { base: this.#root, title, imagesFolder: this.#task.settings.imagesFolder });
    this.#pages = pagesOf(site, { assets: this.#assets, keepLocation });
    this.#media = new Map();
    for (const each of media) for (const file of mediaFilesOf(each)) this.#media.set(file, each);
  }

  /** That a clip can't be converted shows only when it is first played. */
  #leaveOut({ clip }: Media): void {
    for (const [name, known] of this.#clips) if (known?.clip === clip) this.#clips.set(name, undefined);
    this.#shown = undefined;
  }

  #clip({ photo }: Media): Clip {
    return openClip(photo.path, this.#options.keepLocation ? 'located' : 'dates');
  }

  #showable(media: Media): Media | undefined {
    if (!media.clip) return media;
    try {
      if (!this.#clips.has(media.clip)) {
        const playable = withPlayableClip(media, this.#options.keepLocation ?? false);
        if (playable.isConverted) checkConvertible(playable);
        else this.#clip(media);
        this.#clips.set(media.clip, playable);
      }
    } catch (error) {
      this.warn(explain(error, media.photo.path));
      this.#clips.set(media.clip, undefined);
    }
    const known = this.#clips.get(media.clip);
    return known && { ...known, photo: media.photo };
  }

  async #picture(photo: Photo, rendition: Rendition, signal: AbortSignal): Promise<Buffer> {
    const cached = await this.#cache.read(rendition.file);
    if (cached) return cached;
    const { bytes } = await this.#rendering(() => render(photo, { ...rendition, signal }));
    await this.#cache.write(rendition.file, bytes).catch(() => undefined); // It is rendered again next time.
    return bytes;
  }
}
