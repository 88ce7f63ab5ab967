import type { Option, Options } from '$lib/inspection/format';
import type { Choices } from '../files/common/targets';

export const SHEET_OPTIONS: readonly Option[] = [
  { name: 'view', value: 'plan|extended', help: 'Survey to SVG or XVI: what is drawn (plan)' },
  { name: 'scale', value: 'n', help: 'Survey to SVG or XVI: 500 is 1:500 (what fits A3; 200)' },
];

export const SURVEY_OPTIONS: readonly Option[] = [
  ...SHEET_OPTIONS,
  { name: 'without-place', help: 'Survey: leave out the fixes, and so where the cave is' },
  { name: 'apart', help: 'Surveys: keep the stations of each file apart (join them by name)' },
];

export const isOn = (value: string | undefined): boolean =>
  value !== undefined && value !== 'false';

export function choicesOf({ view = 'plan', scale, ...rest }: Options = {}): Choices {
  if (view !== 'plan' && view !== 'extended')
    throw new Error(`--view takes plan or extended, not "${view}".`);
  if (scale !== undefined && !/^[1-9]\d{0,6}$/.test(scale))
    throw new Error(`--scale takes a whole number, such as 500 for 1:500, not "${scale}".`);
  return {
    view,
    scale: scale === undefined ? undefined : Number(scale),
    isWithoutPlace: isOn(rest['without-place']),
  };
}
