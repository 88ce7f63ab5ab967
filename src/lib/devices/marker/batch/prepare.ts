// What is checked and set up before the first row goes.
import { Unavailable } from '$lib/instrument/device';
import { messageOf } from '$lib/text/errors';
import { counted } from '$lib/text/numbers';
import type { Dialect } from '../model/dialect';
import { textBytes } from '../model/names';
import { MODE, type Status } from '../model/status';
import { isAtRest } from './evidence';
import type { Batch, FixedField } from './store';

type Plan = Omit<Batch, 'id'>;

export function fifoSizeOf({ fifo }: Dialect): Promise<number> {
  return fifo.size().catch((cause: unknown) => {
    if (!(cause instanceof Unavailable)) throw cause;
    throw new Error(`A batch needs newer firmware. ${cause.message}`, { cause });
  });
}

export async function atRest(marker: Dialect): Promise<Status> {
  const status = await marker.status();
  if (isAtRest(status)) return status;
  throw new Error('Stop marking first, between two parts: the FIFO is about to be emptied.');
}

function refuseBadRows({ fifo, longestText }: Dialect, { fields, rows, firstRow }: Plan): void {
  if (
    fields.length === 0 ||
    new Set(fields).size < fields.length ||
    fields.some((field) => field >= fifo.fields)
  ) {
    throw new Error(
      `Give each column that is marked a field of its own, from 0 to ${fifo.fields - 1}.`,
    );
  }
  for (const [row, cells] of rows.entries()) {
    try {
      for (const cell of cells) textBytes(cell, longestText);
    } catch (cause) {
      throw new Error(`Row ${firstRow + row}: ${messageOf(cause)}`, { cause });
    }
  }
}

/** FIFOs begin at field 0, so fields that no column feeds become FIFOs too, and would stay empty. */
export async function fixedFields(
  marker: Dialect,
  fields: readonly number[],
  count = marker.fifo.look ? Math.max(...fields) + 1 : marker.fifo.fields,
): Promise<FixedField[]> {
  const fixed: FixedField[] = [];
  for (let field = 0; field < count; field++) {
    const text = fields.includes(field) ? '' : await marker.readText(field).catch(ifUnavailable);
    if (text) fixed.push({ field, text });
  }
  return fixed;
}

function ifUnavailable(thrown: unknown): string {
  if (thrown instanceof Unavailable) return '';
  throw thrown;
}

/** Empties the FIFO and sets it up. Resolves with how many fields it has. Throws if that is too few. */
export async function resetFifo(
  marker: Dialect,
  { fields, fifoSize }: Plan,
  isConfirmed: boolean,
): Promise<number> {
  const needed = Math.max(...fields) + 1;
  const granted = await marker.fifo.resize(fifoSize, needed, { isConfirmed });
  if (granted.fields < needed) {
    throw new Error(
      `This marker has FIFOs for only ${counted(granted.fields, 'field')}, from 0, and the batch needs ${needed}. Other fields would be marked with the wrong rows.`,
    );
  }
  if (granted.size !== fifoSize) {
    throw new Error(
      `The marker gave a FIFO of ${granted.size} rows, and not ${fifoSize}. Change "Rows sent ahead".`,
    );
  }
  for (const field of fields) {
    if ((await marker.fifo.look?.(field))?.fill)
      throw new Error(`The FIFO of field ${field} did not empty.`);
  }
  return granted.fields;
}

export async function prepare(
  marker: Dialect,
  plan: Plan,
  isConfirmed: boolean,
): Promise<{ batch: Plan; totalMarks: number }> {
  refuseBadRows(marker, plan);
  const wasOff = (await fifoSizeOf(marker)) === 0;
  if ((await atRest(marker)).mode !== MODE.standard)
    throw new Error('A batch needs one message: under Settings, let messages come from "Here".');
  // Some firmware buffers more fields than it is asked to, and their text must be read before that.
  const held = await fixedFields(marker, plan.fields, marker.fifo.fields);
  const buffered = await resetFifo(marker, plan, isConfirmed).catch(async (thrown: unknown) => {
    if (wasOff) await marker.fifo.resize(0, 0, { isConfirmed }).catch(() => {});
    throw thrown;
  });
  const { totalMarks, message } = await atRest(marker);
  return {
    batch: { ...plan, message, fixed: held.filter(({ field }) => field < buffered) },
    totalMarks,
  };
}
