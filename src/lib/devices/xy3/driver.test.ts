import { expect, test } from 'vitest';
import { fromHex } from '$lib/bytes/hex';
import { Session } from '$lib/instrument/worker/session';
import { createLink } from '$lib/links/link';
import { passes } from '../../../../tests/rigs/bench';
import { useFakeClock } from '../../../../tests/rigs/clock';
import { device } from './device';

useFakeClock();

const SYNC = '48 41 00';

async function hearing(pieces, options = {}) {
  const { link, receive } = createLink({ send: () => expect.unreachable(), close() {} });
  const session = new Session('xy3', device, { link, options });
  await session.start();
  for (const piece of pieces) receive(fromHex(piece));
  await passes(500);
  const known = Object.entries(session.monitor.readings()).filter(
    ([, { value }]) => value !== undefined,
  );
  return {
    values: Object.fromEntries(known.map(([id, { value }]) => [id, value])),
    state: session.instrument.driver.state(),
  };
}

test('reads every type of packet, and leaves out what is not supported', async () => {
  const { values, state } = await hearing([
    SYNC,
    '48 01 03 414243  48 02 03 444546  48 03 03 312E30  48 04 03 303037  48 08 03 646267',
    '48 05 06 C409 0180 0CFE  48 07 02 00 65  48 09 08 FFFFFFFF 10270000  48 7F 02 4848',
    '48 06 14 01000000 02000000 03000000 04000000 FFFFFFFF  48 0A 04 FFFF 0500',
  ]);
  expect(values).toEqual({
    ...{ vendor: 'ABC', model: 'DEF', firmware: '1.0', serialNumber: '007', debug: 'dbg' },
    ...{ temperatureHead: 25, temperatureDACX: -5, errorHead: 0, errorDSP: 101, hoursDSP: 10_000 },
    ...{ frameErrorsX: 1, frameErrorsY: 2, frameErrorsZ: 3, frameErrorsU: 4 },
    ...{ frameErrorsW: 2 ** 32 - 1, movementX: -1, movementY: 5 },
  });
  expect(state).toMatchObject({ link: 'inSync', unknownPackets: 1, losses: 0 });
});

test('the byte order and unsigned movement are options', async () => {
  const { values } = await hearing([SYNC, '48 05 02 09C4 48 0A 02 FFFB'], {
    order: 'big',
    movement: 'unsigned',
  });
  expect(values).toEqual({ temperatureHead: 25, movementX: 65_531 });
});

test.each([
  ['before the first synchronisation', ['48 05 02 C409']],
  ['after a synchronisation with no head behind it', [`${SYNC} 00 48 05 02 C409`]],
  ['after a known packet of a wrong size', [`${SYNC} 48 06 01 00 48 05 02 C409`]],
  ['with no head behind them', [`${SYNC} 48 05 02 C409 00`]],
  ['with no head behind them in the next bytes', [`${SYNC} 48 05 02 C409`, '00']],
])('drops packets %s, until it is in sync again', async (_, pieces) => {
  expect((await hearing(pieces)).state.link).toBe('outOfSync');
  expect((await hearing([...pieces, SYNC, '48 07 01 03'])).values).toEqual({ errorHead: 3 });
});

test('a payload may look like a synchronisation', async () => {
  const { values } = await hearing([`${SYNC} 48 0A 04 4841 0048`]);
  expect(values).toEqual({ movementX: 0x4148, movementY: 0x4800 });
});
