import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Clip } from '../../clips/clip.js';
import type { Range } from '../../clips/tracks.js';

const types: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.jpg': 'image/jpeg',
  '.mp4': 'video/mp4',
  '.webm': 'video/webm',
};

const policy =
  "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'";

/** Pages are live. Every other name holds a fingerprint of its content. */
const headersFor = (file: string): OutgoingHttpHeaders => ({
  'Content-Type': types[extname(file)] ?? 'text/plain; charset=utf-8',
  'Cache-Control': /\.(css|js|jpg|mp4|webm)$/.test(file)
    ? 'private, max-age=31536000, immutable'
    : 'no-cache',
  'Content-Security-Policy': policy,
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
});

export function sendNotice(
  response: ServerResponse,
  status: number,
  text: string,
  headers: OutgoingHttpHeaders = {},
): void {
  response.writeHead(status, { ...headersFor(''), ...headers }).end(`${text}\n`);
}

export function sendContent(response: ServerResponse, file: string, content: string | Buffer): void {
  response.writeHead(200, { ...headersFor(file), 'Content-Length': Buffer.byteLength(content) }).end(content);
}

/** One range, which is all that players ask for. HTTP lets a server answer any other request with the whole. */
function rangeOf(header: string | undefined, length: number): Range | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if (first) return { start: Number(first), end: last ? Math.min(length, Number(last) + 1) : length };
  return last ? { start: Math.max(0, length - Number(last)), end: length } : undefined;
}

export async function sendClip(
  request: IncomingMessage,
  response: ServerResponse,
  file: string,
  clip: Clip,
): Promise<void> {
  const range = rangeOf(request.headers.range, clip.length);
  const { start, end } = range ?? { start: 0, end: clip.length };
  if (range && start >= end) {
    sendNotice(response, 416, 'The clip has no such part.', {
      'Content-Range': `bytes */${clip.length}`,
    });
    return;
  }
  response.writeHead(range ? 206 : 200, {
    ...headersFor(file),
    'Accept-Ranges': 'bytes',
    'Content-Length': end - start,
    ...(range && { 'Content-Range': `bytes ${start}-${end - 1}/${clip.length}` }),
  });
  if (request.method === 'HEAD') response.end();
  else await pipeline(clip.read({ start, end }), response);
}
