import { coded, integer, NO_YES, real, text, V1, V2, type RecordType } from './fields';

const SECONDS_OF_DAY = real('Seconds of day');
const TIME_OF_FLIGHT = real('Time of flight', 's');
const CONFIGURATION = text('Configuration');
const FILTER = coded('Filter', ['unknown', 'noise', 'data']);
const CHANNEL = integer('Detector channel');
const EPOCH_EVENT = coded('Epoch event', [
  'ground receive',
  'bounce',
  'ground transmit',
  'spacecraft receive',
  'spacecraft transmit',
  'ground transmit, spacecraft receive',
  'spacecraft transmit, ground receive',
]);
const STATISTICS = [
  real('RMS', 'ps'),
  real('Skew'),
  real('Kurtosis'),
  real('Peak minus mean', 'ps'),
];
const CALIBRATED = coded(
  'Data type',
  ['station', 'target'].flatMap((end) =>
    ['both ways', 'transmit', 'receive'].map((way) => `${end} ${way}`),
  ),
);
const CALIBRATION_TYPE = coded(
  'Calibration type',
  ['undefined', 'nominal', 'external', 'internal', 'burst', 'other'],
  {
    codesV2: [
      'undefined',
      'nominal',
      'external',
      'internal, on telescope',
      'internal, in building',
      'burst',
      'other',
    ],
  },
);
const SPANS = ['none', 'before', 'after', 'combined', 'real time', 'one of several'];
const CALIBRATION = [
  SECONDS_OF_DAY,
  CALIBRATED,
  CONFIGURATION,
  integer('Points recorded'),
  integer('Points used'),
  real('Target distance', 'm'),
  real('System delay', 'ps'),
  real('Delay shift', 'ps'),
  ...STATISTICS,
  CALIBRATION_TYPE,
  coded('Shift type', ['undefined', 'nominal', 'before to after', 'minimum to maximum', 'other']),
  { ...CHANNEL, ...V1 },
  coded('Span', SPANS, V2),
  real('Return rate', '%', V2),
];

export const DATA_RECORDS: readonly RecordType[] = [
  {
    id: '10',
    title: 'Ranges',
    fields: [
      SECONDS_OF_DAY,
      TIME_OF_FLIGHT,
      CONFIGURATION,
      EPOCH_EVENT,
      FILTER,
      CHANNEL,
      integer('Stop number', V1),
      integer('Receive amplitude'),
      integer('Transmit amplitude', V2),
    ],
  },
  {
    id: '11',
    title: 'Normal points',
    fields: [
      SECONDS_OF_DAY,
      TIME_OF_FLIGHT,
      CONFIGURATION,
      EPOCH_EVENT,
      real('Window', 's'),
      integer('Raw ranges'),
      ...STATISTICS,
      real('Return rate', '%'),
      { ...CHANNEL, ...V1 },
      real('Signal to noise', undefined, V2),
    ],
  },
  {
    id: '12',
    title: 'Range supplements',
    fields: [
      SECONDS_OF_DAY,
      CONFIGURATION,
      real('Troposphere', 'ps'),
      real('Centre of mass', 'm'),
      real('Neutral density'),
      real('Time bias', 's'),
      real('Range rate', 's/s', V2),
    ],
  },
  {
    id: '20',
    title: 'Weather',
    fields: [
      SECONDS_OF_DAY,
      real('Pressure', 'hPa'),
      real('Temperature', 'K'),
      real('Humidity', '%'),
      coded('Origin', ['measured', 'interpolated'], V1),
    ],
  },
  {
    id: '21',
    title: 'Weather supplements',
    fields: [
      SECONDS_OF_DAY,
      real('Wind speed', 'm/s'),
      real('Wind direction', 'deg'),
      text('Conditions'),
      real('Visibility', 'km'),
      real('Zenith extinction'),
      real('Seeing', 'arcsec'),
      real('Cloud cover', '%'),
      real('Sky temperature', 'K', V2),
    ],
  },
  {
    id: '30',
    title: 'Pointing angles',
    fields: [
      SECONDS_OF_DAY,
      real('Azimuth', 'deg'),
      real('Elevation', 'deg'),
      coded('Direction', ['both', 'transmit', 'receive']),
      coded('Origin', ['unknown', 'computed', 'commanded', 'measured']),
      coded('Refraction included', NO_YES),
      real('Azimuth rate', 'deg/s', V2),
      real('Elevation rate', 'deg/s', V2),
    ],
  },
  { id: '40', title: 'Calibrations', fields: CALIBRATION },
  { id: '41', title: 'Calibration details', fields: CALIBRATION },
  {
    id: '42',
    title: 'Calibration shots',
    fields: [
      SECONDS_OF_DAY,
      TIME_OF_FLIGHT,
      CONFIGURATION,
      text('Calibration target'),
      real('Variable delays'),
      CALIBRATED,
      CALIBRATION_TYPE,
      FILTER,
      CHANNEL,
      integer('Stop number'),
      coded('Span', SPANS),
      integer('Receive amplitude'),
      integer('Transmit amplitude'),
    ],
  },
  {
    id: '50',
    title: 'Session statistics',
    fields: [
      CONFIGURATION,
      ...STATISTICS,
      coded('Quality', [
        'no comment',
        'clear',
        'some noise',
        'noisy or weak',
        'marginal',
        'no data',
      ]),
    ],
  },
  {
    id: '60',
    title: 'Compatibility',
    fields: [CONFIGURATION, integer('System change'), integer('System configuration')],
  },
  ...Array.from({ length: 10 }, (_, digit) => ({
    id: `9${digit}`,
    title: 'User records',
    fields: [],
    isFreeText: true,
  })),
  { id: '00', title: 'Comments', fields: [], isFreeText: true },
];
