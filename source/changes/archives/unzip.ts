import { isUtf8 } from 'node:buffer';
import { closeSync, constants, openSync } from 'node:fs';
import { mkdir, rm, statfs, utimes, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import prettyBytes from 'pretty-bytes';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { Failure, type Problem, errorCode, explain, isAbort, isOutOfRoom } from '../../system/errors.js';
import { exists } from '../../system/files/files.js';
import { clashSuffix, onDisk, splitExtension } from '../../system/files/names.js';
import { allowedName } from '../../system/files/windows-names.js';
import { limits } from '../../system/limits.js';
import { grouped } from '../../system/text/text.js';

export interface Unpacked {
  problems: Problem[];
  /** Entries that were unpacked under another name, since this system does not allow theirs. */
  renamed: Problem[];
  comment: string;
}

/** Many programs write UTF-8 names without setting the flag that says so. */
function nameOf({ fileNameRaw, generalPurposeBitFlag, extraFields }: Entry): string {
  const flags = isUtf8(fileNameRaw) ? generalPurposeBitFlag | 0x800 : generalPurposeBitFlag;
  return yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
}

function objectionTo(entry: Entry, name: string): string | undefined {
  const parts = name.split('/');
  const type = (entry.externalFileAttributes >>> 16) & constants.S_IFMT;
  if (/^([a-z]:)?\//i.test(name) || parts.includes('..')) return 'it would land outside the folder';
  if (name.includes('\0') || ['', '.'].includes(parts.at(-1) ?? '')) return 'its name is not valid';
  if (parts.length > limits.folderDepth) return `it lies more than ${limits.folderDepth} folders deep`;
  if (type !== 0 && type !== constants.S_IFREG) return 'it is a link or a device, not a file';
  if (entry.isEncrypted()) return 'it has a zip password';
  return entry.canDecodeFileData() ? undefined : 'it is compressed in a way that tintype does not read';
}

const allowedPath = (name: string): string =>
  name
    .split('/')
    .map((part) => (part === '.' ? part : allowedName(part, process.platform)))
    .join('/');

/** A zip file may hold one name twice. */
function freeName(path: string): string {
  const [stem, extension] = splitExtension(path.slice(dirname(path).length + 1));
  for (let attempt = 1; ; attempt++) {
    const candidate = join(dirname(path), stem + clashSuffix(attempt) + extension);
    if (!exists(candidate)) return candidate;
  }
}

async function* checkedContent(zip: ZipFile, entry: Entry): AsyncIterable<Buffer> {
  let checksum = 0;
  for await (const chunk of await zip.openReadStreamPromise(entry)) {
    checksum = crc32(chunk as Buffer, checksum);
    yield chunk;
  }
  if (checksum !== entry.crc32) throw new Failure({ cause: 'it is damaged' });
}

async function extract(zip: ZipFile, entry: Entry, wanted: string, signal?: AbortSignal): Promise<void> {
  await mkdir(onDisk(dirname(wanted)), { recursive: true });
  const path = onDisk(freeName(wanted));
  try {
    await writeFile(path, checkedContent(zip, entry), { flag: 'wx', signal });
    await utimes(path, new Date(), entry.getLastModDate());
  } catch (error) {
    await rm(path, { force: true });
    throw error;
  }
}

async function listEntries(zip: ZipFile, folder: string, path: string): Promise<Entry[]> {
  const refusal = (cause: string, remedy = 'Unpack it with another program'): Failure =>
    new Failure({ path, cause, remedy });
  if (zip.entryCount > limits.archiveEntries) {
    throw refusal(`it has more than ${grouped(limits.archiveEntries)} entries, which is the limit`);
  }
  const entries: Entry[] = [];
  for await (const entry of zip.eachEntry()) entries.push(entry);

  // The declared sizes can be trusted, since an entry that outgrows its own is stopped there.
  const bytes = entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0);
  const unpacked = `it unpacks to ${prettyBytes(bytes)}`;
  if (bytes > limits.archiveBytes) {
    throw refusal(`${unpacked}, and the limit is ${prettyBytes(limits.archiveBytes)}`);
  }
  const { bavail, bsize, blocks } = await statfs(onDisk(folder));
  if (blocks > 0 && bytes > bavail * bsize) {
    throw refusal(`${unpacked}, and only ${prettyBytes(bavail * bsize)} is free`, 'Free some space');
  }
  return entries;
}

/** `name` is what problems call the archive. */
export async function unzip(
  file: string,
  folder: string,
  { name: path, signal }: { name: string; signal?: AbortSignal },
): Promise<Unpacked> {
  const unreadable = (error: unknown): never => {
    if (error instanceof Failure || errorCode(error)) throw error;
    throw new Failure({ path, cause: 'it is not a whole zip file', remedy: 'Copy it again from its source' });
  };
  const descriptor = openSync(onDisk(file), 'r');
  const zip = await yauzl
    .fromFdPromise(descriptor, { autoClose: false, decodeStrings: false })
    .catch((error: unknown) => {
      closeSync(descriptor);
      return unreadable(error);
    });

  const problems: Problem[] = [];
  const renamed: Problem[] = [];
  try {
    for (const entry of await listEntries(zip, folder, path).catch(unreadable)) {
      signal?.throwIfAborted();
      const name = nameOf(entry);
      if (name.endsWith('/')) continue;
      try {
        const objection = objectionTo(entry, name);
        if (objection) throw new Failure({ cause: objection });
        const allowed = allowedPath(name);
        await extract(zip, entry, join(folder, allowed), signal);
        if (allowed !== name)
          renamed.push({ path, cause: `"${name}" is taken as "${allowed}", which Windows allows` });
      } catch (error) {
        if (isAbort(error) || isOutOfRoom(error)) throw error;
        problems.push({ path, cause: `"${name}" was left out: ${explain(error).cause}` });
      }
    }
  } finally {
    zip.close();
  }
  // With names left undecoded, the comment is bytes too.
  return { problems, renamed, comment: Buffer.from(zip.comment).toString() };
}
