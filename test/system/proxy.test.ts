import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request as forward } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { expect, onTestFinished, test } from 'vitest';
import { filesIn, folderWith } from '../support/folders.js';
import { picture } from '../support/pictures.js';
import { testWith, tintype } from '../support/program.js';
import { sample } from '../support/thorough.js';

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}

/** It wants a password, and lists what it lets through. */
async function startProxy() {
  const passed = [];
  const admits = ({ method, url, headers }) =>
    headers['proxy-authorization'] === `Basic ${btoa('me:s@cret')}` && passed.push(`${method} ${url}`);
  const server = createServer((request, response) => {
    if (!admits(request)) return response.writeHead(407).end();
    forward(request.url, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    ).end();
  }).on('connect', (request, socket) => {
    if (!admits(request)) return socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    pipeline(socket, connect(request.url.split(':')[1], '127.0.0.1'), socket, () => undefined);
  });
  const host = await listening(server);
  return { passed, host, address: `http://me:s%40cret@${host}` };
}

async function photoUrl() {
  const photo = await picture();
  return `http://${await listening(createServer((_, response) => response.end(photo)))}/a.jpg`;
}

testWith('openssl')('a download goes through the proxy for its scheme, after a redirection too', async () => {
  const folder = await folderWith();
  const words = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=test
    -addext subjectAltName=IP:127.0.0.1`;
  execFileSync('openssl', words.split(/\s+/), { cwd: folder, stdio: 'ignore' });
  const [key, cert] = ['key', 'cert'].map((name) => readFileSync(join(folder, name)));
  const photo = await picture();
  const secure = await listening(createSecureServer({ key, cert }, (_, response) => response.end(photo)));
  const location = `https://${secure}/a.jpg`;
  const plain = await listening(createServer((_, response) => response.writeHead(302, { location }).end()));
  const [one, other] = [await startProxy(), await startProxy()];

  const env = {
    http_proxy: one.address.replace('http://', ''),
    https_proxy: '',
    HTTPS_PROXY: other.address,
    NODE_EXTRA_CA_CERTS: join(folder, 'cert'),
  };
  const result = await tintype(folder, 'import', `http://${plain}/old`, '--into', 'library', { env });
  expect(result).toMatchObject({ status: 0, stderr: '' });
  expect([one.passed, other.passed]).toEqual([[`GET http://${plain}/old`], [`CONNECT ${secure}`]]);
  expect(readFileSync(join(folder, 'library/a.jpg'))).toEqual(photo);
});

test('a host in no_proxy is asked directly', async () => {
  const [folder, proxy] = [await folderWith(), await startProxy()];
  const env = { http_proxy: proxy.address, no_proxy: 'localhost, 127.0.0.1' };
  await tintype(folder, 'import', await photoUrl(), '--into', 'library', { env });
  expect([filesIn(folder), proxy.passed]).toEqual([['library/a.jpg'], []]);
});

const mistakes = [
  ['a wrong password', 'http', 'http://me:wrong@', /password \(407.*the proxy in http_proxy/],
  ['a wrong password', 'https', 'http://me:wrong@', /password \(407.*the proxy in https_proxy/],
  ['another kind of proxy', 'http', 'socks5://me:wrong@', /http_proxy is not the address of an HTTP/],
];

test.each(sample(mistakes, 1, 'proxy'))(
  '%s for %s is named, and the password is not',
  async (_, scheme, start, said) => {
    const [folder, proxy] = [await folderWith(), await startProxy()];
    const url = (await photoUrl()).replace('http', scheme);
    const env = { [`${scheme}_proxy`]: start + proxy.host };
    const { status, stderr } = await tintype(folder, 'import', url, '--into', 'library', { env });
    expect([status, stderr, filesIn(folder)]).toEqual([1, expect.stringMatching(said), []]);
    expect(stderr).not.toContain('wrong');
  },
);
