// Dives and cartesian legs as length, azimuth and inclination, each with its own covariance.
import { RAD_PER_DEG } from '$lib/maths/constants';
import { meanOfSights } from '../../model/sights';
import { GRADES } from '../../model/survey';
import { polarOf, type Polar, type Vector } from '../../model/vector';
import { addOuter } from '../../network/covariance';
import { refuse } from '../common/survey-builder';
import { zeroOf, type Quantity, type Settings } from './settings';
import type { Values } from './values';

export interface Reduced {
  polar: Polar;
  covariance: number[];
  /** What does not fit. The leg is kept, as Survex keeps it. */
  doubt?: string;
}

function calibrated(settings: Settings, quantity: Quantity, value: number): number {
  const instrument = settings.instruments[quantity];
  return (value - zeroOf(settings, instrument)) * instrument.scale;
}

function reduced(settings: Settings, vector: Vector, errors: [Quantity, Vector][]): Reduced {
  const deviationOf = (quantity: Quantity): number =>
    settings.instruments[quantity].deviation ??
    (quantity === 'compass' ? GRADES[5].azimuthDeg : GRADES[5].distanceM);
  const sum = new Float64Array(6).fill(deviationOf('position') ** 2 / 3, 0, 3);
  for (const [quantity, way] of errors) addOuter(sum, ...way, deviationOf(quantity));
  return { polar: polarOf(vector), covariance: [...sum] };
}

function cartesian(values: Values, settings: Settings): Reduced {
  const [east, north, up] = (['dx', 'dy', 'dz'] as const).map((each) =>
    calibrated(settings, each, values[each]),
  );
  const errors: [Quantity, Vector][] = [
    ['dx', [1, 0, 0]],
    ['dy', [0, 1, 0]],
    ['dz', [0, 0, 1]],
  ];
  const { polar, covariance } = reduced(settings, [east, north, up], errors);
  return {
    polar: { ...polar, azimuthDeg: (polar.azimuthDeg + settings.north.turnDeg + 360) % 360 },
    covariance,
  };
}

/** A depth gauge counts upwards unless it is calibrated otherwise. Each of its two readings errs. */
export function reduce(values: Values, settings: Settings): Reduced {
  if (settings.style === 'cartesian') return cartesian(values, settings);
  const { counter, depth } = settings.instruments;
  const sight = (tape: 'length' | 'backlength', compass: 'compass' | 'backcompass'): Polar => ({
    distanceM: calibrated(settings, tape, values[tape]),
    azimuthDeg: calibrated(settings, compass, values[compass]),
    inclinationDeg: 0,
  });
  const taped = meanOfSights({
    fore: sight('length', 'compass'),
    back: sight('backlength', 'backcompass'),
  });
  const countedM = Math.abs((values.tocount - values.fromcount) * counter.scale);
  const tapeM = Number.isNaN(countedM) ? taped.distanceM : countedM;
  const riseM = Number.isNaN(values.depthchange)
    ? (values.todepth - values.fromdepth) * depth.scale
    : calibrated(settings, 'depth', values.depthchange);
  if (Number.isNaN(tapeM + riseM)) refuse('It lacks its length or its depth.');
  const isDive = settings.style === 'diving';
  const planM = isDive ? Math.sqrt(Math.max(0, tapeM ** 2 - riseM ** 2)) : tapeM;
  const doubt =
    isDive && tapeM < Math.abs(riseM) - 1e-9
      ? 'The length is less than the change of depth.'
      : undefined;
  if (Number.isNaN(taped.azimuthDeg) || planM === 0) {
    if (!isDive && planM > 0) refuse('Only a plumb may have no azimuth.');
    // On a plumb, tape and gauge measure the same. The gauge is read twice, so it counts half.
    const upM = planM > 0 ? (riseM + 2 * Math.sign(riseM || 1) * tapeM) / 3 : riseM;
    return { ...reduced(settings, [0, 0, upM], [['depth', [0, 0, Math.SQRT2]]]), doubt };
  }
  const [sin, cos] = [Math.sin, Math.cos].map((part) => part(taped.azimuthDeg * RAD_PER_DEG));
  const [byTape, byRise] = isDive ? [tapeM / planM, (-Math.SQRT2 * riseM) / planM] : [1, 0];
  const byCompass = planM * RAD_PER_DEG;
  return reduced(
    settings,
    [planM * sin, planM * cos, riseM],
    [
      ['length', [byTape * sin, byTape * cos, 0]],
      ['depth', [byRise * sin, byRise * cos, Math.SQRT2]],
      ['compass', [byCompass * cos, -byCompass * sin, 0]],
    ],
  );
}
