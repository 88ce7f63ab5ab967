import { JOBS } from '../navigation/jobs';

const [INSPECT, DEVICES, SURVEY, SHOW] = JOBS;

/** Each job on the home page. Its picture is `pictures/<picture>.webp`, made by `npm run pictures`. */
export const CARDS = [
  { ...DEVICES, picture: 'laser' },
  {
    picture: 'axis',
    path: '/devices/hpi-3d/#axis-test',
    title: 'Test a machine axis',
    text: 'Measure it with an HPI-3D, compensate it, and hand over an ISO 230-2 report.',
    trial: { label: 'Try the simulator', path: '/devices/hpi-3d/', what: 'axis-test' },
  },
  { ...SURVEY, picture: 'cave' },
  { ...SHOW, picture: 'show' },
  { ...INSPECT, picture: 'file' },
  {
    picture: 'ranging',
    path: INSPECT.path,
    title: 'Form normal points',
    text: "Find a satellite's track in the noise, and compare the pass with its prediction.",
    trial: { ...INSPECT.trial, label: 'See an example', what: 'crd' },
  },
  {
    picture: 'time',
    path: INSPECT.path,
    title: 'Compare clocks',
    text: 'Differences from two-way time transfer, and the stability of any column of readings.',
    trial: { ...INSPECT.trial, label: 'See an example', what: 'twstft' },
  },
] as const;
