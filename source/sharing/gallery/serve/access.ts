// Who may see a live gallery.
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';

export type AccessAnswer = 'welcome' | 'unknown host' | 'no key' | { cookie: string };

export interface AccessCheck {
  /** None where only this computer can connect. */
  key: string | undefined;
  check: (request: IncomingMessage, url: URL) => AccessAnswer;
}

const hashed = (text: string): Buffer => createHash('sha256').update(text).digest();

/** `address` is what the server is bound to, and `host` what it was asked to bind to. */
export function accessCheckFor(host: string, address: string, port: number): AccessCheck {
  const key = ['127.0.0.1', '::1'].includes(address) ? undefined : randomBytes(16).toString('base64url');
  const machine = hostname().toLowerCase();
  const names = [
    'localhost',
    '127.0.0.1',
    '::1',
    host.toLowerCase(),
    ...(key ? [machine, `${machine}.local`] : []),
  ];
  // Cookies are shared between the ports of a host.
  const cookieName = `tintype-${port}`;

  const check = ({ headers }: IncomingMessage, url: URL): AccessAnswer => {
    // A web page can point a name of its own at this address, but not a number. The port may be a tunnel's.
    const asked = (headers.host ?? '')
      .toLowerCase()
      .replace(/:\d+$/, '')
      .replace(/^\[(.*)\]$/, '$1');
    if (!names.includes(asked) && !(key && isIP(asked))) return 'unknown host';
    if (!key) return 'welcome';
    const isKey = (given: string | null): boolean => timingSafeEqual(hashed(given ?? ''), hashed(key));
    if (isKey(url.searchParams.get('key')))
      return { cookie: `${cookieName}=${key}; Path=/; HttpOnly; SameSite=Lax` };
    const cookies = (headers.cookie ?? '').split(/;\s*/).map((cookie) => cookie.split('='));
    return cookies.some(([name, value = '']) => name === cookieName && isKey(value)) ? 'welcome' : 'no key';
  };
  return { key, check };
}
