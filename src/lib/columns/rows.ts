// Some rows of a table of columns. These run in plain loops: a typed array's own `filter` and `map`
// are several times slower.

export function rowsWhere(length: number, isWanted: (row: number) => unknown): Uint32Array {
  const rows = new Uint32Array(length);
  let count = 0;
  for (let row = 0; row < length; row++) if (isWanted(row)) rows[count++] = row;
  return rows.subarray(0, count);
}

export function valuesAt(column: Float64Array, rows: Uint32Array): Float64Array {
  const values = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) values[i] = column[rows[i]];
  return values;
}

/** 1 at each of the rows, and 0 elsewhere. */
export function marksAt(length: number, rows: Uint32Array): Uint8Array {
  const marks = new Uint8Array(length);
  for (let i = 0; i < rows.length; i++) marks[rows[i]] = 1;
  return marks;
}

export function marksIn(marks: Uint8Array): number {
  let count = 0;
  for (let row = 0; row < marks.length; row++) count += marks[row];
  return count;
}

/** The first row from `from` that is past, where all those after it are too. */
export function firstRowPast(from: number, end: number, isPast: (row: number) => boolean): number {
  let [low, high] = [from, end];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
