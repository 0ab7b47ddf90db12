// Where a worker runs. That is a thread, except under `ulimit -v`: a thread reserves hundreds of megabytes of
// addresses, and WebAssembly 10 GB. A process has the whole limit to itself, and can be told to reserve less.
import { readFileSync } from 'node:fs';
import { type Transferable, Worker, parentPort } from 'node:worker_threads';
import { Failure, outOfMemory } from './errors.js';

export interface WorkerHost {
  send: (message: unknown, handOver: Transferable[]) => void;
  /** Whether it keeps this process alive. */
  hold: (held: boolean) => void;
  /** Nothing more is received after this. */
  end: () => void;
}

interface Listeners {
  receive: (message: unknown) => void;
  fail: (error: Error) => void;
}

/** Loaded only when needed, since every scan imports this file. */
const v8 = () => process.getBuiltinModule('node:v8');

/** In bytes, or 0 for none. */
function addressLimit(): number {
  try {
    return Number(/^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1] ?? 0);
  } catch {
    return 0; // Only Linux has that file.
  }
}

/** Node takes 1 GB. WebAssembly may have half of the rest, since what it decodes is copied out. A page is 64 KiB. */
const wasmPagesWithin = (limit: number): number =>
  Math.min(Math.max(Math.floor((limit - 1e9) / 2 ** 17), 1024), 65_536);

function inThread(file: string, { receive, fail }: Listeners): WorkerHost {
  // Decoders print complaints of their own, which must not reach the screen.
  const worker = new Worker(file, { stdout: true, stderr: true, execArgv: [] });
  worker.on('message', receive).on('error', fail);
  return {
    send: (message, handOver) => worker.postMessage(message, handOver),
    hold: (held) => (held ? worker.ref() : worker.unref()),
    end: () => void worker.removeAllListeners('message').terminate(),
  };
}

/** As between threads, an array keeps its own buffer. Node's channel would make it a view of the whole message. */
function packed(message: unknown): Buffer {
  const serializer = new (v8().Serializer)();
  serializer.writeHeader();
  serializer.writeValue(message);
  return serializer.releaseBuffer();
}

function unpacked(bytes: Buffer): unknown {
  const deserializer = new (v8().Deserializer)(bytes);
  deserializer.readHeader();
  return deserializer.readValue();
}

function inProcess(file: string, { receive, fail }: Listeners, limit: number): WorkerHost {
  const child = process.getBuiltinModule('node:child_process').fork(file, {
    execArgv: ['--disable-wasm-trap-handler', `--wasm-max-mem-pages=${wasmPagesWithin(limit)}`],
    // glibc reserves 64 MB for each thread's arena.
    env: { ...process.env, MALLOC_ARENA_MAX: '1' },
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    // Ctrl+C is for this process to deal with. The other ends when its channel closes.
    detached: true,
  });
  child.on('error', fail).on('message', (bytes: Buffer) => {
    try {
      receive(unpacked(bytes));
    } catch (error) {
      fail(outOfMemory(error)); // V8 gives no reason, but there is no other for a message that it wrote itself.
    }
  });
  // V8 aborts when it has no memory, and the kernel kills.
  child.on('exit', (status, signal) =>
    fail(signal ? outOfMemory() : new Failure({ cause: `a worker ended with status ${status}` })),
  );
  return {
    // If that fails, the process has ended, and its exit says why.
    send: (message) => child.send(packed(message), () => undefined),
    hold: (held) => {
      for (const handle of [child, child.channel]) handle?.[held ? 'ref' : 'unref']();
    },
    end: () => child.removeAllListeners('message').kill('SIGKILL'),
  };
}

export function startWorker(file: string, listeners: Listeners): WorkerHost {
  const limit = addressLimit();
  return limit ? inProcess(file, listeners, limit) : inThread(file, listeners);
}

/** The worker's end: starts to listen, and gives the means to answer. */
export function listenToParent(receive: Listeners['receive']): WorkerHost['send'] {
  const port = parentPort;
  if (port) {
    port.on('message', receive);
    return (message, handOver) => port.postMessage(message, handOver);
  }
  process.on('message', (bytes: Buffer) => receive(unpacked(bytes)));
  return (message) => process.send?.(packed(message));
}
