// glibc keeps freed memory for later, in a heap for each thread. A dozen threads handle pictures, so that comes to
// 150 MB that is idle. Node offers no way to ask for it back.
import { createRequire } from 'node:module';
import type * as Ffi from 'ffi-rs';

/** From malloc.h. */
const [trimThreshold, mmapThreshold] = [-1, -3];
/** What both are until glibc raises them, which it does when the first large block is freed. */
const largeBytes = 1 << 17;
const trimMilliseconds = 1000;

/**
 * From now on, a large block goes back to the system when it is freed. Call the function that it gives with each
 * piece of work, and the gaps between small blocks soon follow.
 */
export function returnFreedMemory(): (() => void) | undefined {
  if (process.platform !== 'linux') return undefined;
  try {
    // The package asks for a report to learn which C library this is. That would look up the name of each socket.
    Object.assign(process.report, { excludeNetwork: true });
    const { DataType, load, open } = createRequire(import.meta.url)('ffi-rs') as typeof Ffi;
    const { I32, U64 } = DataType;
    const libc = { library: 'libc', retType: I32 };
    open({ library: 'libc', path: 'libc.so.6' });
    for (const setting of [trimThreshold, mmapThreshold])
      load({ ...libc, funcName: 'mallopt', paramsType: [I32, I32], paramsValue: [setting, largeBytes] });

    let timer: NodeJS.Timeout | undefined;
    const trim = (): void => {
      timer = undefined;
      // It takes 10 ms or more, for which keys must not wait.
      void load({
        ...libc,
        funcName: 'malloc_trim',
        paramsType: [U64],
        paramsValue: [0],
        runInNewThread: true,
      });
    };
    return () => void (timer ??= setTimeout(trim, trimMilliseconds).unref());
  } catch {
    return undefined; // The package is optional, and other C libraries have neither the settings nor the need.
  }
}
