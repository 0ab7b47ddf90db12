import { writeSync } from 'node:fs';
import type { WriteStream } from 'node:tty';
import { errorCode } from '../../system/errors.js';
import { statusQuery } from './probe.js';

const pieceBytes = 65_536;
/** Anything smaller says more about the delay of a link than about its speed. */
const measurableBytes = 4000;
const lostReplyMilliseconds = 30_000;

const now = (): number => performance.now() / 1000;

/** Node blocks on a terminal that is not reading, keyboard and all, unless its handle is told otherwise. */
function setBlocking(stream: WriteStream, blocking: boolean): void {
  if (process.platform === 'win32') return;
  (stream as { _handle?: { setBlocking?: (blocking: boolean) => void } })._handle?.setBlocking?.(blocking);
}

/**
 * The way to the terminal. SSH swallows megabytes without pushing back, so pictures are followed by a question,
 * and count as on their way until it is answered.
 */
export class Link {
  bytesPerSecond = process.env['SSH_CONNECTION'] ? 500_000 : 20_000_000;
  roundTrip = 0;
  readonly #stream: WriteStream;
  readonly #descriptor: number;
  readonly #onFree: () => void;
  #unwritten: Buffer = Buffer.alloc(0);
  #writing = false;
  #underway: { bytes: number; since: number; timer: NodeJS.Timeout } | undefined;

  constructor(stream: WriteStream, descriptor: number, onFree: () => void) {
    this.#stream = stream;
    this.#descriptor = descriptor;
    this.#onFree = onFree;
    setBlocking(stream, false);
  }

  /** Some output has not even left this process. */
  get writing(): boolean {
    return this.#writing;
  }

  get busy(): boolean {
    return this.#writing || this.#underway !== undefined;
  }

  send(output: string | Buffer): void {
    const bytes = typeof output === 'string' ? Buffer.from(output) : output;
    this.#unwritten = this.#unwritten.length > 0 ? Buffer.concat([this.#unwritten, bytes]) : bytes;
    if (!this.#writing) this.#writeNext();
  }

  /** Sends, and stays busy until `acknowledge` is called. */
  sendTracked(output: Buffer): void {
    const timer = setTimeout(() => this.acknowledge(), lostReplyMilliseconds).unref();
    this.#underway = { bytes: output.length, since: now(), timer };
    this.send(Buffer.concat([output, Buffer.from(statusQuery)]));
  }

  acknowledge(): void {
    if (!this.#underway) return;
    const { bytes, since, timer } = this.#underway;
    const seconds = now() - since;
    clearTimeout(timer);
    this.#underway = undefined;
    this.roundTrip = Math.min(this.roundTrip || seconds, seconds, 0.5);
    // A short burst that took no time to speak of proves only that the link is not slow.
    const measured = seconds < 0.02 ? Math.max(this.bytesPerSecond, bytes / seconds) : bytes / seconds;
    if (bytes >= measurableBytes) this.bytesPerSecond = Math.sqrt(this.bytesPerSecond * measured);
    this.#onFree();
  }

  /** Drops what is unwritten and sends this instead, before returning: for a process that is about to end. */
  sendLast(text: string): void {
    // A string terminator ends any picture that was cut short.
    let rest = Buffer.from(this.#writing ? `\x1b\\${text}` : text);
    this.#unwritten = Buffer.alloc(0);
    for (const giveUp = now() + 1; rest.length > 0 && now() < giveUp;) {
      try {
        rest = rest.subarray(writeSync(this.#descriptor, rest));
      } catch (error) {
        if (errorCode(error) !== 'EAGAIN') return; // The terminal is gone, and needs no restoring.
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
      }
    }
  }

  /** Hands the stream back as Node made it. */
  close(): void {
    clearTimeout(this.#underway?.timer);
    setBlocking(this.#stream, true);
  }

  #writeNext(): void {
    const piece = this.#unwritten.subarray(0, pieceBytes);
    this.#unwritten = this.#unwritten.subarray(pieceBytes);
    this.#writing = piece.length > 0;
    if (this.#writing) this.#stream.write(piece, () => this.#writeNext());
    else this.#onFree();
  }
}
