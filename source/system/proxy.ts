// The proxy that the environment names, which Node's own `fetch` ignores.
import type { Dispatcher } from 'undici';
import { Failure } from './errors.js';

interface Proxy {
  variable: string;
  address: string;
}

/** As for curl, the name in lower case wins, an empty value counts as none, and `http://` may be left out. */
function proxyIn(name: string): Proxy | undefined {
  const variable = [name, name.toUpperCase()].find((spelling) => process.env[spelling]);
  if (!variable) return undefined;
  const value = process.env[variable] ?? '';
  const address = value.includes('://') ? value : `http://${value}`;
  if (/^https?:/i.test(address) && URL.canParse(address)) return { variable, address };
  // The value is not repeated, since it may hold a password.
  throw new Failure({
    cause: `${variable} is not the address of an HTTP or HTTPS proxy`,
    remedy: 'Set it to one such as http://proxy:3128, or unset it',
  });
}

/** The variable that names the proxy for a URL, unless `no_proxy` excepts its host. */
export const proxyVariableFor = (url: string): string | undefined =>
  ((/^https:/i.test(url) ? proxyIn('https_proxy') : undefined) ?? proxyIn('http_proxy'))?.variable;

/** Sends each request through its proxy, or straight to its server. */
export async function proxyDispatcher(): Promise<Dispatcher> {
  const { EnvHttpProxyAgent } = (await import('undici')).default;
  return new EnvHttpProxyAgent({
    httpProxy: proxyIn('http_proxy')?.address ?? '',
    httpsProxy: proxyIn('https_proxy')?.address ?? '',
    // Most proxies allow a tunnel only to port 443, so plain HTTP is not sent through one.
    proxyTunnel: false,
  });
}

export const proxyRefusal = (variable: string): Failure =>
  new Failure({
    cause: 'the proxy wants a name and password (407)',
    remedy: `Check those of the proxy in ${variable}, as in http://name:password@proxy:3128`,
  });
