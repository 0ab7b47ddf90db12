import { withFile } from '../../metadata/containers/bytes.js';
import { headerOf } from '../../metadata/read.js';
import { serveJobs } from '../../system/workers.js';
import type { PictureHeader } from './header.js';

serveJobs((path: string) =>
  withFile(path, (bytes): PictureHeader => {
    const { format, size, turn, exif, movie, interlaced, animated } = headerOf(bytes, path);
    return { format, size, turn, exif: exif && Buffer.from(exif), movie, interlaced, animated };
  }),
);
