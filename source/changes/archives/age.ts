// Encryption in the age format, as streams.
import { createReadStream } from 'node:fs';
import { open, readFile } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { Decrypter, Encrypter } from 'age-encryption';
import { Failure, UsageError, badValue, errorCode, isOutOfMemory } from '../../system/errors.js';
import { onDisk } from '../../system/files/names.js';
import { decodeTextFile } from '../../system/text/text.js';

export interface Secrets {
  /** Called only if the file turns out to need one. */
  passphrase?: () => Promise<string>;
  /** The path of a file of private keys, as age-keygen writes it. */
  identity?: string;
}

export type Encrypt = (clear: Readable) => Promise<AsyncIterable<Uint8Array>>;

// Node's own conversion counts its buffer in chunks where it means bytes, and so reads gigabytes ahead.
const webStream = (stream: Readable): ReadableStream<Uint8Array> => ReadableStream.from<Uint8Array>(stream);

/** Checks the keys at once, so that a mistyped one is refused before any work. */
export function encrypterFor(lock: { recipients: readonly string[] } | { passphrase: string }): Encrypt {
  const encrypter = new Encrypter();
  if ('passphrase' in lock) {
    if (!lock.passphrase)
      throw new UsageError({ cause: 'the passphrase is empty', remedy: 'Give a long one' });
    encrypter.setPassphrase(lock.passphrase);
  }
  for (const recipient of 'recipients' in lock ? lock.recipients : []) {
    try {
      encrypter.addRecipient(recipient.trim());
    } catch {
      const shown = /^\s*AGE-SECRET-KEY/i.test(recipient) ? 'a private key' : recipient;
      throw badValue('--recipient', 'a public key that starts with age1, as age-keygen prints it', shown);
    }
  }
  return (clear) => encrypter.encrypt(webStream(clear));
}

/** The header is text: a version line, then a line that starts with `->` for each way to open the file. */
async function lockOf(path: string): Promise<'passphrase' | 'key'> {
  const file = await open(onDisk(path));
  const { buffer } = await file.read(Buffer.alloc(64), 0, 64, 0).finally(() => file.close());
  const [version, stanza] = buffer.toString('latin1').split('\n');
  if (version === 'age-encryption.org/v1') return stanza?.startsWith('-> scrypt ') ? 'passphrase' : 'key';
  throw version?.startsWith('-----BEGIN AGE')
    ? new Failure({
        path,
        cause: 'it is in the text form of age',
        remedy: 'Open it with age --decrypt first',
      })
    : new Failure({ path, cause: 'it is not an age file', remedy: 'Check that it was copied whole' });
}

async function addIdentities(decrypter: Decrypter, identity: string): Promise<void> {
  const keys = decodeTextFile(await readFile(onDisk(identity))).match(/^AGE-SECRET-KEY-\S+/gm) ?? [];
  const remedy = 'Name a file that age-keygen wrote';
  if (keys.length === 0) throw new Failure({ path: identity, cause: 'it holds no private key', remedy });
  try {
    for (const key of keys) decrypter.addIdentity(key);
  } catch {
    // The library's message would quote the key.
    throw new Failure({ path: identity, cause: 'a key in it is damaged', remedy });
  }
}

/** The clear content of a file. Each piece is authenticated before it is given out. */
export async function decrypt(path: string, secrets: Secrets): Promise<AsyncIterable<Uint8Array>> {
  const lock = await lockOf(path);
  const decrypter = new Decrypter();
  if (lock === 'passphrase' && secrets.passphrase) decrypter.addPassphrase(await secrets.passphrase());
  else if (lock === 'key' && secrets.identity) await addIdentities(decrypter, secrets.identity);
  else {
    const remedy = lock === 'key' ? 'Name your key file with --identity' : 'Set TINTYPE_PASSPHRASE';
    throw new Failure({ path, cause: `it is locked with a ${lock}`, remedy });
  }

  const explained = (error: unknown): unknown => {
    if (errorCode(error) || isOutOfMemory(error)) return error;
    return error instanceof Error && error.message.startsWith('no identity matched')
      ? new Failure({ path, cause: `that ${lock} doesn't open it`, remedy: `Try again with the right one` })
      : new Failure({ path, cause: 'it is damaged or cut short', remedy: 'Copy it again from its source' });
  };
  return (async function* () {
    const file = createReadStream(onDisk(path));
    try {
      yield* await decrypter.decrypt(webStream(file));
    } catch (error) {
      throw explained(error);
    } finally {
      file.destroy();
    }
  })();
}
