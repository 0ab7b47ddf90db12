// The photos as a web site: built into a folder, or served live.
import { basename } from 'node:path';
import type { ReactNode } from 'react';
import type { Serving } from '../../../sharing/gallery/serve/server.js';
import { tunnelTo } from '../../../sharing/gallery/serve/tunnel.js';
import { fillIn, showPage } from '../../core/dialogs/ask.js';
import { typedPath } from '../../core/dialogs/fields.js';
import { lineWith } from '../../core/dialogs/typed-line.js';
import { Line, Text } from '../../core/painting/components.js';
import { type ExportJob, type ExportRequest, folderField, locationField } from './destination.js';

export async function toGallery({ store, title, name, stem }: ExportRequest): Promise<ExportJob | undefined> {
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
    run: async (photos, task) =>
      (await import('../../../sharing/gallery/build/build.js')).buildGallery(photos, options, task),
  };
}

const Address = ({ serving }: { serving: Serving }): ReactNode => (
  <>
    <Line />
    <Line>
      {' Open '}
      <Text tone="key">{serving.url}</Text>
    </Line>
    <Line />
    <Line>
      <Text tone="muted"> From another computer, first run:</Text>
    </Line>
    <Line>{` ${tunnelTo(serving.address, serving.port)}`}</Line>
    <Line />
    <Line>
      <Text tone="muted"> It stops when you close this.</Text>
    </Line>
    <Line />
  </>
);

/** Serves a whole album for as long as its address is on the screen, which leaves nothing to run afterwards. */
export async function toServer({ store, jobs, album }: ExportRequest): Promise<undefined> {
  const serving = await store.holdKeys(
    jobs.run('Reading', async (task) =>
      (await import('../../../sharing/gallery/serve/server.js')).serveGallery(album, {}, task),
    ),
  );
  if (!serving) return;
  await showPage(store, `Serving ${basename(album)}`, <Address serving={serving} />);
  await serving.close();
  store.say('Stopped serving');
}
