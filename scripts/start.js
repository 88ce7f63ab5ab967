import { buildIfStale, install } from './project.js';

install();
buildIfStale();
await import(new URL('../dist/fieldbeam.js', import.meta.url).href);
