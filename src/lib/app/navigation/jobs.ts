import BookOpen from '@lucide/svelte/icons/book-open';
import Cable from '@lucide/svelte/icons/cable';
import Database from '@lucide/svelte/icons/database';
import FileSearch from '@lucide/svelte/icons/file-search';
import LayoutGrid from '@lucide/svelte/icons/layout-grid';
import ListChecks from '@lucide/svelte/icons/list-checks';
import Projector from '@lucide/svelte/icons/projector';
import Route from '@lucide/svelte/icons/route';

/** The four things that Fieldbeam is for. `trial` is the page that starts its simulator or sample. */
export const JOBS = [
  {
    name: 'Inspect',
    path: '/inspect/',
    icon: FileSearch,
    title: 'Inspect a file',
    text: 'Open a show, ranging or time-transfer file and find its faults, down to the line or byte.',
    trial: { label: 'Try a sample', path: '/inspect/' },
  },
  {
    name: 'Devices',
    path: '/devices/',
    icon: Cable,
    title: 'Configure a laser',
    text: 'Read and change settings over USB, with every write checked and read back.',
    trial: { label: 'Try the simulator', path: '/devices/pld-ns/' },
  },
  {
    name: 'Survey',
    path: '/survey/',
    icon: Route,
    title: 'Survey a cave',
    text: 'Take the shots off a Cavway X1, see the cave, close its loops and export it.',
    trial: { label: 'Try the simulator', path: '/survey/' },
  },
  {
    name: 'Show',
    path: '/show/',
    icon: Projector,
    title: 'Stream to a projector',
    text: 'Play files and live figures to IDN projectors. They go dark if this page does.',
    trial: { label: 'Try the simulator', path: '/show/' },
  },
] as const;

/** The pages that serve all the jobs. */
export const MORE = [
  { name: 'Manual', path: '/help/', icon: BookOpen },
  { name: 'Your data', path: '/data/', icon: Database },
  { name: 'Self-check', path: '/check/', icon: ListChecks },
  { name: 'Kiosk', path: '/kiosk/', icon: LayoutGrid },
] as const;
