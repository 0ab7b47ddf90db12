import { once } from 'node:events';
import { type IncomingMessage, type ServerResponse, createServer } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { hostname } from 'node:os';
import { Failure, errorCode, explain } from '../../../system/errors.js';
import type { Task } from '../../../system/task.js';
import { isSiteFile } from '../build/manifest.js';
import { type AccessCheck, accessCheckFor } from './access.js';
import { type LiveOptions, LiveSite } from './live.js';
import { sendClip, sendContent, sendNotice } from './responses.js';

export interface ServeOptions extends LiveOptions {
  /** By default the usual one, or any if that is taken. */
  port?: number;
  host?: string;
}

export interface Serving {
  /** With the access key, where one is needed. */
  url: string;
  address: string;
  port: number;
  needsKey: boolean;
  close: () => Promise<void>;
}

const usualPort = 8139;

async function answer(
  request: IncomingMessage,
  response: ServerResponse,
  site: LiveSite,
  access: AccessCheck,
): Promise<void> {
  const url = new URL(`http://localhost/${(request.url ?? '').replace(/^\/+/, '')}`);
  const permission = access.check(request, url);
  if (permission === 'unknown host') {
    sendNotice(response, 403, 'This gallery is not served under that name.');
    return;
  }
  if (permission === 'no key') {
    sendNotice(response, 403, 'Open the address that tintype printed, with its key.');
    return;
  }
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    sendNotice(response, 405, 'This gallery is read-only.', { Allow: 'GET, HEAD' });
    return;
  }
  const file = url.pathname.replace(/\/$/, '/index.html').slice(1);
  if (permission !== 'welcome') {
    // The key moves into a cookie, and out of the address bar.
    sendNotice(response, 303, 'Welcome.', {
      'Set-Cookie': permission.cookie,
      Location: isSiteFile(file) ? url.pathname : '/',
    });
    return;
  }
  if (isSiteFile(`${file}/index.html`)) {
    sendNotice(response, 302, 'This is a folder.', { Location: `/${file}/` });
    return;
  }

  const gone = new AbortController();
  response.on('close', () => gone.abort());
  const content = isSiteFile(file) ? await site.contentOf(file, gone.signal) : undefined;
  if (content === undefined) sendNotice(response, 404, 'There is nothing at this address.');
  else if (typeof content === 'string' || Buffer.isBuffer(content)) sendContent(response, file, content);
  else await sendClip(request, response, file, content);
}

function cannotListen(error: unknown, host: string, port: number): unknown {
  const code = errorCode(error) ?? '';
  if (code === 'EADDRINUSE')
    return new Failure({ cause: `port ${port} is in use`, remedy: 'Choose another with --port' });
  if (code === 'EACCES')
    return new Failure({ cause: `port ${port} needs root`, remedy: 'Choose one above 1023' });
  if (!['EADDRNOTAVAIL', 'ENOTFOUND', 'EAI_AGAIN', 'EINVAL'].includes(code)) return error;
  return new Failure({
    cause: `"${host}" is not an address of this computer`,
    remedy: 'Give one that is, or 0.0.0.0 for all',
  });
}

export async function serveGallery(root: string, options: ServeOptions, task: Task): Promise<Serving> {
  const { host = '127.0.0.1', port: wanted = usualPort } = options;
  const site = new LiveSite(root, options, task);
  await site.refresh((done, total) => task.progress('Reading', done, total));

  const server = createServer();
  const listen = (port: number): Promise<unknown> => once(server.listen(port, host), 'listening');
  await listen(wanted).catch((error: unknown) => {
    if (errorCode(error) === 'EADDRINUSE' && options.port === undefined) return listen(0);
    throw cannotListen(error, host, wanted);
  });
  const { address, port } = server.address() as AddressInfo;
  const access = accessCheckFor(host, address, port);
  server.on('request', (request, response) => {
    answer(request, response, site, access).catch((error: unknown) => {
      // A player drops a clip's connection whenever it seeks.
      if (response.headersSent) return void response.destroy();
      if (!task.signal.aborted) site.warn(explain(error, root));
      sendNotice(response, 503, "The library can't be read just now.");
    });
  });

  const name = ['0.0.0.0', '::'].includes(address) ? hostname() : isIPv6(host) ? `[${host}]` : host;
  const close = async (): Promise<void> => {
    server.close().closeAllConnections();
    await once(server, 'close');
  };
  const url = `http://${name}:${port}/${access.key ? `?key=${access.key}` : ''}`;
  return { url, address, port, needsKey: access.key !== undefined, close };
}
