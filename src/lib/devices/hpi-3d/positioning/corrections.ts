// From what the laser counts to a length at 20 °C.
//
// The head counts wavelengths and multiplies by the one that it assumes. The real one is the
// vacuum's divided by the air's index n, so:      length = reading × n(assumed) / n(air)
// A warm machine is longer than it is at 20 °C:   length at 20 °C = length / (1 + α (T − 20))

export interface Air {
  temperatureC: number;
  pressureHpa: number;
  humidityPercent: number;
}

/** The protocol does not say which of these the head does. */
export const AIR_CHOICES = {
  none: 'None: left to the head',
  standard: 'The head assumes standard air',
  vacuum: 'The head assumes a vacuum',
};

export const MATERIAL_CHOICES = {
  sensors: 'Mean of the base sensors',
  base1: 'Base sensor 1',
  base2: 'Base sensor 2',
  base3: 'Base sensor 3',
  typed: 'Typed',
  none: 'No correction',
};

export interface Corrections {
  air: keyof typeof AIR_CHOICES;
  material: keyof typeof MATERIAL_CHOICES;
  /** Used if `material` is `typed`. */
  materialC: number;
  expansionPpmPerK: number;
}

/** What the sensors say now. One that is silent is missing. */
export interface Weather extends Partial<Air> {
  baseC: (number | undefined)[];
}

export interface Conditions {
  air?: Air;
  materialC?: number;
}

const REFERENCE_C = 20;
const STANDARD_AIR: Air = { temperatureC: REFERENCE_C, pressureHpa: 1013.25, humidityPercent: 50 };
/** Base sensors that differ by more are not all on the machine. */
const WIDEST_SPREAD_K = 3;

/** The short formula for 633 nm of NIST's Engineering Metrology Toolbox, as recalled. */
export function indexOf({ temperatureC, pressureHpa, humidityPercent }: Air): number {
  const dry = (7.86e-5 * pressureHpa) / (273 + temperatureC);
  return 1 + dry - 1.5e-11 * humidityPercent * (temperatureC ** 2 + 160);
}

const isWithin = (value: number, low: number, high: number): boolean =>
  value >= low && value <= high;

/** A sensor that is not there may report zero, so zero is not believed. */
const isWorkshop = (celsius: number): boolean => isWithin(celsius, 0.01, 60);

function airIn(weather: Weather): Air | undefined {
  const { temperatureC = NaN, pressureHpa = NaN, humidityPercent = NaN } = weather;
  const isPlausible =
    isWorkshop(temperatureC) &&
    isWithin(pressureHpa, 500, 1150) &&
    isWithin(humidityPercent, 0, 100);
  return isPlausible ? { temperatureC, pressureHpa, humidityPercent } : undefined;
}

/** The base sensors, from 0, that the material's temperature would now be the mean of. */
export function sensorsIn({ baseC }: Weather, { material }: Corrections): number[] {
  return baseC.flatMap((celsius = NaN, i) =>
    isWorkshop(celsius) && (material === 'sensors' || material === `base${i + 1}`) ? [i] : [],
  );
}

function materialIn(
  weather: Weather,
  corrections: Corrections,
  held?: number[],
): number | undefined {
  const { material, materialC } = corrections;
  if (material === 'none') return undefined;
  if (material === 'typed') return materialC;
  const working = sensorsIn(weather, corrections);
  const lost = held?.find((sensor) => !working.includes(sensor));
  if (lost !== undefined)
    throw new Error(`Base sensor ${lost + 1} has dropped out. Check it, or begin a new test.`);
  const values = (held ?? working).map((sensor) => weather.baseC[sensor] ?? NaN);
  if (values.length === 0)
    throw new Error('No base sensor gives a plausible temperature. Check it, or type one.');
  if (Math.max(...values) - Math.min(...values) > WIDEST_SPREAD_K)
    throw new Error(`The base sensors differ by over ${WIDEST_SPREAD_K} K. Choose one of them.`);
  return values.reduce((sum, celsius) => sum + celsius) / values.length;
}

/**
 * Throws if a correction lacks its sensor.
 * @param held the base sensors that the test began with. A mean of others would look like a drift.
 */
export function conditionsIn(
  weather: Weather,
  corrections: Corrections,
  held?: number[],
): Conditions {
  const air = airIn(weather);
  if (!air && corrections.air !== 'none')
    throw new Error('The air sensor gives no plausible values, so air cannot be corrected for.');
  return { air, materialC: materialIn(weather, corrections, held) };
}

/** What a reading is multiplied by. */
export function scaleOf({ air, materialC }: Conditions, corrections: Corrections): number {
  const assumed = corrections.air === 'vacuum' ? 1 : indexOf(STANDARD_AIR);
  const ofAir = air && corrections.air !== 'none' ? assumed / indexOf(air) : 1;
  const warmerK = (materialC ?? REFERENCE_C) - REFERENCE_C;
  return ofAir / (1 + corrections.expansionPpmPerK * 1e-6 * warmerK);
}
