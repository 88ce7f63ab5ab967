import { coded, integer, NO_YES, text, V1, V2, type Field, type RecordType } from './fields';

function at(first: number, last = first): { columns: [number, number] } {
  return { columns: [first, last] };
}

/** Year to second, with the year's first column given. */
function dateFields(which: string, column: number): Field[] {
  const rest = ['month', 'day', 'hour', 'minute', 'second'].map((part, i) =>
    integer(`${which} ${part}`, at(column + 5 + 3 * i, column + 6 + 3 * i)),
  );
  return [integer(`${which} year`, at(column, column + 3)), ...rest];
}

export const DATA_TYPES = ['full rate', 'normal points', 'quick look'];

export const HEADER_RECORDS: readonly RecordType[] = [
  {
    id: 'H1',
    title: 'Format',
    fields: [
      text('Format', at(4, 6)),
      integer('Version', at(8, 9)),
      ...dateFields('Production', 11).slice(0, 4),
    ],
  },
  {
    id: 'H2',
    title: 'Station',
    fields: [
      text('Station', at(4, 13)),
      integer('Pad', at(15, 18)),
      integer('System', at(20, 21)),
      integer('Occupancy', at(23, 24)),
      coded('Time scale', { 3: 'UTC (USNO)', 4: 'UTC (GPS)', 7: 'UTC (BIH)' }, at(26, 27)),
      text('Network', V2),
    ],
  },
  {
    id: 'H3',
    title: 'Target',
    fields: [
      text('Target', at(4, 13)),
      integer('ILRS id', at(15, 22)),
      integer('SIC', at(24, 27)),
      integer('NORAD id', at(29, 36)),
      coded('Spacecraft time scale', ['not used', 'UTC', 'spacecraft'], at(38)),
      coded(
        'Target type',
        {
          1: 'passive satellite',
          2: 'lunar reflector',
          3: 'synchronous transponder',
          4: 'asynchronous transponder',
        },
        {
          ...at(40),
          ...V1,
          codesV2: [
            'no reflector',
            'passive reflector',
            'deprecated',
            'synchronous transponder',
            'asynchronous transponder',
            'other',
          ],
        },
      ),
      coded(
        'Location',
        [
          'other',
          'Earth orbit',
          'lunar orbit',
          'lunar surface',
          'Mars orbit',
          'Mars surface',
          'Venus orbit',
          'Mercury orbit',
          'asteroid orbit',
          'asteroid surface',
          'solar or transfer orbit',
        ],
        V2,
      ),
    ],
  },
  {
    id: 'H4',
    title: 'Session',
    fields: [
      coded('Data type', DATA_TYPES, at(4, 5)),
      ...dateFields('Start', 7),
      ...dateFields('End', 27),
      integer('Release', at(47, 48)),
      coded('Troposphere applied', NO_YES, at(50)),
      coded('Centre of mass applied', NO_YES, at(52)),
      coded('Amplitude applied', NO_YES, at(54)),
      coded('Station delay applied', NO_YES, at(56)),
      coded('Spacecraft delay applied', NO_YES, at(58)),
      coded(
        'Range type',
        ['transmit times only', 'one-way', 'two-way', 'receive times only', 'mixed'],
        at(60),
      ),
      coded('Quality alert', ['good', 'suspect', 'poor or unknown'], { ...at(62), ...V1 }),
    ],
  },
  {
    id: 'H5',
    title: 'Prediction',
    fields: [
      coded('Prediction type', ['other', 'CPF', 'TLE']),
      integer('Year of century'),
      text('Date'),
      text('Provider'),
      integer('Sequence'),
    ],
  },
  { id: 'H8', title: 'End of session', fields: [] },
  { id: 'H9', title: 'End of file', fields: [] },
];
