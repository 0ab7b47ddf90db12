import { EventEmitter } from 'node:events';
import { Conversation, idleReply } from './connection/conversation.js';
import { type Device, sizeOfDevice } from './connection/device.js';
import { sendingRuleFor, isSlow } from './connection/pace.js';
import { type Answers, sizeQueries } from './connection/probe.js';
import { type Frame, FrameWriter } from './drawing/frames.js';
import type { Span } from './geometry.js';
import type { Input } from './input/decode.js';
import { needsOf } from './known/table.js';

// The alternate screen, no cursor, no wrapping, bracketed paste, and mouse buttons in SGR form.
const enter = '\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h\x1b[?1000h\x1b[?1006h';
const mouseOff = '\x1b[?1006l\x1b[?1000l';
const leave = `\x1b[?2026l${mouseOff}\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l`;

const holdDrawing = Buffer.from('\x1b[?2026h');
const resumeDrawing = Buffer.from('\x1b[?2026l');

const endingSignals = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
export type EndingSignal = (typeof endingSignals)[number];

export type UserInput = Exclude<Input, { type: 'reply' }>;

interface Events {
  input: [];
  /** The size has changed, or more is known of what the terminal can do. */
  change: [];
  end: [EndingSignal];
  /** Something asks to be told, by `sayIdle`, once all that it has typed so far has had its full effect. */
  idleQuery: [];
}

const seconds = (): number => performance.now() / 1000;

/** The terminal, taken over. However the process ends or is stopped, it is given back as it was. */
export class FullScreen extends EventEmitter<Events> {
  size: Span;
  /** What the person has done and nobody has taken yet, oldest first. */
  readonly inputs: UserInput[] = [];
  /** The signal that asked the process to end, if one has. */
  ended: EndingSignal | undefined;
  readonly #device: Device;
  readonly #conversation: Conversation;
  readonly #screen = new FrameWriter();
  readonly #listeners: [event: string, listener: (error?: unknown) => void][];
  #active = false;
  /** The newest frame, and whether some of it has yet to be sent. */
  #frame: Frame | undefined;
  #behind = false;
  #retry: NodeJS.Timeout | undefined;
  #keyTimes = { last: -Infinity, previous: -Infinity };

