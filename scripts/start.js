import { buildIfStale, install } from './project.js';

install();
buildIfStale();
process.argv.splice(2, 0, 'serve');
await import(new URL('../dist/fieldbeam.js', import.meta.url).href);
