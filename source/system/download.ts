import { createWriteStream } from 'node:fs';
import { mkdir, rm, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Response } from 'undici';
import { Failure, isExplained, isOutOfMemory, outOfMemory } from './errors.js';
import { onDisk } from './files/names.js';
import { allowedName } from './files/windows-names.js';
import { limits } from './limits.js';
import { proxyDispatcher, proxyRefusal, proxyVariableFor } from './proxy.js';

export const isUrl = (word: string): boolean => /^https?:\/\//i.test(word);

/** For reports and the journal, where a password has no place. */
export const withoutPassword = (url: string): string => url.replace(/^(\w+:\/\/)[^/?#]*@/, '$1');

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text; // A percent sign that escapes nothing is just that.
  }
}

/** The server suggests a name, but can't choose the folder or hide the file. */
function nameOf({ headers, url }: Response): string {
  const disposition = headers.get('content-disposition') ?? '';
  const [, extended] = /filename\*=utf-8''([^;]+)/i.exec(disposition) ?? [];
  const [, quoted, bare] = /filename=(?:"([^"]*)"|([^;]+))/i.exec(disposition) ?? [];
  const suggested = unescaped(extended ?? quoted ?? bare ?? new URL(url).pathname);
  const name = (suggested.split(/[/\\]/).at(-1) ?? '').replace(/\p{Cc}/gu, '').replace(/^[.\s]+/, '');
  return allowedName(Array.from(name.trim()).slice(-60).join('') || 'download', process.platform);
}

const tooLarge = (): Failure =>
  new Failure({
    cause: `it is larger than the limit of ${limits.downloadBytes / 1e9} GB for a download`,
    remedy: 'Fetch it with another program, and name the file',
  });

export async function* withinLimit(body: AsyncIterable<Uint8Array> | null): AsyncGenerator<Uint8Array> {
  let bytes = 0;
  for await (const chunk of body ?? []) {
    if ((bytes += chunk.length) > limits.downloadBytes) throw tooLarge();
    yield chunk;
  }
}

async function request(url: string, signal: AbortSignal): Promise<Response> {
  if (!URL.canParse(url)) throw new Failure({ cause: 'it is not a valid URL', remedy: 'Check the address' });
  const { username, password } = new URL(url);
  const login = Buffer.from(`${unescaped(username)}:${unescaped(password)}`).toString('base64');
  const headers = username ? { authorization: `Basic ${login}` } : undefined;
  const { fetch } = (await import('undici')).default;
  const response = await fetch(withoutPassword(url), {
    signal,
    headers,
    dispatcher: await proxyDispatcher(),
  });
  if (!response.ok) {
    const cause = `the server answered ${response.status} ${response.statusText}`.trim();
    throw new Failure({ cause, remedy: 'Check the address' });
  }
  if (Number(response.headers.get('content-length')) > limits.downloadBytes) throw tooLarge();
  return response;
}

/** `fetch` wraps the reason in errors that say only that it failed. */
const firstCauseOf = (error: Error): Error =>
  error.cause instanceof Error ? firstCauseOf(error.cause) : error;

/** Saves what is at a URL in a folder, and gives its path. A failure leaves nothing there. */
export async function download(url: string, folder: string, signal: AbortSignal): Promise<string> {
  const ended = new AbortController();
  const timer = setTimeout(() => ended.abort(), limits.downloadSeconds * 1000);
  const either = AbortSignal.any([signal, ended.signal]);
  let path: string | undefined;
  try {
    const response = await request(url, either);
    await mkdir(onDisk(folder), { recursive: true, mode: 0o700 });
    path = join(folder, nameOf(response));
    await pipeline(withinLimit(response.body), createWriteStream(onDisk(path)), { signal: either });
    const modified = Date.parse(response.headers.get('last-modified') ?? '') / 1000;
    if (modified > 0) await utimes(onDisk(path), modified, modified);
    return path;
  } catch (error) {
    if (path) await rm(onDisk(path), { force: true });
    if (signal.aborted || isExplained(error)) throw error;
    const cause = firstCauseOf(error as Error);
    if (isOutOfMemory(cause)) throw outOfMemory(cause);
    const proxy = proxyVariableFor(url);
    if (proxy && /\b407\b/.test(cause.message)) throw proxyRefusal(proxy);
    throw new Failure({
      cause: ended.signal.aborted
        ? `it took longer than the limit of ${limits.downloadSeconds / 60} minutes for a download`
        : `it could not be downloaded (${cause.message || 'no connection'})`,
      remedy: `Check the address and ${proxy ? `the proxy in ${proxy}` : 'the network'}, then try again`,
    });
  } finally {
    clearTimeout(timer);
    ended.abort();
  }
}
