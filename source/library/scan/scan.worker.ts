import { serveJobs } from '../../system/workers.js';
import { doScanJob } from './steps.js';

serveJobs(doScanJob);
