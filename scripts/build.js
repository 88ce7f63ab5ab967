import { build, buildIfStale, install } from './project.js';

install();
if (process.argv.includes('--if-stale')) buildIfStale();
else build();
