// What a survey can be written as. The page needs this list, and none of the writers.
export const TARGETS = {
  svx: 'Survex',
  th: 'Therion',
  dat: 'Compass',
  mak: 'Compass project',
  srv: 'Walls',
  csv: 'CSV',
  svg: 'SVG',
  xvi: 'Therion backdrop',
  dxf: 'DXF',
  kml: 'KML',
} as const;
export type Extension = keyof typeof TARGETS;

export const SCALES = [100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000];

export interface Sheet {
  view?: 'plan' | 'extended';
  /** 500 is 1:500. Without it, the largest usual scale at which the cave fits on A3. */
  scale?: number;
}

export interface Choices extends Sheet {
  /** Nothing in the file says where the cave is. */
  isWithoutPlace?: boolean;
  /** The name that the file will get, without its ending. */
  stem?: string;
}

/** What the page calls the files of a survey. */
export const fileNameOf = (name: string, ending: string): string =>
  `${name.replace(/[^\p{L}\p{N}]+/gu, '-').toLowerCase()}.${ending}`;
