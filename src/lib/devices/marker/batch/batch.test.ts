import 'fake-indexeddb/auto';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { fromHex } from '$lib/bytes/hex';
import { configured } from '$lib/instrument/device';
import { onSimulator } from '../../../../../tests/rigs/bench';
import { settled, useFakeClock } from '../../../../../tests/rigs/clock';
import { device } from '../device';
import { SimulatedMarker } from '../model/machine';
import { serialSimulator } from '../serial/simulator';
import { tcpSimulator } from '../tcp/simulator';
import { readSheet, unicodeIn } from './rows';
import { BATCH_ID, batches, markedWord, progresses, recordOf } from './store';
import { warningsAbout } from './warnings';

useFakeClock();
const forget = () => Promise.all([batches.delete(BATCH_ID), progresses.delete(BATCH_ID)]);
afterEach(() => (vi.clearAllTimers(), forget()));
/** The stand-in for IndexedDB needs real turns of the event loop, so time passes in small steps. */
async function passes(durationMs) {
  for (let ms = 0; ms < durationMs; ms += 25) {
    await vi.advanceTimersByTimeAsync(25);
    for (let turns = 0; turns < 4; turns++) await new Promise(setImmediate);
  }
}
const grid = (count, columns) =>
  Array.from({ length: count }, (_, row) =>
    [...'SPQRT'].slice(0, columns).map((letter) => `${letter}${row + 1}`),
  );

const numbered = (count) => Array.from({ length: count }, (_, i) => [`S${i}`, 'Größe']);

/** One marker, which outlasts the connections to it. `losses` says what becomes of each text in turn. */
function plant(transport, rows, losses = []) {
  let loss;
  const hasFault = (id) => (id === 'lostText' && (loss = losses.shift()), id === loss);
  const marker = new SimulatedMarker({ hasFault });
  marker.texts.clear();
  for (const field of rows[0].keys()) marker.texts.set(field, 'old');
  const simulator = ({ send }) =>
    transport === 'network' ? tcpSimulator(marker, send) : serialSimulator(marker, send, 0xfe);
  const own = { ...configured(device, { transport }), simulator, configure: undefined };
  const connect = async () => {
    const rig = onSimulator(own);
    await settled(rig.session.start());
    rig.instrument.arm();
    const state = () => rig.instrument.driver.state().batch;
    const untilIdle = async () => {
      for (let waits = 0; state().isRunning && waits < 5000; waits++) await passes(100);
    };
    return { ...rig, state, untilIdle };
  };
  const batch = {
    name: 'a.csv',
    fields: rows[0].map((_, i) => i),
    headings: ['A', 'B'],
    rows,
    firstRow: 1,
    fifoSize: 3,
  };
  /** Marks what still waits, and returns every mark. */
  function marked() {
    marker.stop();
    marker.start('', 0);
    while (marker.trigger());
    return marker.marked;
  }
  return { marker, connect, batch, marked };
}

