/** A number as a person types it: `1,5` and `1.5` both mean one and a half. */
export function parseTyped(text: string): number | undefined {
  const plain = text
    .replace(/\s/g, '')
    .replace('−', '-')
    // With both signs in it, the first can only set thousands apart.
    .replace(/^[+-]?\d{1,3}(?:(?:,\d{3})+(?=\.)|(?:\.\d{3})+(?=,))/, (whole) =>
      whole.replace(/[.,]/g, ''),
    )
    .replace(',', '.');
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : undefined;
}

/** How many decimals it takes to write multiples of `step`. */
export function decimalsOf(step: number): number {
  return step.toFixed(12).replace(/0+$/, '').split('.')[1].length;
}

/** Like `toFixed`, but never `-0.0`. */
export function fixed(value: number, decimals: number): string {
  const text = value.toFixed(decimals);
  return Number(text) === 0 ? text.replace('-', '') : text;
}

/**
 * For people to read. Thousands are set apart by a narrow space, because a comma or a point would
 * be a decimal sign to half of them.
 */
export function grouped(value: number, decimals = 0): string {
  const [whole, fraction] = fixed(value, decimals).split('.');
  const digits = Math.abs(value) < 10_000 ? whole : whole.replace(/\B(?=(\d{3})+$)/g, '\u202f');
  return fraction ? `${digits}.${fraction}` : digits;
}

/** `counted(2, 'frame')` is "2 frames". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

export function byteSize(bytes: number): string {
  if (bytes < 1000) return counted(bytes, 'byte');
  const power = Math.min(Math.floor(Math.log10(bytes) / 3), 4);
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${' kMGT'[power]}B`;
}
