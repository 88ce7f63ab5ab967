import { hex, toHex } from '$lib/bytes/hex';
import type { Cutter } from '$lib/instrument/framer';
import { inOrder } from '$lib/instrument/fields';
import type { Description, Protocol } from '$lib/instrument/protocol';
import { showValue } from '$lib/instrument/settings';
import { HEADER_BYTES, LAYOUTS, TYPE } from './frames';
import { groups, type Row } from './settings';
import { valuesIn, type Dialect } from './values';

const ROWS = groups.flatMap(({ rows }) => Object.values(rows)) as Row[];

function describe(packet: Uint8Array, dialect: Dialect): Description {
  const [type, payload] = [packet[1], packet.subarray(HEADER_BYTES)];
  const layout = LAYOUTS[type];
  const name = layout?.name ?? `Unknown packet ${hex(type ?? 0)}`;
  const rows = ROWS.filter(({ wire }) => wire.type === type);
  const parts = valuesIn(packet, dialect)
    .slice(0, rows.length)
    .map((value, i) => {
      const shown = value === undefined ? 'not supported' : showValue(rows[i], value);
      return [rows[i].label, layout?.itemBytes ?? payload.length, shown] as const;
    });
  const values = parts.map(([, , shown]) => shown);
  const told = type === TYPE.errors ? values.filter((each) => each !== 'None') : values;
  const content = told.slice(0, 5).join(', ') + (told.length > 5 ? ', …' : '');
  return {
    summary: parts.length > 0 ? `${name}: ${content || 'none'}` : name,
    fields: inOrder([
      ['Head', 1],
      ['Type', 1, name],
      ['Length', 1, payload.length],
      ...(layout ? parts : [['Payload', payload.length, toHex(payload)] as const]),
    ]),
  };
}

/** The backchannel runs one way, so nothing is ever sent, and nothing is an answer. */
export function protocolFor(cut: Cutter, dialect: Dialect): Protocol {
  return {
    gapMs: 0,
    timeoutMs: 600,
    cut,
    effect: () => 'moves',
    answers: () => false,
    isRoutine: (packet) => packet[1] !== TYPE.errors && packet[1] !== TYPE.debug,
    describe: (packet) => describe(packet, dialect),
  };
}
