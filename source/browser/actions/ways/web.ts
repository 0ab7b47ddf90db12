// The photos as a web site: built into a folder, or served live.
import { basename } from 'node:path';
import { tunnelTo } from '../../../sharing/gallery/serve/tunnel.js';
import { lineWith } from '../../state/line.js';
import { fillIn, showPage, typedPath } from '../questions.js';
import { type Plan, type Request, folderField, locationField } from './way.js';

export async function toGallery({ store, title, name, stem }: Request): Promise<Plan | undefined> {
  const values = await fillIn(store, title, 'build', {
    out: folderField(stem.replace(/export$/, 'gallery')),
    title: { label: 'Title', line: lineWith(name) },
    location: locationField(),
    upload: {
      label: 'Upload to',
      line: lineWith(),
      hint: 'For rsync, such as host:public/photos.',
      empty: 'nowhere',
    },
  });
  if (!values) return undefined;
  const options = {
    out: typedPath(values.out),
    title: values.title.trim() || undefined,
    keepLocation: values.location === 'keep',
    upload: values.upload.trim() || undefined,
  };
  return {
    did: 'Published',
    to: options.upload ?? options.out,
    run: async (selection, task) =>
      (await import('../../../sharing/gallery/build/build.js')).buildGallery(selection, options, task),
  };
}

/** Serves a whole album for as long as its address is on the screen, which leaves nothing to run afterwards. */
export async function toServer({ store, jobs, album }: Request): Promise<undefined> {
  const serving = await store.holdKeys(
    jobs.run('Reading', async (task) =>
      (await import('../../../sharing/gallery/serve/server.js')).serveGallery(album, {}, task),
    ),
  );
  if (!serving) return;
  await showPage(store, `Serving ${basename(album)}`, [
    [],
    [[' Open '], [serving.url, 'key']],
    [],
    [[' From another computer, first run:', 'muted']],
    [[` ${tunnelTo(serving.address, serving.port)}`]],
    [],
    [[' It stops when you close this.', 'muted']],
    [],
  ]);
  await serving.close();
  store.say('Stopped serving');
}