describe.each(['serial', 'network'])('over %s', (transport) => {
  test('each row is marked once, through a pause, a Stop and a new connection', async () => {
    const rows = numbered(12);
    const { connect, batch, marker, marked } = plant(transport, rows);
    async function markThree() {
      for (let waits = 0; marker.fifos[1].length < 3 && waits < 5000; waits++) await passes(100);
      marked();
    }
    const first = await connect();
    await first.task('beginBatch', batch, true);
    await markThree();
    await first.task('pauseBatch');
    await first.untilIdle();
    const paused = (await progresses.get(BATCH_ID)).cells;
    await passes(5000);
    expect((await progresses.get(BATCH_ID)).cells).toBe(paused);
    await first.task('resumeBatch');
    await markThree();
    await settled(first.instrument.close());
    await first.untilIdle();

    const second = await connect();
    await second.task('resumeBatch');
    await markThree();
    await second.untilIdle();
    expect(marked()).toEqual(rows);
    expect(
      [...recordOf(batch, await progresses.get(BATCH_ID))].join('').match(/,Acknowledged,/g),
    ).toHaveLength(12);
  });

  test('counts the parts, and ends with no alarm, however marking was started', async () => {
    for (const isFromPage of [true, false]) {
      const { connect, batch, marker } = plant(transport, grid(5, 2));
      const rig = await connect();
      await rig.task('beginBatch', batch, true);
      await passes(2000);
      expect((await progresses.get(BATCH_ID)).tally.marked).toBe(0);
      if (isFromPage) await rig.run('start');
      else marker.start('', 0);
      await passes(10_000);
      expect([marker.marked, marker.alarms, marker.isPrinting]).toEqual([batch.rows, [], false]);
      expect(
        [...recordOf(batch, await progresses.get(BATCH_ID))].join('').match(/,yes\r/g),
      ).toHaveLength(5);
      await settled(rig.instrument.close());
      await forget();
    }
  });

  test('feeds a field that has become a FIFO with the text that it held', async () => {
    const { connect, batch, marker } = plant(transport, grid(5, 1));
    marker.texts.set(0, 'LOT 7').set(1, 'old');
    const rig = await connect();
    expect(await rig.task('fixedFields', [1])).toEqual([{ field: 0, text: 'LOT 7' }]);
    await rig.task('beginBatch', { ...batch, fields: [1] }, true);
    await passes(2000);
    await rig.run('start');
    await passes(10_000);
    expect([marker.marked, marker.alarms]).toEqual([
      batch.rows.map(([cell]) => ['LOT 7', cell]),
      [],
    ]);
  });

  test('locks what would spoil it, and halts if that is done from elsewhere', async () => {
    const { connect, batch, marker } = plant(transport, grid(9, 2));
    const rig = await connect();
    await rig.task('beginBatch', batch, true);
    const raw = rig.session.device.protocol.raw.frame(
      fromHex(transport === 'serial' ? '63 00 00' : '6300 00000000 00000000'),
    );
    for (const spoil of [
      () => rig.run('fifoOff', {}, true),
      () => rig.run('clearCounts', {}, true),
      () => rig.write('message', 'logo'),
      () => rig.write('text0', 'X'),
      () => rig.task('remove', 'serial.msf', true),
      () => settled(rig.instrument.sendRaw(raw, true)),
    ]) {
      await expect(spoil()).rejects.toThrow(/A batch is open/);
    }
    await passes(2000);
    await rig.run('start');
    marker.resizeFifo(0, 0);
    await rig.untilIdle();
    expect([rig.state().problem, marker.isPrinting]).toEqual([
      expect.stringMatching(/FIFO is no longer/),
      false,
    ]);
    await expect(rig.run('start')).rejects.toThrow(/FIFO is no longer/);
  });

  // At each request in turn: the link is cut before the marker gets it, or before its reply.
  test.each(transport === 'serial' ? [1, 2, 3, 4] : [1, 2, 3, 4, 5])(
    'with %i columns, a cut and a reload at every step leave each row on one part',
    async (columns) => {
      const isText = (bytes) =>
        transport === 'serial' ? bytes[2] === 0x41 : bytes[2] === 0x41 && bytes[6] === 0;
      const cuts = Array.from({ length: 2 * 3 * columns }, (_, i) => [i >> 1, i & 1, isText]);
      const others = fc.sample(
        fc.tuple(
          fc.nat(25 * columns),
          fc.nat(1),
          fc.constant(() => true),
        ),
        6,
      );
      const parts = fc.sample(fc.nat(3), cuts.length + others.length);
      for (const [index, [step, isTaken, counts]] of [...cuts, ...others].entries()) {
        const rows = index % 3 ? grid(3, columns) : grid(3, columns).map(() => grid(1, columns)[0]);
        const { connect, batch, marker } = plant(transport, rows);
        const mark = (most) => {
          for (let n = 0; n < most; n++) {
            marker.start('', 0);
            marker.trigger();
            marker.stop();
          }
        };
        const first = await connect();
        await first.task('beginBatch', { ...batch, fifoSize: 2 }, true);
        let [left, isCut] = [step, false];
        const cut = () => ((isCut = true), (first.line.carry = () => {}), first.line.unplug());
        first.line.hear = (bytes, pass) => {
          if (isCut) return;
          if (!counts(bytes) || left-- > 0) return pass(bytes);
          cut();
          if (isTaken) pass(bytes);
        };
        for (let waits = 0; !isCut && first.state().isRunning && waits < 200; waits++) {
          await passes(100);
          if (first.state().isWaiting) mark(1);
        }
        if (!isCut) cut();
        await first.untilIdle();
        mark(parts[index]);

        const second = await connect();
        for (let rounds = 0; marker.marked.length < rows.length && rounds < 60; rounds++) {
          if (!second.state().isRunning) {
            if ((await progresses.get(BATCH_ID)).question)
              await second.task('settleBatch', marker.marked.length);
            await second.task('resumeBatch');
          }
          await passes(500);
          mark(1);
        }
        await passes(1000);
        mark(1);
        const progress = await progresses.get(BATCH_ID);
        expect([
          index,
          marker.marked,
          rows.map((_, row) => markedWord(batch, progress, row)),
        ]).toEqual([index, rows, rows.map(() => 'yes')]);
        if (transport === 'network') expect(progress.question).toBeUndefined();
        await settled(second.instrument.queue.close());
        await second.untilIdle();
        vi.clearAllTimers();
        await forget();
      }
    },
    60_000,
  );

  test('will not go on when the marker has lost its FIFO', async () => {
    const { connect, batch, marker } = plant(transport, numbered(9));
    const rig = await connect();
    await rig.task('beginBatch', batch, true);
    await passes(3000);
    await settled(rig.instrument.stop());
    await rig.untilIdle();
    marker.resizeFifo(0, 0);
    await expect(rig.task('resumeBatch')).rejects.toThrow(/Arm/);
    rig.instrument.arm();
    await rig.task('resumeBatch');
    await rig.untilIdle();
    expect(rig.state().problem).toMatch(/may have restarted/);
  });
});

