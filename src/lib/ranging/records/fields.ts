/** One field of a CRD record. */
export interface Field {
  /** Also its column name in CSV. */
  name: string;
  label: string;
  kind: 'integer' | 'real' | 'text';
  unit?: string;
  /** What its values mean; `codesV2` where version 2 changed that. */
  codes?: Readonly<Record<number, string>>;
  codesV2?: Readonly<Record<number, string>>;
  /** First and last column in a version 0 or 1 header, counted from 1. */
  columns?: readonly [number, number];
  /** The version that added it. The drafts before version 1 count as version 0. */
  since?: 1 | 2;
}

export interface RecordType {
  id: string;
  title: string;
  /** After the id. */
  fields: readonly Field[];
  /** The last field may repeat, or be absent. */
  repeats?: boolean;
  /** Comments and user records, which have no fields. */
  isFreeText?: boolean;
}

type Extras = Partial<Omit<Field, 'name' | 'label' | 'kind'>>;

function field(kind: Field['kind'], label: string, extras: Extras): Field {
  const unit = extras.unit?.replace('%', 'percent').replace('µ', 'u').replace('/', ' per ');
  const name =
    `${label} ${unit ?? ''}`
      .toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join('_') ?? '';
  return { name, label, kind, ...extras };
}

export function text(label: string, extras: Extras = {}): Field {
  return field('text', label, extras);
}

export function integer(label: string, extras: Extras = {}): Field {
  return field('integer', label, extras);
}

export function real(label: string, unit?: string, extras: Extras = {}): Field {
  return field('real', label, { unit, ...extras });
}

/** An integer with named values. In a list, a name's position is its value. */
export function coded(label: string, codes: Field['codes'], extras: Extras = {}): Field {
  return field('integer', label, { codes, ...extras });
}

export const NO_YES = ['no', 'yes'];
export const V1 = { since: 1 } as const;
export const V2 = { since: 2 } as const;
