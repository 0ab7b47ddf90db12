// Asks the terminal what it can do and waits for the answers, for a command that does not take the screen over.
import type { Span } from '../geometry.js';
import { identitiesOf } from '../known/identity.js';
import { Conversation } from './conversation.js';
import { type Device, sizeOfDevice } from './device.js';
import type { Answers } from './probe.js';

export interface Heard {
  answers: Answers;
  replies: string[];
  size: Span;
}

/** Nearly every terminal answers at once. This is how long one that never will keeps a picture waiting. */
const patienceMilliseconds = (): number => (process.env['SSH_CONNECTION'] ? 2000 : 1000);

export async function askOnce(device: Device | undefined): Promise<Heard> {
  if (!device) return { answers: {}, replies: [], size: { columns: 80, rows: 24 } };
  const conversation = new Conversation(device);
  const started = performance.now();
  conversation.on(
    'input',
    (input) => input.type === 'key' && input.name === 'ctrl-c' && process.kill(process.pid, 'SIGINT'),
  );
  conversation.link.send('\x1b7');
  conversation.ask();
  conversation.link.send('\x1b8\x1b[J');
  await conversation.until(
    () => conversation.answers.complete === true && !conversation.link.busy,
    patienceMilliseconds(),
  );
  // The terminal around tmux or screen is a step further away, and may not be heard from at all.
  const further = Math.min(patienceMilliseconds(), 100 + 3 * (performance.now() - started));
  const isHeard = (): boolean => conversation.answers.aroundTmux !== undefined;
  if (/^(tmux|screen)$/.test(identitiesOf(conversation.answers, {}).at(-1)?.name ?? ''))
    await conversation.until(isHeard, further);
  await conversation.tmuxAsked;
  if (conversation.answers.tmuxClient?.passesThrough)
    await conversation.until(isHeard, patienceMilliseconds());
  conversation.close();
  return { answers: conversation.answers, replies: conversation.replies, size: sizeOfDevice(device) };
}
