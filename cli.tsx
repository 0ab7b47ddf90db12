#!/usr/bin/env node
import { main } from './source/commands/main.js';

// Threads and timers that are only keeping warm must not hold up the prompt.
process.exit(await main(process.argv.slice(2)));
