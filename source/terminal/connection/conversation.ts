import { EventEmitter } from 'node:events';
import { type Input, inputDecoder } from '../input/decode.js';
import type { Device } from './device.js';
import { Link } from './link.js';
import { type Answers, queries, queriesInTmux, statusReply, withReply } from './probe.js';
import { askTmuxClient } from './tmux.js';

/** Our own, for tests and recordings: no terminal sends the first, and the second is sent only in answer to it. */
export const idleQuery = '\x1b[?1839n';
export const idleReply = '\x1b_tintype idle\x1b\\';

interface Events {
  input: [Exclude<Input, { type: 'reply' }>];
  answers: [];
  /** The link has become free, or an answer has come. */
  progress: [];
  hangUp: [];
  idleQuery: [];
}

/** Both directions of a terminal in raw mode: asks what it can do, and sorts its replies from what a person did. */
export class Conversation extends EventEmitter<Events> {
  readonly link: Link;
  answers: Answers = {};
  /** The first of the replies, as they came, for a bug report. */
  readonly replies: string[] = [];
  /** Settles once tmux has said what it knows, if it was asked. */
  tmuxAsked: Promise<void> | undefined;
  readonly #device: Device;
  #isGone = false;
  readonly #decode = inputDecoder((input) => {
    if (input.type === 'reply') this.#hear(input.text);
    else this.emit('input', input);
  });

  constructor(device: Device) {
    super();
    this.#device = device;
    this.link = new Link(device.output, device.descriptor, () => this.emit('progress'));
    const hangUp = (): void => {
      this.#isGone = true;
      this.emit('hangUp');
    };
    device.output.on('error', hangUp);
    device.input.setEncoding('utf8').on('data', this.#decode).on('error', hangUp).on('end', hangUp);
    this.listen(true);
  }

  listen(on: boolean): void {
    this.#device.input.setRawMode(on);
    if (on) this.#device.input.resume();
    else this.#device.input.pause();
  }

  /** Some terminals print a query that they don't know, so the caller wipes the place afterwards. */
  ask(): void {
    this.link.send(queries(process.env));
  }

  /** Waits for a condition on the link or the answers, but no longer than a time limit, or than the terminal lasts. */
  until(condition: () => boolean, milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        this.off('progress', check).off('hangUp', check);
        resolve();
      };
      const check = (): void => {
        if (this.#isGone || condition()) finish();
      };
      const timer = setTimeout(finish, milliseconds);
      this.on('progress', check).on('hangUp', check);
      check();
    });
  }

  close(): void {
    this.#device.input.off('data', this.#decode);
    this.listen(false);
    this.link.close();
  }

  #hear(reply: string): void {
    if (reply === idleQuery) this.emit('idleQuery');
    if (reply === statusReply) this.link.acknowledge();
    if (this.replies.length < 40) this.replies.push(reply);
    const before = this.answers;
    this.#learn(withReply(before, reply));
    if (!this.answers.tmux || !this.answers.complete || before.complete) return;
    this.link.send(queriesInTmux);
    this.tmuxAsked = askTmuxClient().then(
      (tmuxClient) => tmuxClient && this.#learn({ ...this.answers, tmuxClient }),
    );
  }

  #learn(answers: Answers): void {
    if (answers === this.answers) return;
    this.answers = answers;
    this.emit('answers');
    this.emit('progress');
  }
}