  constructor(device: Device) {
    super();
    this.#device = device;
    this.size = sizeOfDevice(device);
    this.#conversation = new Conversation(device)
      .on('answers', () => this.#adapt())
      .on('progress', () => this.#flush())
      .on('idleQuery', () => this.emit('idleQuery'))
      .on('hangUp', () => this.#end('SIGHUP'))
      .on('input', (input) => {
        this.#keyTimes = { last: seconds(), previous: this.#keyTimes.last };
        this.inputs.push(input);
        this.emit('input');
      });
    this.#listeners = [
      ...endingSignals.map((signal): [string, () => void] => [signal, () => this.#end(signal)]),
      ['SIGWINCH', () => this.redraw()],
      ['SIGTSTP', () => void this.suspend()],
      ['SIGCONT', () => this.#resume()],
      ['uncaughtException', (error) => this.#crash(error)],
      ['exit', () => this.#leave()],
    ];
    for (const [event, listener] of this.#listeners) process.on(event, listener);
    this.#active = true;
    this.#conversation.link.send(enter);
    this.#conversation.ask();
    this.#conversation.link.send(this.#screen.clear());
  }

  get answers(): Answers {
    return this.#conversation.answers;
  }

  get slow(): boolean {
    return isSlow(this.#conversation.link.bytesPerSecond);
  }

  /** Some of the newest frame has yet to reach the terminal. */
  get busy(): boolean {
    return this.#behind || this.#conversation.link.busy;
  }

  sayIdle(): void {
    if (this.#active) this.#conversation.link.send(idleReply);
  }

  /** Shows a frame as soon as the link allows. One that a newer frame overtakes is never sent. */
  show(frame: Frame): void {
    this.#frame = frame;
    this.#behind = true;
    this.#flush();
  }

  /** Wipes the screen, and asks its size again: a new font changes the size of a cell too. */
  redraw(): void {
    if (!this.#active) return;
    this.size = sizeOfDevice(this.#device);
    this.#frame = undefined;
    this.#conversation.link.send(this.#screen.clear() + sizeQueries(process.env));
    this.emit('change');
  }

  /** Goes back to the shell, as Ctrl-Z does for programs that leave the terminal alone. */
  async suspend(): Promise<void> {
    if (process.platform === 'win32') return;
    await this.#settle();
    this.#leave();
    const handlers = process.listeners('SIGTSTP');
    process.removeAllListeners('SIGTSTP');
    // The whole group, so that npm or a pipeline stops too. This returns once the shell lets the job go on.
    process.kill(0, 'SIGTSTP');
    for (const handler of handlers) process.on('SIGTSTP', handler);
    this.#resume();
  }

  async close(): Promise<void> {
    await this.#settle();
    this.#leave();
    for (const [event, listener] of this.#listeners) process.off(event, listener);
    this.#conversation.close();
    // Node aborts as it exits if it can't reset a terminal that has gone, so the signal ends the process instead.
    if (this.ended === 'SIGHUP') process.once('exit', () => process.kill(process.pid, 'SIGHUP'));
  }

  #adapt(): void {
    if (this.#active && !needsOf(this.answers, process.env).mouse) this.#conversation.link.send(mouseOff);
    this.emit('change');
  }

  #end(signal: EndingSignal): void {
    this.ended ??= signal;
    this.emit('end', signal);
  }

  /** Node's own report would vanish with the alternate screen, and quote a whole line of the minified bundle. */
  #crash(error: unknown): void {
    this.#leave();
    console.error(error);
    process.exit(1);
  }

  /** A reply that came after we had left would be typed into the shell. */
  async #settle(): Promise<void> {
    const conversation = this.#conversation;
    this.#frame = undefined;
    await conversation.until(() => this.answers.complete === true, Math.max(1, 1000 - performance.now()));
    await conversation.until(() => !conversation.link.busy, 5000);
  }

  #leave(): void {
    if (!this.#active) return;
    this.#active = false;
    clearTimeout(this.#retry);
    this.#conversation.link.sendLast(this.#screen.clear() + leave);
    this.#conversation.listen(false);
  }

  #resume(): void {
    // After a stop that we could not see coming, the shell has reset the terminal behind Node's back.
    this.#conversation.listen(false);
    this.#conversation.listen(true);
    if (!this.#active) this.#conversation.link.send(enter);
    this.#active = true;
    this.redraw();
    this.#adapt();
  }

  #flush(): void {
    const { link } = this.#conversation;
    if (!this.#active || !this.#frame || !this.#behind || link.writing) return;
    const { last, previous } = this.#keyTimes;
    const { busy, bytesPerSecond, roundTrip } = link;
    const gate = sendingRuleFor({
      busy,
      bytesPerSecond,
      roundTrip,
      sinceKey: seconds() - last,
      betweenKeys: last - previous,
    });
    const sent = { pictures: 0 };
    const { output, withheld } = this.#screen.draw(
      this.size,
      this.#frame,
      (bytes) => gate(bytes) && ++sent.pictures > 0,
    );
    this.#behind = withheld;
    clearTimeout(this.#retry);
    if (withheld) this.#retry = setTimeout(() => this.#flush(), 40);
    if (output.length === 0) return;
    const holds = this.answers.synchronises && needsOf(this.answers, process.env).safeToSynchronise;
    const whole = holds ? Buffer.concat([holdDrawing, output, resumeDrawing]) : output;
    if (sent.pictures > 0 && this.answers.acknowledges) link.sendTracked(whole);
    else link.send(whole);
  }
}
