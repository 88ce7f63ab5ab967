// The residuals as further columns of the table of ranges.
import { fixed } from '$lib/text/numbers';
import type { MoreColumns } from '../crd/csv';
import { comparePass } from './biases';

const OF_SHOTS = {
  o_minus_c_m: 'oMinusCM',
  geometric_m: 'geometricM',
  light_time_m: 'lightTimeM',
  refraction_m: 'refractionM',
  relativity_m: 'relativityM',
  centre_of_mass_m: 'centreOfMassM',
  elevation_deg: 'elevationDeg',
} as const;

const cellOf = (value: number): string => (Number.isFinite(value) ? fixed(value, 4) : '');

export const RESIDUAL_COLUMNS: MoreColumns = {
  names: [...Object.keys(OF_SHOTS), 'range_bias_m', 'time_bias_ms'],
  of(file, pass) {
    const compared = comparePass(file, pass);
    if ('why' in compared) return () => undefined;
    const biases = [compared.biases.rangeBiasM, compared.biases.timeBiasMs].map(cellOf);
    const streams = new Int16Array(pass.lastLine - pass.sessionLine + 1).fill(-1);
    const rows = new Uint32Array(streams.length);
    compared.streams.forEach(({ stream }, index) =>
      stream.lines.forEach((line, row) => {
        [streams[line - pass.sessionLine], rows[line - pass.sessionLine]] = [index, row];
      }),
    );
    return (line) => {
      const at = line - pass.sessionLine;
      if (streams[at] < 0) return undefined;
      const { residuals } = compared.streams[streams[at]];
      return [
        ...Object.values(OF_SHOTS).map((term) => cellOf(residuals[term][rows[at]])),
        ...biases,
      ];
    };
  },
};
