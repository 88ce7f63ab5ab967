import { coded, integer, NO_YES, real, text, V2, type Field, type RecordType } from './fields';

const CLOCK_CORRECTIONS = ['none', 'offset', 'drift', 'offset and drift'];

function component(id: string, title: string, fields: Field[]): RecordType {
  return { id, title, fields: [integer('Detail type'), text('Component id'), ...fields] };
}

export const CONFIGURATION_RECORDS: readonly RecordType[] = [
  {
    id: 'C0',
    title: 'System',
    fields: [
      integer('Detail type'),
      real('Wavelength', 'nm'),
      text('Configuration'),
      text('Components'),
    ],
    repeats: true,
  },
  component('C1', 'Laser', [
    text('Laser type'),
    real('Primary wavelength', 'nm'),
    real('Fire rate', 'Hz'),
    real('Pulse energy', 'mJ'),
    real('Pulse width', 'ps'),
    real('Divergence', 'arcsec'),
    integer('Pulses in semi-train'),
  ]),
  component('C2', 'Detector', [
    text('Detector type'),
    real('Wavelength', 'nm'),
    real('Quantum efficiency', '%'),
    real('Voltage', 'V'),
    real('Dark count', 'kHz'),
    text('Output pulse type'),
    real('Output pulse width', 'ps'),
    real('Spectral filter', 'nm'),
    real('Filter transmission', '%'),
    real('Spatial filter', 'arcsec'),
    text('Signal processing'),
    real('Amplifier gain', undefined, V2),
    real('Amplifier bandwidth', 'kHz', V2),
    coded('Amplifier in use', NO_YES, V2),
  ]),
  component('C3', 'Timing', [
    text('Time source'),
    text('Frequency source'),
    text('Timer'),
    text('Timer serial number'),
    real('Epoch delay', 'µs'),
  ]),
  component('C4', 'Transponder', [
    real('Station offset', 'ns'),
    real('Station drift', '1e-15'),
    real('Transponder offset', 'ns'),
    real('Transponder drift', '1e-15'),
    real('Clock reference time', 's'),
    coded('Station correction', CLOCK_CORRECTIONS),
    coded('Spacecraft correction', CLOCK_CORRECTIONS),
    coded('Time simplified', NO_YES),
  ]),
  component('C5', 'Software', [
    text('Tracking programs'),
    text('Tracking versions'),
    text('Processing programs'),
    text('Processing versions'),
  ]),
  component(
    'C6',
    'Weather sensors',
    ['Pressure', 'Temperature', 'Humidity'].flatMap((sensor) =>
      ['maker', 'model', 'serial number'].map((part) => text(`${sensor} ${part}`)),
    ),
  ),
  component('C7', 'Calibration target', [
    text('Name'),
    real('Surveyed distance', 'm'),
    real('Survey error', 'mm'),
    real('Constant delays', 'm'),
    real('Pulse energy', 'mJ'),
    text('Software'),
    text('Software version'),
  ]),
];