test('over TCP, the FIFO settles lost replies and lost texts, even among equal rows', async () => {
  const rows = [['A'], ['A'], ['B']];
  const { connect, batch, marked } = plant('network', rows, [
    'lostReply',
    'lostText',
    'lostReply',
    'lostText',
  ]);
  const rig = await connect();
  await rig.task('beginBatch', batch, true);
  await rig.untilIdle();
  expect([rig.state().problem, [...(await progresses.get(BATCH_ID)).proofs], marked()]).toEqual([
    undefined,
    [2, 2, 1],
    rows,
  ]);
});

test.each([
  ['lostReply', true],
  ['lostText', false],
])('over RS-232, %s makes it ask, and nothing more is sent', async (loss, isTaken) => {
  const rows = [['A'], ['B'], ['C']];
  const { connect, batch, marker, marked } = plant('serial', rows, [undefined, loss]);
  const rig = await connect();
  await rig.task('beginBatch', batch, true);
  for (let resumes = 0; resumes < 2; resumes++) {
    await rig.untilIdle();
    expect([rig.state().problem, marker.fifos[0].length]).toEqual([
      expect.stringMatching(/reply to row 2 was lost/),
      isTaken ? 2 : 1,
    ]);
    if (resumes === 0) await rig.task('resumeBatch');
  }
  await expect(rig.task('settleBatch', 2)).rejects.toThrow(/has counted 0 parts/);
  await rig.task('settleBatch', 0);
  await rig.task('resumeBatch');
  await rig.untilIdle();
  expect(marked()).toEqual(rows);
});

