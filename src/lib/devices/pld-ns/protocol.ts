import { hex } from '$lib/bytes/hex';
import type { Description, Direction, Effect, Protocol } from '$lib/instrument/protocol';
import { showValue, type Setting, type Value } from '$lib/instrument/settings';
import { latin1 } from '$lib/text/encoding';
import { CHECKED_BYTES, checksumOf, cut, decode, GET, HEADER, request, seal } from './frames';
import { groups, type Wire } from './settings';

const ROWS = new Map(
  groups.flatMap(({ rows }) => Object.values(rows)).map((row) => [row.wire.command, row]),
);

export function fromWire({ kind, wire }: Setting<Value, Wire>, value: number): Value {
  return kind === 'toggle' ? value !== 0 : (value | 0) / (wire.scale ?? 1);
}

function effect(frame: Uint8Array): Effect {
  const { command, value } = decode(frame);
  const row = ROWS.get(command & ~GET);
  // What the document does not give could do anything.
  if (!row) return 'emits';
  if (command & GET) return 'read';
  if (row.hazard) return value === 0 ? 'safer' : row.hazard;
  return row.confirm ? 'erases' : 'write';
}

function describe(frame: Uint8Array, direction: Direction): Description {
  const { command, id, value } = decode(frame);
  const text = latin1(frame);
  const row = ROWS.get(command & ~GET);
  const name = row?.label ?? `Command ${hex(command)}`;
  const isRead = (command & GET) !== 0;
  const hasValue = row && row.kind !== 'action' && isRead === (direction === 'received');
  const shown = hasValue ? showValue(row, fromWire(row, value)) : undefined;
  const summaries = {
    sent: isRead ? `${name}?` : shown ? `Set ${name}: ${shown}` : name,
    received: isRead ? `${name}: ${shown ?? value}` : `${name} acknowledged`,
  };
  const stated = text.slice(CHECKED_BYTES, -1);
  const due = checksumOf(text.slice(0, CHECKED_BYTES));
  return {
    summary: summaries[direction],
    fields: [
      { label: 'Header', value: direction === 'sent' ? 'command' : 'reply', offset: 0, length: 5 },
      { label: 'Command', value: `${name}, ${isRead ? 'get' : 'set'}`, offset: 5, length: 2 },
      { label: 'Device id', value: String(id), offset: 7, length: 2 },
      { label: 'Value', value: shown ?? 'none', offset: 13, length: 8 },
      {
        label: 'Checksum',
        value: stated.toUpperCase() === due ? 'correct' : `wrong, should be ${due}`,
        offset: CHECKED_BYTES,
        length: 4,
      },
    ],
  };
}

/** Some adapters echo what is sent, so the header counts too. */
export const answersWith =
  (isAnyHeader: boolean): Protocol['answers'] =>
  (reply, asked) => {
    const header = latin1(reply.subarray(0, HEADER.sent.length)).toLowerCase();
    const isReply = isAnyHeader ? header !== HEADER.sent : header === HEADER.received;
    return isReply && decode(reply).command === decode(asked).command;
  };

export const protocol: Protocol = {
  gapMs: 100,
  timeoutMs: 600,
  isText: true,
  cut,
  effect,
  seals: [seal],
  answers: answersWith(false),
  describe,
  raw: {
    hint: 'The command, then up to four bytes of value',
    example: '92',
    frame([command, ...value]) {
      if (value.length > 4) throw new Error('The value has at most four bytes.');
      return request(
        command,
        value.reduce((sum, byte) => sum * 256 + byte, 0),
      );
    },
  },
};
