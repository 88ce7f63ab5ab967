// The notebook's units and columns, which this browser keeps from one trip to the next.
import { preference, setPreference } from '$lib/ui/preferences';
import { BACKSIGHTS, COLUMNS, type Column, type Style } from '../notebook/cells';

type Layout = Style & { hasBacksights: boolean; hasSizes: boolean };

const NAME = 'survey-notebook';
const chosen = preference(NAME)?.split(' ') ?? [];
const isOn = (key: keyof Layout): boolean => chosen.includes(key);

export const layout: Layout = $state({
  isFeet: isOn('isFeet'),
  isGrads: isOn('isGrads'),
  hasBacksights: isOn('hasBacksights'),
  hasSizes: isOn('hasSizes'),
  sizesAtEnd: isOn('sizesAtEnd'),
});

export function keepLayout(): void {
  setPreference(
    NAME,
    Object.entries(layout)
      .flatMap(([key, is]) => (is ? key : []))
      .join(' '),
  );
}

export function columnsOf({ hasBacksights, hasSizes }: Layout): Column[] {
  const sizes: Column[] = hasSizes ? ['left', 'right', 'up', 'down'] : [];
  return [
    'from',
    'to',
    'length',
    'azimuth',
    'inclination',
    ...(hasBacksights ? BACKSIGHTS : []),
    ...sizes,
    'comment',
  ];
}

export function headingOf(column: Column, { isFeet, isGrads }: Style): string {
  const name = COLUMNS[column].replace(/nclination/, 'ncl.');
  if (column === 'from' || column === 'to' || column === 'comment') return name;
  return `${name} (${/azimuth|inclination/i.test(column) ? (isGrads ? 'grad' : '°') : isFeet ? 'ft' : 'm'})`;
}