test('whatever is lost while parts pass, it is right or it asks', async () => {
  const texts = fc.array(fc.constantFrom('A', 'B'), { minLength: 4, maxLength: 7 });
  const losses = fc.array(fc.constantFrom(undefined, undefined, 'lostReply', 'lostText'), {
    minLength: 6,
  });
  await fc.assert(
    fc.asyncProperty(texts, losses, async (cells, lost) => {
      const rows = cells.map((cell) => [cell]);
      const { connect, batch, marker, marked } = plant('network', rows, [...lost]);
      const rig = await connect();
      await rig.task('beginBatch', batch, true);
      const belt = setInterval(
        () => marker.fifos[0].length > 0 && (marker.isPrinting || marker.start('', 0)),
        300,
      );
      await rig.untilIdle();
      while (rig.state().problem) {
        clearInterval(belt);
        marker.stop();
        if ((await progresses.get(BATCH_ID)).question)
          await rig.task('settleBatch', marker.marked.length);
        await rig.task('resumeBatch');
        for (let waits = 0; rig.state().isRunning && waits < 500; waits++) {
          await passes(500);
          marked();
        }
      }
      clearInterval(belt);
      expect(marked()).toEqual(rows);
      await settled(rig.instrument.close());
      await batches.delete(BATCH_ID);
    }),
    { numRuns: 12 },
  );
});

test('checks every row before it sends the first', async () => {
  const { connect, batch, marker } = plant('serial', [['A'], ['B'.repeat(128)]]);
  await expect((await connect()).task('beginBatch', batch, true)).rejects.toThrow(
    /Row 2: A field holds 127 bytes/,
  );
  expect(marker.fifoSize).toBe(0);
});

test('running the FIFO empty after half a row does not shift a column', async () => {
  const { connect, batch, marked } = plant('serial', grid(6, 2), [...Array(4), 'lostReply']);
  const rig = await connect();
  await rig.task('beginBatch', { ...batch, fifoSize: 20 }, true);
  await rig.untilIdle();
  expect(marked()).toEqual(grid(2, 2));
  await expect(rig.task('settleBatch', 3, true)).rejects.toThrow(/No part can bear that row/);
  await rig.task('settleBatch', 2);
  await rig.task('resumeBatch');
  await rig.untilIdle();
  expect(marked()).toEqual(grid(6, 2));
});

test('refuses five columns on a marker that grants four FIFOs', async () => {
  const { connect, batch, marker } = plant('network', grid(2, 5));
  marker.mostFifos = 4;
  await expect(
    (await connect()).task('beginBatch', { ...batch, fifoSize: 20 }, true),
  ).rejects.toThrow(/only 4 fields/);
  expect([marker.fifoSize, await batches.get(BATCH_ID)]).toEqual([0, undefined]);
});

test('halts when another program takes an entry out of one FIFO', async () => {
  const { connect, batch, marker } = plant('network', grid(9, 2));
  const rig = await connect();
  await rig.task('beginBatch', batch, true);
  await passes(1000);
  marker.fifos[1].shift();
  await rig.untilIdle();
  expect(rig.state().problem).toMatch(/do not hold the rows/);
});

test('a batch from before parts were counted asks for the last part, and goes on', async () => {
  const { connect, batch, marker, marked } = plant('network', grid(3, 2));
  marker.resizeFifo(3, 2);
  await batches.put({ ...batch, id: BATCH_ID });
  await progresses.put({
    id: BATCH_ID,
    cells: 2,
    isInDoubt: false,
    proofs: Uint8Array.of(1, 0, 0),
    takenAtMs: new Float64Array(3),
  });
  const rig = await connect();
  for (const task of [['resumeBatch'], ['settleBatch', 1], ['resumeBatch']]) {
    await rig.task(...task);
    await rig.untilIdle();
  }
  expect(marked()).toEqual(batch.rows.slice(1));
});

