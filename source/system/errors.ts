/** What went wrong, in the form that people read: the file, the cause, the remedy. */
export interface Problem {
  path?: string;
  cause: string;
  remedy?: string;
}

/** A failure that is expected and explained, as opposed to a bug. */
export class Failure extends Error {
  readonly problem: Problem;

  /** `original` is the system's error that this one puts into words. */
  constructor(problem: Problem, original?: unknown) {
    super(problem.cause, { cause: original });
    this.problem = problem;
  }
}

/** The request itself was wrong, and nothing was done. */
export class UsageError extends Failure {}

/** The one shape of every bad-argument message. */
export function badValue(name: string, expected: string, received: string): UsageError {
  return new UsageError({ cause: `${name} can't be "${received}"`, remedy: `Give ${expected}` });
}

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

export const isAbort = (error: unknown): boolean => error instanceof Error && error.name === 'AbortError';

/** Whether the error says only that nothing is at the path. */
export const isMissing = (error: unknown): boolean => ['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '');

export const isOutOfRoom = (error: unknown): boolean =>
  ['ENOSPC', 'EDQUOT'].includes(errorCode(error instanceof Failure ? error.cause : error) ?? '');

const noMemory = {
  cause: 'there is not enough memory',
  remedy: 'Close other programs, try fewer --jobs, or raise the limit that ulimit sets',
};

/** WebAssembly reserves 10 GB of addresses as it starts, unless Node was started with this option. */
const wasmRemedy = 'If ulimit -v is set, raise it, or set NODE_OPTIONS=--disable-wasm-trap-handler';

export function outOfMemory(original?: unknown): Failure {
  const isWasm =
    String(original).includes('Wasm memory') && !process.execArgv.includes('--disable-wasm-trap-handler');
  return new Failure(isWasm ? { ...noMemory, remedy: wasmRemedy } : noMemory, original);
}

/** As V8, Node, zlib, libvips and its decoders say it. None of them gives a code to rely on. */
const memoryMessages = [
  /(out of|insufficient|not enough|allocate) memory|allocation failed|bad_alloc|creating thread/i,
  // libheif starts in the same way where a file asks for more than any sound one would.
  /memory allocation error(?!.*limit)/i,
];

/** Such an error says nothing about the file that was being read. */
export const isOutOfMemory = (error: unknown): boolean =>
  error instanceof Failure
    ? error.problem.cause === noMemory.cause
    : errorCode(error) === 'ENOMEM' ||
      // A system's error quotes a path, which may hold any words.
      (error instanceof Error &&
        !('path' in error) &&
        memoryMessages.some((words) => words.test(error.message)));

const systemErrors: Record<string, [cause: string, remedy: string]> = {
  ENOENT: ['no such file or folder', 'Check the name, and that its drive is connected'],
  EACCES: ['permission denied', 'Check the owner and permissions of the file and its folder'],
  EPERM: ['not permitted', 'Check the owner and permissions of the file and its folder'],
  EROFS: ['the drive is read-only', 'Mount it for writing, or choose another place'],
  ENOSPC: ['the disk is full', 'Free some space, then try again'],
  EDQUOT: ['the disk quota is used up', 'Free some space, then try again'],
  EFBIG: ['the file is too large for this drive', 'Choose another place'],
  EEXIST: ['something of that name is already there', 'Choose another name'],
  ENOTEMPTY: ['the folder is not empty', 'Choose another name'],
  ENOTDIR: ['part of the path is not a folder', 'Check the name'],
  EISDIR: ['it is a folder, not a file', 'Name a file'],
  ELOOP: ['its links form a circle', 'Mend or remove the link'],
  ENAMETOOLONG: ['the name is too long', 'Choose a shorter one'],
  EIO: ['the drive reported a read or write error', 'Check the drive and its cable'],
  ESTALE: ['the network drive lost track of it', 'Mount the drive again'],
  EMFILE: ['too many files are open', 'Try again with fewer --jobs'],
  EBUSY: ['another program is using it', 'Close that program, then try again'],
};

/** Puts any error into words. `path` is used where the error names no file of its own. */
export function explain(error: unknown, path?: string): Problem {
  if (error instanceof Failure) return { ...error.problem, path: error.problem.path ?? path };
  const known = systemErrors[errorCode(error) ?? ''];
  if (known) {
    return { path: path ?? (error as NodeJS.ErrnoException).path, cause: known[0], remedy: known[1] };
  }
  if (isOutOfMemory(error)) return { path, ...outOfMemory(error).problem };
  const message = error instanceof Error ? error.message : String(error);
  return { path, cause: message.trim().split('\n')[0] ?? message };
}

/** Whether `explain` knows a reason that lies with the file or its drive, or that tintype itself gave. */
export const isExplained = (error: unknown): boolean =>
  error instanceof Failure || (errorCode(error) ?? '') in systemErrors;

/** Cause and remedy as one line, without the file. */
export const reasonOf = ({ cause, remedy }: Problem): string => (remedy ? `${cause}. ${remedy}.` : cause);
