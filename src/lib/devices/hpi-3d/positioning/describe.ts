// A stored test in words, for its report.
import { localTime } from '$lib/instrument/clock';
import { fixed } from '$lib/text/numbers';
import { countedPoints, type AxisTest } from './axis-test';
import { AIR_CHOICES, MATERIAL_CHOICES } from './corrections';

export type Fact = [label: string, value: string];

export function titleOf({ details, setup, startMs, isSimulated }: AxisTest): string {
  const machine = details.machine || (isSimulated ? 'Simulator' : '');
  return [machine, `axis ${setup.axis}`, localTime(startMs)].filter(Boolean).join(', ');
}

function rangeOf(values: (number | undefined)[], decimals: number, unit: string): string {
  const known = values.filter((value) => value !== undefined);
  if (known.length === 0) return 'not measured';
  const ends = [Math.min(...known), Math.max(...known)].map((each) => fixed(each, decimals));
  return `${[...new Set(ends)].join(' to ')} ${unit}`;
}

export function factsOf(test: AxisTest): Fact[] {
  const { setup, spoilt, presets, startMs, isSimulated } = test;
  const points = countedPoints(test);
  const airs = points.map(({ air }) => air);
  const materialC = points.map((each) => each.materialC);
  const material = [
    rangeOf(materialC, 2, '°C'),
    MATERIAL_CHOICES[setup.material].toLowerCase(),
    `corrected to 20 °C by ${setup.expansionPpmPerK} ppm/K`,
  ].join(', ');
  const air = [
    rangeOf(
      airs.map((each) => each?.temperatureC),
      2,
      '°C',
    ),
    rangeOf(
      airs.map((each) => each?.pressureHpa),
      1,
      'hPa',
    ),
    rangeOf(
      airs.map((each) => each?.humidityPercent),
      0,
      '%',
    ),
  ];
  const again = [...new Set(presets)].filter((run) => run > 1);
  return [
    ['Axis', setup.axis],
    ['Measured', `${localTime(startMs)} to ${localTime(points.at(-1)?.timeMs ?? startMs)}`],
    ['Instrument', isSimulated ? 'The simulator: no machine was measured' : 'Lasertex HPI-3D'],
    [
      'Motion',
      `${setup.feedMmPerMin} mm/min, ${setup.dwellS} s dwell, ${setup.overrunMm} mm overrun`,
    ],
    [
      'Preset',
      `${setup.presetMm} mm${setup.isReversed ? ', count reversed' : ''}` +
        (again.length > 0 ? `, and again before run ${again.join(', ')}` : ''),
    ],
    ['Air', [...new Set(air)].join(', ')],
    ['Air correction', AIR_CHOICES[setup.air]],
    ['Material', setup.material === 'none' ? 'Not corrected to 20 °C' : material],
    ['Spoilt runs, left out', spoilt.map(({ run, why }) => `${run}: ${why}`).join(' ') || 'None'],
  ];
}
