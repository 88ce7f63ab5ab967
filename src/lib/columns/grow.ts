type Column = Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float64Array;

/** A longer copy of a column. */
export function grown<C extends Column>(column: C, length = column.length * 2 + 16): C {
  const longer = new (column.constructor as new (length: number) => C)(length);
  longer.set(column);
  return longer;
}
