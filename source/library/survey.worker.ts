import { serveJobs } from '../system/workers.js';
import { doSurvey } from './survey.js';

serveJobs(doSurvey);