test.each([
  [['A1', 'A2', 'A1'], /^Row 3: a duplicate/],
  [['A1,x', 'A2,y', 'A3,y', 'A1,z'], /^Row 4: a duplicate in "Serial"/],
  [['4006381333931', '4.00638E+12'], /^Row 2: "4.00638E\+12" looks like a number/],
  [['A1', 'A2', 'Total'], /^Row 3: this looks like a total/],
  [['A1,x', 'A2,'], /^Row 2: a cell is empty/],
  [['No', 'A1', 'A2'], /^Row 1: .*may be a heading/],
  [['00098', '00099', '100'], /^Row 3: "100" has fewer than the 5 digits/],
  [['MAR0', '01-Mar', 'MAR2'], /^Row 2: "01-Mar" .* made a date/],
  [['="0012"', '="0013"'], /^Rows 1, 2: .* is a formula/],
  [["'0012", '0013'], /^Row 1: .* apostrophe/],
  [['1001.0', '1002.0'], /^Rows 1, 2: .* whole number/],
  [['A1,ZÃ¼rich', 'A2,Bern'], /^Row 1: .* wrong alphabet/],
  [['A1', 'A\u200b2'], /^Row 2: .* cannot be seen/],
  [['A1,L7', 'A2,L7', 'A3,L7'], /^$/],
  [['098,SÃO PAULO', '099,Châlons', '100,Köln', '1000,Köln'], /^$/],
  [['ABC-12,2026-03-01', 'ABC-13,2026-03-01', 'ABC-14,2026-03-01'], /^$/],
  [['9,1.0', '10,1.0', '11,1.0'], /^$/],
])('warns of %j', (lines, warning) => {
  const rows = lines.map((line) => line.split(','));
  expect(warningsAbout(rows, 1, ['Serial', 'Lot']).join('|')).toMatch(warning);
});

test.each([
  ['SN1', ['SN2'], 1],
  ['SN1', ['SN2', 'SN3', 'SN3-B'], 1],
  ['QXZK', ['EFGH', 'IJKL'], 1],
  ['SERIAL', ['AB1234', 'AB1235'], 0],
  ['Name', ['Anna', 'Otto'], 0],
])('the heading %s over %j gets %i warnings', (heading, cells, count) => {
  expect(
    warningsAbout(
      cells.map((cell) => [cell]),
      1,
      [heading],
    ),
  ).toHaveLength(count);
});

describe('the sheet', () => {
  const read = (text, layout = {}) =>
    readSheet(text, { hasHeadings: true, isOneColumn: false, ...layout });

  test('reads as spreadsheets save it, and keeps zeros in front', () => {
    expect(read('Order 7\r\nNo;Name\r\n007;"A;B"\r\n\r\n008;1,5;\r\n')).toEqual({
      headings: ['No', 'Name'],
      rows: [
        ['007', 'A;B'],
        ['008', '1,5'],
      ],
      linesAbove: 1,
    });
    expect(read('Order 7;;\nNo;Name;\n1;A;')).toEqual({
      headings: ['No', 'Name'],
      rows: [['1', 'A']],
      linesAbove: 1,
    });
    expect([
      unicodeIn(Buffer.from('Größe', 'latin1')),
      unicodeIn(Buffer.from('\ufeffGröße', 'utf16le')),
    ]).toEqual([undefined, 'Größe']);
    expect(read('Anna Berg\nBo Ek', { hasHeadings: false }).rows).toEqual([
      ['Anna Berg'],
      ['Bo Ek'],
    ]);
    expect(read('No\r\nA1\r\n\x1a').rows).toEqual([['A1']]);
    expect(read('Name\nBerg, Anna', { isOneColumn: true }).rows).toEqual([['Berg, Anna']]);
  });

  test('is not misled by a quoted semicolon, or by a title over one column', () => {
    expect(read('Serial,Name\nA1,Pump\nA2,"Valve; right"\nA3,Cap\n').rows).toEqual([
      ['A1', 'Pump'],
      ['A2', 'Valve; right'],
      ['A3', 'Cap'],
    ]);
    expect(read('Order 4711\n\nSerial\nA1\nA2\n')).toEqual({
      headings: ['Serial'],
      rows: [['A1'], ['A2']],
      linesAbove: 1,
    });
  });

  test.each([
    ['a,b\n1,2\n3', /Line 3 has 1 cells/],
    ['a,b\n"1,2\n3,4', /line 2 never closes/],
    ['a,b', /no rows/],
    ['', /empty/],
  ])('refuses %j', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});
