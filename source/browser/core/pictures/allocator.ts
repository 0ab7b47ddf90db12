// glibc learns from the first large block that is freed to keep such blocks, in a heap for each thread. A dozen threads
// handle pictures, so that comes to 150 MB of idle memory. Only a setting stops it, and Node offers no way to that.
import { createRequire } from 'node:module';
import type * as Ffi from 'ffi-rs';

/** From malloc.h. */
const [trimThreshold, mmapThreshold] = [-1, -3];
/** What both are until glibc raises them. */
const largeBytes = 1 << 17;

/** From now on, a large block goes back to the system when it is freed. */
export function returnLargeBlocks(): void {
  if (process.platform !== 'linux') return;
  try {
    // The package asks for a report to learn which C library this is. That would look up the name of each socket.
    Object.assign(process.report, { excludeNetwork: true });
    const { DataType, load, open } = createRequire(import.meta.url)('ffi-rs') as typeof Ffi;
    open({ library: 'libc', path: 'libc.so.6' });
    const mallopt = {
      library: 'libc',
      funcName: 'mallopt',
      retType: DataType.I32,
      paramsType: [DataType.I32, DataType.I32],
    };
    for (const setting of [trimThreshold, mmapThreshold])
      load({ ...mallopt, paramsValue: [setting, largeBytes] });
  } catch {
    // The package is optional, and other C libraries have neither the setting nor the need.
  }
}
